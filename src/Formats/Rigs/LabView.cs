namespace LOpInf.Formats;

/// <summary>LabVIEW's .lvm: a header, then segments that each have a header, the names and the rows.</summary>
internal sealed class LabView(DataFile file)
{
    /// <summary>Short rows under very many names could otherwise take far more memory than the file has bytes.</summary>
    private const double MaxCellsPerByte = 64;

    private readonly Lines lines = Lines.Of(file);
    private readonly Dictionary<string, string[]> header = [];
    private readonly OrderedDictionary<(int Column, string Name), List<LabViewSegment>> channels = [];
    private Dialect dialect = new('\t', false);
    private int line = 1;
    private int? firstDay;

    public static bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith("LabVIEW Measurement"u8);

    public static IReadOnlyList<Table> Read(DataFile file)
    {
        var reader = new LabView(file);
        reader.ReadSegments();
        return Traces.Tables(file, reader.TracesOfChannels());
    }

    private void ReadSegments()
    {
        if (lines.Count > 1 && !lines[1].Contains((byte)'\t'))
            dialect = new(',', false);
        while (line < lines.Count)
        {
            var cells = lines.Cells(lines[line++], dialect);

            // Files before version 2 do not name their decimal separator.
            if (cells is ["Decimal_Separator", ",", ..] || (cells is ["Delta_X", var step, ..] && step.Contains(',')))
                dialect = dialect with { DecimalComma = true };
            if (cells[0] == "X_Value")
                ReadSegment(cells);
            else
                header[cells[0]] = cells;
        }
    }

    private void ReadSegment(string[] names)
    {
        List<double[]> rows = [];
        for (; line < lines.Count && !char.IsAsciiLetter((char)lines[line][0]) && lines[line][0] != '*'; line++)
        {
            Limits.Checked((rows.Count + 1.0) * names.Length, MaxCellsPerByte * lines.Bytes, "cells");
            rows.Add(new double[names.Length]);
            Array.Fill(rows[^1], double.NaN);
            TextTable.Parse(lines[line], dialect, rows[^1]);
        }
        for (var column = 1; column < names.Length; column++)
        {
            if (names[column] is "X_Value" or "Comment" or "")
                continue;
            var segment = SegmentOf(names, column, rows);
            var channel = (column, names[column]);
            if (segment.Values.Length > 0 && !channels.TryAdd(channel, [segment]))
                channels[channel].Add(segment);
        }
    }

    private string Field(string key, int column) => header.GetValueOrDefault(key)?.ElementAtOrDefault(column) ?? "";

    private LabViewSegment SegmentOf(string[] names, int column, List<double[]> rows)
    {
        if (Field("X_Dimension", column) == "Frequency")
            throw file.NoHistory("a spectrum");

        var clock = Array.LastIndexOf(names, "X_Value", column);
        var filled = rows[..(rows.FindLastIndex(row => !double.IsNaN(row[column])) + 1)];
        return new LabViewSegment(
            TextHeader.ChannelOf(names[column], Field("Y_Unit_Label", column)),
            Field("X_Unit_Label", column) is [_, ..] unit ? unit : "s",
            Rounded.Of(Field("X0", column), dialect, LabViewSegment.MinDecimalsOfTime),
            Rounded.Of(Field("Delta_X", column), dialect, Rounded.UsualDecimals),
            Stamp(),
            [.. filled.Select(row => row[clock])],
            [.. filled.Select(row => row[column])]
        );
    }

    /// <summary>That of the first channel serves for all, so that they get the same times.</summary>
    private Rounded Stamp()
    {
        var day = LabViewSegment.DayOf(Field("Date", 1));
        firstDay ??= day;
        return LabViewSegment.StampOf(day - firstDay ?? 0, Field("Time", 1));
    }

    private List<Trace> TracesOfChannels()
    {
        HashSet<string> said = [];
        void NoteOnce(string text)
        {
            if (file.Options.TimeStep is null && said.Add(text))
                file.Note(text);
        }

        var uses = channels.Keys.CountBy(channel => channel.Name).ToDictionary();
        List<Trace> traces = [];
        foreach (var ((column, name), segments) in channels)
        {
            foreach (var trace in new LabViewClock(segments, NoteOnce).Traces())
            {
                var own = trace.Channel;
                traces.Add(uses[name] > 1 ? trace with { Channel = new($"{own.Name}#{column}", own.Unit) } : trace);
            }
        }
        return traces;
    }
}
