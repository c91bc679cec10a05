using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Formats;

/// <summary>The one way from files to records.</summary>
internal static class DataReader
{
    // Squares of larger numbers, and of their derivatives, would overflow. Loggers write such numbers for an overload.
    private const double Largest = 1e30;
    private const int FewestToFilter = 12;

    private delegate IReadOnlyList<Table> Format(Stream stream, string path, DataOptions options);

    /// <summary>Formats are told by their first bytes, whatever the file is called.</summary>
    private static readonly (byte[] Mark, Format Read)[] Formats =
    [
        (Npy.Mark, NpyTables.Read),
        ([], TextTable.Read),
    ];

    /// <summary>The selected records of all files, with the channels of the first.</summary>
    public static IReadOnlyList<Record> Read(IReadOnlyList<string> paths, DataOptions options) =>
        Select(paths.SelectMany(path => Tables(path, options)), options);

    /// <summary>What reading would give, had the record been written to a file.</summary>
    public static IReadOnlyList<Record> Read(Record record, DataOptions options)
    {
        if (options == new DataOptions { Note = options.Note }) return [record];
        var cells = Operators.flat(Operators.columns(1, record.Times).Stack(record.Values));
        return Select([new Table(record.Source, [new("time", ""), .. record.Channels], new Sheet(cells, record.Channels.Length + 1), row => $"sample {row + 1}")], options);
    }

    private static IReadOnlyList<Record> Select(IEnumerable<Table> tables, DataOptions options)
    {
        options.Check();
        var all = tables.SelectMany(table => Records(table, options)).ToArray();
        var chosen = Selection.Records(options.Records, all.Length).Select(index => Filtered(all[index](), options)).ToArray();
        return [.. chosen.Select((record, k) => k == 0 ? record : record.Matching(chosen[0].Channels, chosen[0].Source, options.Note))];
    }

    private static Record Filtered(Record record, DataOptions options)
    {
        if (options.Band is not [var low, var high]) return record;
        if (record.Samples < FewestToFilter || record.Duration > 20 * record.Samples * record.Step)
            throw new InputException($"{record.Source}: it has too few samples, or too long gaps, to filter. Leave out --band.");
        return low < 0.5 / record.Step
            ? Filter.bandPass(low, high, record)
            : throw new InputException($"{record.Source}: its samples hold nothing above {0.5 / record.Step:G6} Hz, but --band starts at {low}. Lower it.");
    }

    private static IReadOnlyList<Table> Tables(string path, DataOptions options) => InputFile.Read(path, stream =>
    {
        var head = new byte[16];
        stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return Formats.First(format => head.AsSpan().StartsWith(format.Mark)).Read(stream, path, options);
    });

    /// <summary>A record is cut out and checked only once it is selected.</summary>
    private static IEnumerable<Func<Record>> Records(Table table, DataOptions options)
    {
        var time = TimeColumn.Find(table, options);
        int[] columns = [.. Enumerable.Range(0, table.Columns.Length).Where(column => column != time)];
        var wordy = columns.Where(column => Enumerable.Range(0, table.Rows).All(row => double.IsNaN(table[row, column]))).ToArray();
        if (wordy.Length > 0 && wordy.Length < columns.Length)
        {
            options.Note($"{table.Source}: no number stands in {Selection.List([.. wordy.Select(column => table.Columns[column])])}, which is left out.");
            columns = [.. columns.Except(wordy)];
        }
        if (columns.Length == 0) throw new InputException($"{table.Source}: it holds times but no channel. Check the separator between columns.");

        var channels = Named([.. columns.Select(column => table.Columns[column])]);
        var chosen = Selection.Channels(options.Channels, channels, table.Source);
        var records = TimeColumn.Records(table, time, options);
        return records.Select((record, k) => (Func<Record>)(() => Cut(
            table, records.Count > 1 ? $"{table.Source}, record {k + 1}" : table.Source, record.First, record.Times,
            [.. chosen.Select(i => (columns[i], channels[i]))], options)));
    }

    /// <summary>Gives every channel a name of its own.</summary>
    private static Channel[] Named(Channel[] channels)
    {
        HashSet<string> taken = [];
        return [.. channels.Select((channel, i) =>
        {
            var stem = channel.Name.Length > 0 ? channel.Name : $"q{i + 1}";
            var name = stem;
            for (var copy = 2; !taken.Add(name); copy++) name = $"{stem}#{copy}";
            return new Channel(name, channel.Unit);
        })];
    }

    private static Record Cut(Table table, string source, int offset, double[] times, (int Column, Channel Channel)[] chosen, DataOptions options)
    {
        var slack = times.Length > 1 ? 1e-6 * (times[1] - times[0]) : 0;
        int first = times.Count(time => time < options.From - slack), end = times.Length - times.Count(time => time > options.Until + slack);
        if (first >= end)
        {
            throw new InputException(
                $"{source}: it runs from {times[0]:G6} to {times[^1]:G6}, so --from and --until leave no samples. They are in the file's own time.");
        }

        int[] columns = [.. chosen.Select(c => c.Column)];
        var record = new Record(source, [.. chosen.Select(c => c.Channel)], times[first..end], (SampleSource)((rows, from, count) =>
            Operators.columns(rows.Length, table.Cells.Gather([.. rows.Select(row => columns[row])], offset + first + from, count))));
        var sample = first;
        foreach (var block in record.Blocks)
        {
            var bad = Array.FindIndex(Operators.flat(block.Values), value => !(Math.Abs(value) < Largest));
            if (bad >= 0)
            {
                var (k, (column, channel)) = (sample + bad / chosen.Length, chosen[bad % chosen.Length]);
                var remedy = k == first ? (k + 1 < end ? $"start later with --from {times[k + 1]:G10}" : "mend the cell") : $"stop earlier with --until {times[k - 1]:G10}";
                throw new InputException($"{table.Complaint(offset + k, column, channel.Name)} Drop that column with --channels, or {remedy}.");
            }
            sample += block.Samples;
        }
        return record;
    }
}
