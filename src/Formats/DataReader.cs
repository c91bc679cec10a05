using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Formats;

/// <summary>The one way from files to records.</summary>
internal static class DataReader
{
    private const int MinSamplesToFilter = 12;

    /// <summary>The selected records of all files, with the channels of the first.</summary>
    public static IReadOnlyList<Record> Read(IReadOnlyList<string> paths, DataOptions options) =>
        Select(paths.SelectMany(path => FileFormats.Read(path, options)), options);

    /// <summary>What reading would give, had the record been written to a file.</summary>
    public static IReadOnlyList<Record> Read(Record record, DataOptions options) =>
        options == new DataOptions { Note = options.Note, Found = options.Found }
            ? [record]
            : Select(
                [
                    new Table(record.Source, record.Channels, new Sheet(Operators.flat(record.Values), record.Channels.Length))
                    {
                        Clock = new(record.Times),
                    },
                ],
                options
            );

    private static IReadOnlyList<Record> Select(IEnumerable<Table> tables, DataOptions options)
    {
        options.Check();
        var all = tables.SelectMany(table => TableRecords.Of(table, options)).ToArray();
        var chosen = Selection.Records(options.Records, all.Length).Select(index => Filtered(all[index](), options)).ToArray();
        return
        [
            .. chosen.Select(
                (record, k) => k == 0 ? record : record.Matching(chosen[0].Channels, chosen[0].Source, options.Note)
            ),
        ];
    }

    private static Record Filtered(Record record, DataOptions options)
    {
        if (options.Band is not [var low, var high])
            return record;
        if (record.Samples < MinSamplesToFilter || Coverage.isMostlyGaps(record))
            throw new InputException($"{record.Source}: it has too few samples, or too long gaps, to filter. Leave out --band.");
        return low < 0.5 / record.Step
            ? Filter.bandPass(low, high, record)
            : throw new InputException(
                $"{record.Source}: its samples hold nothing above {0.5 / record.Step:G6} Hz, but --band starts at {low}. Lower it."
            );
    }
}
