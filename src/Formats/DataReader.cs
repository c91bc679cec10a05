using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Formats;

/// <summary>The one way from files to records.</summary>
internal static class DataReader
{
    private const int MinSamplesToFilter = 12;

    /// <summary>
    /// The selected records of all files, with the channels of the first. Those that have inputs have the same ones.
    /// </summary>
    /// <param name="mayBeIdle">
    /// Whether an input may be constant throughout, as it may where nothing is to be learned from it.
    /// </param>
    public static IReadOnlyList<Record> Read(IReadOnlyList<string> paths, DataOptions options, bool mayBeIdle = false)
    {
        if (options.Inputs is not [var first, ..])
            return ReadTests(paths, options);

        // A misspelt input stays among the channels, and would otherwise be blamed on the records that lack it.
        var chosen = Select(TablesOf(paths, options), options);
        RecordInputs.RequireSome(chosen, first);
        var records = Alike(chosen, options);
        if (!mayBeIdle)
            RecordInputs.RequireExcited(records);
        RecordInputs.NoteFree(records, options.Note);
        return records;
    }

    /// <summary>The same for records to try a model on, which need not have or excite the inputs.</summary>
    public static IReadOnlyList<Record> ReadTests(IReadOnlyList<string> paths, DataOptions options) =>
        Alike(Select(TablesOf(paths, options), options), options);

    /// <summary>
    /// Records with a model's channels, which measure what the model's do unless the options say otherwise.
    /// Those that have columns named as the model's inputs are driven by them, and the others are free motion.
    /// </summary>
    public static IReadOnlyList<Record> ReadFor(Model model, IReadOnlyList<string> paths, DataOptions options) =>
        [.. ReadTests(paths, options.For(model)).Select(record => MatchedTo(model, record, options))];

    /// <summary>The same for a record that has been read.</summary>
    public static Record MatchedTo(Model model, Record record, DataOptions options)
    {
        // A channel of another quantity may be labelled with the model's unit, or with the one that follows from it.
        HashSet<Channel> given = [.. record.Channels];
        Channel Wanted(Channel own) =>
            options.Quantity is not { } quantity ? own
            : given.Contains(own) ? own.Measuring(quantity)
            : Quantities.converted(own, quantity);

        var wanted = Array.ConvertAll(model.Channels, Wanted);
        return record
            .Matching(wanted, "the model", options.Note)
            .Measuring(Array.ConvertAll(wanted, channel => channel.Quantity))
            .DrivenBy(record.Inputs is null ? null : RecordInputs.Of(model, record.Inputs, options.Note));
    }

    /// <summary>What reading would give, had the record been written to a file.</summary>
    public static IReadOnlyList<Record> Read(Record record, DataOptions options)
    {
        if (options == new DataOptions { Note = options.Note, Found = options.Found })
            return [record];
        var sheet = new Sheet(Operators.flat(record.Values), record.Channels.Length);
        var table = new Table(record.Source, record.Channels, sheet) { Clock = new(record.Times, Unit: "s") };
        return Alike(Select([table], options), options);
    }

    /// <summary>The records with the channels of the first, and with one quantity for each channel.</summary>
    public static Record[] Alike(IReadOnlyList<Record> records, DataOptions options)
    {
        var first = records[0];
        Record[] matched =
        [
            .. RecordInputs
                .Alike(records)
                .Select((record, k) => k == 0 ? record : record.Matching(first.Channels, first.Source, options.Note)),
        ];

        // A record that does not say what a channel measures has it as a displacement, which is the lowest.
        Quantity[] quantities =
        [
            .. first.Channels.Select((_, i) => options.Quantity ?? matched.Max(record => record.Channels[i].Quantity)),
        ];
        return [.. matched.Select(record => record.Measuring(quantities))];
    }

    private static IEnumerable<Table> TablesOf(IReadOnlyList<string> paths, DataOptions options) =>
        paths.SelectMany(path => FileFormats.Read(path, options));

    private static Record[] Select(IEnumerable<Table> tables, DataOptions options)
    {
        options.Check();
        var all = tables.SelectMany(table => TableRecords.Of(table, options)).ToArray();
        return [.. Selection.Records(options.Records, all.Length).Select(index => Filtered(all[index](), options))];
    }

    private static Record Filtered(Record record, DataOptions options)
    {
        if (options.Band is not [var low, var high])
            return record;
        if (record.Samples < MinSamplesToFilter || Coverage.isMostlyGaps(record))
            throw new InputException($"{record.Source}: it has too few samples, or too long gaps, to filter. Leave out --band.");
        return low < 0.5 / record.Step
            ? Filter.bandPass(low, high, record).DrivenBy(record.Inputs is null ? null : Filtered(record.Inputs, options))
            : throw new InputException(
                $"{record.Source}: its samples hold nothing above {0.5 / record.Step:G6} Hz, but --band starts at {low}. Lower it."
            );
    }
}
