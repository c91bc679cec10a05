using System.Globalization;
using System.Text;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Writes comma-separated values.</summary>
internal static class Csv
{
    private const string FormulaStarts = "=+-@\t\r";

    public static void Write(Stream stream, RecordStream record)
    {
        stream.Write(
            Encoding.UTF8.GetBytes($"time,{string.Join(',', record.Channels.Select(channel => Text(channel.Label)))}\n")
        );
        var (width, line) = (record.Channels.Length, new byte[26 * (record.Channels.Length + 1)]);
        foreach (var block in record.Blocks)
        {
            var values = Operators.flat(block.Values);
            for (var k = 0; k < block.Samples; k++)
            {
                var length = WriteTime(block.Times[k], record.Step, line);
                foreach (var value in values.AsSpan(k * width, width))
                {
                    line[length++] = (byte)',';
                    value.TryFormat(line.AsSpan(length), out var written, provider: CultureInfo.InvariantCulture);
                    length += written;
                }
                line[length++] = (byte)'\n';
                stream.Write(line, 0, length);
            }
        }
    }

    /// <summary>Cells that are numbers stay as they are, and all others are <see cref="Text"/>.</summary>
    public static void WriteRows(Stream stream, IEnumerable<string?[]> rows)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        foreach (var row in rows)
            writer.WriteLine(
                string.Join(',', row.Select(cell => cell is null || AsNumber(cell) is not null ? cell : Text(cell)))
            );
    }

    public static double? AsNumber(string cell) =>
        cell is ['-' or (>= '0' and <= '9'), ..]
        && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    /// <summary>A user's text as a cell. An apostrophe keeps a spreadsheet from running it as a formula.</summary>
    public static string Text(string text)
    {
        if (text.Length > 0 && FormulaStarts.Contains(text[0]))
            text = "'" + text;
        return text.Any(",;\"\t\r\n".Contains) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    /// <summary>Takes off the apostrophe of <see cref="Text"/>.</summary>
    public static string Unguarded(string text) =>
        text is ['\'', var next, ..] && FormulaStarts.Contains(next) ? text[1..] : text;

    /// <summary>Fifteen digits drop the rounding of origin + k · step, where that does not move the time.</summary>
    private static int WriteTime(double time, double step, Span<byte> to)
    {
        time.TryFormat(to, out var length, "G15", CultureInfo.InvariantCulture);
        if (!(Math.Abs(double.Parse(to[..length], CultureInfo.InvariantCulture) - time) <= 1e-8 * step))
            time.TryFormat(to, out length, provider: CultureInfo.InvariantCulture);

        // Whole seconds get a point, since whole numbers without a unit would be refused as ticks.
        if (step > 1 && !to[..length].ContainsAny((byte)'.', (byte)'E'))
            length += Encoding.ASCII.GetBytes(".0", to[length..]);
        return length;
    }
}
