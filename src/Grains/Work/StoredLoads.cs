using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Mechanics;
using LOpInf.Studies;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Grains;

/// <summary>The cases of [simulate], by their axes.</summary>
/// <param name="Table">As <see cref="LoadCases.ToJson"/> gives it.</param>
/// <param name="Files">For the name of each load file, an object in the format of <see cref="RecordFile"/>.</param>
internal sealed record StoredLoads(JsonObject Table, SortedDictionary<string, string> Files)
{
    /// <summary>The places of the channels that a value of `observe` means. Null means all.</summary>
    public static int[] Observed(string? list, Channel[] channels)
    {
        int[] Matching(string item) =>
            Selection.Matching(item, channels) is [_, ..] found
                ? found
                : throw new InputException(
                    $"observe has '{item}', but the model has no such channel. Name one of its own: {Selection.List(channels)}."
                );

        return list is null
            ? [.. Enumerable.Range(0, channels.Length)]
            : [.. list.Split(',', StringSplitOptions.TrimEntries).SelectMany(Matching).Distinct()];
    }

    /// <param name="numbers">From 0.</param>
    public LoadCase[] CasesAt(IEnumerable<int> numbers, Model model, Store store)
    {
        Dictionary<string, Record> records = [];
        Record RecordOf(string file) =>
            records.GetValueOrDefault(file) ?? (records[file] = store.Read(Files[file], RecordFile.Read)[0]);

        var all = Observed(null, model.Channels);
        Dictionary<string, int[]> chosen = [];
        int[] ChannelsOf(string? list) =>
            list is null ? all : chosen.GetValueOrDefault(list) ?? (chosen[list] = Observed(list, model.Channels));

        var cases = LoadCases.OfJson(Table);
        var context = new LoadContext(model.Parameters, RecordOf, ChannelsOf);
        return [.. numbers.Select(number => cases.At(number, context))];
    }
}
