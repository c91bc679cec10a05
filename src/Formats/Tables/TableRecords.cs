using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Formats;

/// <summary>Cuts the selected channels and times out of a table.</summary>
internal static class TableRecords
{
    // Squares of larger numbers, and of their derivatives, would overflow. Loggers write such numbers for an overload.
    private const double Largest = 1e30;

    /// <summary>A record is cut out and checked only once it is selected.</summary>
    public static IEnumerable<Func<Record>> Of(Table table, DataOptions options)
    {
        var time = table.Clock is null ? TimeColumn.Find(table, options) : null;
        var columns = WithNumbers(table, time, options);
        var channels = Named([.. columns.Select(column => table.Columns[column])]);
        var inputs = InputsAmong(table, columns, channels, options);
        int[] outputs = [.. Selection.Channels(options.Channels, channels, table.Source).Except(inputs)];
        var records = TimeColumn.Records(table, time, options);

        Record RecordAt(int place)
        {
            var source = records.Count > 1 ? $"{table.Source}, record {place + 1}" : table.Source;
            var (first, times) = records[place];
            Record Of(int[] some)
            {
                int[] taken = [.. some.Select(i => columns[i])];
                return Cut(table, source, first, times, taken, [.. some.Select(i => channels[i])], some == outputs, options);
            }

            if (options.InputsOnly)
                return Of(inputs.Length > 0 ? inputs : Nameless(table, columns, channels, options));
            if (outputs.Length == 0)
            {
                throw new InputException(
                    $"{source}: --inputs takes all of {Selection.List([.. inputs.Select(i => channels[i])])}, "
                        + "so no channel of motion is left. Name only the forces or the base motion there."
                );
            }
            return Of(outputs).DrivenBy(inputs.Length == 0 ? null : Of(inputs));
        }

        return records.Select((_, place) => (Func<Record>)(() => RecordAt(place)));
    }

    /// <summary>The places of the inputs among the channels. A table has all that were asked for, or none.</summary>
    private static int[] InputsAmong(Table table, int[] columns, Channel[] channels, DataOptions options)
    {
        int[] Matching(string item) =>
            table.InputVariables.TryGetValue(item, out var own)
                ? [.. own.Select(column => Array.IndexOf(columns, column)).Where(place => place >= 0)]
                : Selection.Matching(item, channels);

        var wanted = options.Inputs ?? [];
        int[] found = [.. wanted.SelectMany(Matching).Distinct()];
        if (found.Length > 0 && wanted.FirstOrDefault(item => Matching(item).Length == 0) is { } missing)
        {
            throw new InputException(
                $"{table.Source}: it lacks the input '{missing}', and has only {Selection.List(channels)}. "
                    + "Give it all the inputs, with a column of zeros for one that is idle."
            );
        }
        return found;
    }

    /// <summary>A bare array can be a history of the inputs, where it has a column for each.</summary>
    private static int[] Nameless(Table table, int[] columns, Channel[] channels, DataOptions options)
    {
        var wanted = options.Inputs!;
        if (columns.Length == wanted.Count && columns.All(column => table.Columns[column].Name == ""))
            return [.. Enumerable.Range(0, columns.Length)];
        throw new InputException(
            $"{table.Source}: it lacks the input '{wanted[0]}', and has only {Selection.List(channels)}. "
                + "Name its columns as the model's inputs, or say which they are with --inputs."
        );
    }

    private static int[] WithNumbers(Table table, int? time, DataOptions options)
    {
        List<int> columns = [];
        List<Channel> wordy = [];
        for (var column = 0; column < table.Columns.Length; column++)
        {
            var row = 0;
            while (row < table.Rows && !double.IsFinite(table.Cells[row, column]))
                row++;
            if (row == table.Rows)
                wordy.Add(table.Columns[column]);
            else if (column != time)
                columns.Add(column);
        }
        if (columns.Count == 0)
            throw new InputException(
                $"{table.Source}: it holds no channel of numbers beside the time. Check the separator between columns."
            );
        if (wordy.Count > 0)
            options.Note($"{table.Source}: no number stands in {Selection.List([.. wordy])}, which is left out.");
        return [.. columns];
    }

