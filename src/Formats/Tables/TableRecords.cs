using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Formats;

/// <summary>Cuts the selected channels and times out of a table.</summary>
internal static class TableRecords
{
    // A bound that is within this part of a step of a sample's time takes that sample in.
    private const double Slack = 1e-6;

    /// <summary>A record is cut out and checked only once it is selected.</summary>
    public static IEnumerable<Func<Record>> Of(Table given, DataOptions options)
    {
        var reading = TableReading.Of(given, options);
        var table = reading.Table;
        var scale = reading.Scale(options);
        var choice = new ColumnChoice(table, reading.Uses, options);
        var timeline = new Timeline(table, reading.Clock, scale, options);
        int[] channels = [.. reading.Uses.Where(use => use.Role == ColumnRole.Channel).Select(use => use.Column!.Value)];
        var trials = reading.Trials;
        if (trials.Length > 1)
            options.Note(
                $"{table.Source}: it holds {trials.Length} trials, one below the other, so it is read as that many records."
            );

        Record RecordAt(int place)
        {
            var source = trials.Length > 1 ? $"{table.Source}, record {place + 1}" : table.Source;
            var rows = timeline.Of(trials[place], channels, source);
            Record InputsOf(ColumnUse[] inputs) => Cut(rows, inputs, source, "Record that input again", options);

            if (options.InputsOnly)
                return InputsOf(choice.Inputs.Length > 0 ? choice.Inputs : choice.NamelessInputs());
            if (choice.Outputs.Length == 0)
            {
                throw new InputException(
                    $"{source}: --inputs takes all of {Selection.List([.. choice.Inputs.Select(input => input.Heading)])}, "
                        + "so no channel of motion is left. Name only the forces or the base motion there."
                );
            }
            return Cut(rows, choice.Outputs, source, "Drop that column with --channels", options)
                .DrivenBy(choice.Inputs.Length == 0 ? null : InputsOf(choice.Inputs));
        }

        return trials.Select((_, place) => (Func<Record>)(() => RecordAt(place)));
    }

    /// <summary>The samples that --from and --until keep. They may count from an epoch, or from the first stamp.</summary>
    private static (int First, int End) Span(TimedRows rows, string source, DataOptions options)
    {
        var times = rows.Times;
        double? Bound(double? time, int outwards)
        {
            var slack = times.Length > 1 ? Slack * (times[1] - times[0]) : 0;
            if (time is not { } bound || Math.Abs(bound - rows.Origin) >= Math.Abs(bound))
                return time + outwards * slack;
            return bound - rows.Origin + outwards * Math.Max(slack, Math.BitIncrement(Math.Abs(bound)) - Math.Abs(bound));
        }

        var from = Bound(options.From, -1);
        var until = Bound(options.Until, 1);
        var first = 0;
        var end = times.Length;
        while (first < end && times[first] < from)
            first++;
        while (first < end && times[end - 1] > until)
            end--;
        return first < end
            ? (first, end)
            : throw new InputException(
                $"{source}: it runs from {times[0]:G6} to {times[^1]:G6}, so --from and --until leave no samples. "
                    + "They are in the file's own time."
            );
    }

    /// <param name="remedy">What to do first about a cell that is no number.</param>
    private static Record Cut(TimedRows timed, ColumnUse[] uses, string source, string remedy, DataOptions options)
    {
        var (table, offset, times, _) = timed;
        var (first, end) = Span(timed, source, options);
        var columns = Array.ConvertAll(uses, use => use.Column!.Value);
        var channels = Array.ConvertAll(uses, use => use.Heading);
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
                remedy,
                options
            );
    }

    private static bool AllSound(double[] values)
    {
        foreach (var value in values)
            if (!(Math.Abs(value) < Limits.Magnitude))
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
                while (end < row.Length && !(Math.Abs(row[end]) < Limits.Magnitude))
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
                    throw new InputException($"{complaint(Math.Max(word, first), channel)}{length} {firstRemedy}, or {remedy}.");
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
