using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>What CalculiX writes for *NODE PRINT: blocks of a heading with the time, then a line for each node.</summary>
internal static partial class CalculixDat
{
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        (head.IndexOf(" for set "u8) >= 0 && head.IndexOf(" and time "u8) >= 0) || head.IndexOf("E I G E N V A L U E"u8) >= 0;

    public static IReadOnlyList<Table> Read(DataFile file)
    {
        var (lines, histories, row) = (Lines.Of(file), new NodalHistories(), new double[4]);
        OrderedDictionary<long, (double, double, double)>? block = null;

        // The shape of a mode is printed like a displacement, at the time of its step.
        var (modal, modalTime) = (false, double.NaN);
        for (var line = 0; line < lines.Count; line++)
        {
            if (lines[line].TrimStart((byte)' ') is [>= (byte)'0' and <= (byte)'9', ..])
            {
                if (block is null)
                    continue;
                if (TextTable.Parse(lines[line], Dialect.Blanks, row) < 4 || !double.IsFinite(row[0]))
                    throw lines.Fault(line, "is truncated, or is no node with three numbers");
                block[(long)row[0]] = (row[1], row[2], row[3]);
                continue;
            }

            var text = lines.Text(line);
            if (
                text.Replace(" ", "") is var dense
                && (dense.StartsWith("EIGENVALUENUMBER", StringComparison.Ordinal) || dense.Contains("FORFREQUENCY"))
            )
                modal = true;
            var heading = Heading().Match(text);
            var time = heading.Success ? Dialect.Blanks.Number(heading.Groups["time"].Value) : double.NaN;
            if (heading.Success && modal)
                (modal, modalTime) = (false, time);
            block = heading.Success && time != modalTime ? histories.At(heading.Groups["result"].Value, time) : null;
        }

        if (!histories.IsEmpty)
            return histories.Tables(file, "displacements");
        throw double.IsNaN(modalTime)
            ? file.Refusal("it holds no displacements. Ask for them with *NODE PRINT and U, in a *DYNAMIC step.")
            : file.NoHistory("a modal result");
    }

    [GeneratedRegex(@"^ *(?<result>displacements|velocities|forces) \([a-z,]+\) for set \S+ and time +(?<time>\S+)")]
    private static partial Regex Heading();
}
