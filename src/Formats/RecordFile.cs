using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Formats;

/// <summary>
/// Records as a sweep's store holds them: a zip of records.json, times1.npy, values1.npy, inputs1.npy where there are inputs,
/// and so on. What free motion in displacements does not need is left out, since a record's bytes are in the ids of its runs.
/// </summary>
internal static class RecordFile
{
    private const string Manifest = "records.json";

    private static readonly JsonSerializerOptions Style = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public static void Write(Stream stream, IReadOnlyList<Record> records)
    {
        using var zip = Npz.Create(stream);
        void AddValues(string name, Record record) =>
            zip.Add(name, new NumericArray(Operators.flat(record.Values), record.Samples, record.Channels.Length));

        zip.Add(Manifest, to => JsonSerializer.Serialize(to, records.Select(About.Of), Style));
        foreach (var (k, record) in records.Index())
        {
            zip.Add($"times{k + 1}", new NumericArray(record.Times, record.Samples));
            AddValues($"values{k + 1}", record);
            if (record.Inputs is not null)
                AddValues($"inputs{k + 1}", record.Inputs);
        }
    }

    public static Record[] Read(Stream stream)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Read);
        Record RecordAt(About about, int k)
        {
            var times = zip.Array($"times{k + 1}").Values;
            Record Part(About part, string name) =>
                new(about.Source, part.ToChannels(), times, Operators.columns(part.Names.Length, zip.Array(name).Values));

            return Part(about, $"values{k + 1}").DrivenBy(about.Inputs is null ? null : Part(about.Inputs, $"inputs{k + 1}"));
        }

        return [.. JsonSerializer.Deserialize<About[]>(zip.Unpack(Manifest), Style)!.Select(RecordAt)];
    }

    /// <param name="Quantities">Null where all are displacements.</param>
    private sealed record About(string Source, string[] Names, string[] Units, Quantity[]? Quantities, About? Inputs)
    {
        public static About Of(Record record)
        {
            Quantity[] quantities = [.. record.Channels.Select(channel => channel.Quantity)];
            return new(
                record.Source,
                [.. record.Channels.Select(channel => channel.Name)],
                [.. record.Channels.Select(channel => channel.Unit)],
                quantities.All(quantity => quantity == Quantity.Displacement) ? null : quantities,
                record.Inputs is null ? null : Of(record.Inputs.Named(record.Source))
            );
        }

        public Channel[] ToChannels() =>
            [.. Names.Select((name, i) => new Channel(name, Units[i], null, Quantities?[i] ?? Quantity.Displacement))];
    }
}