    /// <summary>Gives every channel a name of its own.</summary>
    private static Channel[] Named(Channel[] channels)
    {
        Dictionary<string, int> copies = [];
        return
        [
            .. channels.Select(
                (channel, i) =>
                {
                    var stem = channel.Name.Length > 0 ? Table.Printable(channel.Name) : $"q{i + 1}";
                    var name = stem;
                    while (!copies.TryAdd(name, 1))
                        name = $"{stem}#{++copies[stem]}";
                    return Quantities.byUnit(new Channel(name, Table.Printable(channel.Unit), channel.Place, channel.Quantity));
                }
            ),
        ];
    }

    private static Record Cut(
        Table table,
        string source,
        int offset,
        double[] times,
        int[] columns,
        Channel[] channels,
        bool mayBeDropped,
        DataOptions options
    )
    {
        var (slack, first, end) = (times.Length > 1 ? 1e-6 * (times[1] - times[0]) : 0, 0, times.Length);
        while (first < end && times[first] < options.From - slack)
            first++;
        while (first < end && times[end - 1] > options.Until + slack)
            end--;
        if (first == end)
        {
            throw new InputException(
                $"{source}: it runs from {times[0]:G6} to {times[^1]:G6}, so --from and --until leave no samples. They are in the file's own time."
            );
        }

        var record = new Record(
            source,
            channels,
            times[first..end],
            (SampleSource)(
                (rows, from, count) =>
                    Operators.columns(
                        rows.Length,
                        table.Cells.Gather(Array.ConvertAll(rows, row => columns[row]), offset + first + from, count)
                    )
            )
        );
        return record.Blocks.All(block => AllSound(Operators.flat(block.Values)))
            ? record
            : Bridged(
                record,
                (sample, channel) => table.Complaint(offset + first + sample, columns[channel], channels[channel].Name),
                mayBeDropped ? "Drop that column with --channels" : "Record that input again",
                options
            );
    }

    private static bool AllSound(double[] values)
    {
        foreach (var value in values)
            if (!(Math.Abs(value) < Largest))
                return false;
        return true;
    }

    /// <summary>Fills short runs of missing values, and refuses all else that is no number.</summary>
    private static Record Bridged(Record record, Func<int, int, string> complaint, string firstRemedy, DataOptions options)
    {
        var (values, runs, missing) = (record.Values, 0, 0L);
        for (var channel = 0; channel < record.Channels.Length; channel++)
        {
            var (row, before) = (values.Row(channel).ToArray(), runs);
            for (var first = 0; first < row.Length; first++)
            {
                var end = first;
                while (end < row.Length && !(Math.Abs(row[end]) < Largest))
                    end++;
                if (end == first)
                    continue;
                var word = Array.FindIndex(row, first, end - first, value => !double.IsNaN(value));
                if (word >= 0 || first == 0 || end == row.Length || end - first > Dropouts.Longest)
                {
                    var length =
                        word < 0 && end - first > 1
                            ? $" {end - first} values in a row are missing, and only up to {Dropouts.Longest} between others are bridged."
                            : "";
                    var remedy =
                        first > 0 ? $"stop earlier with --until {record.Times[first - 1]:G10}"
                        : end < row.Length ? $"start later with --from {record.Times[end]:G10}"
                        : "mend the cells";
                    throw new InputException(
                        $"{complaint(Math.Max(word, first), channel)}{length} {firstRemedy}, or {remedy}."
                    );
                }
                (runs, missing, first) = (runs + 1, missing + end - first, end);
            }
            if (runs > before)
                values.SetRow(channel, Dropouts.bridge(record.Times, row));
        }
        options.Note($"warning: {record.Source}: {missing} missing value(s) in {runs} dropout(s) were bridged.");
        return record.WithValues(values);
    }
}
