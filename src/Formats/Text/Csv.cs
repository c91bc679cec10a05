using System.Globalization;
using System.Text;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Formats;

/// <summary>Writes comma-separated values.</summary>
internal static class Csv
{
    private const string FormulaStarts = "=+-@\t\r";

    public static void Write(Stream stream, Record record)
    {
        stream.Write(Encoding.UTF8.GetBytes($"time,{string.Join(',', record.Channels.Select(channel => Text(channel.Label)))}\n"));
        var (values, width) = (Operators.flat(record.Values), record.Channels.Length);
        var line = new byte[26 * (width + 1)];
        for (var k = 0; k < record.Samples; k++)
        {
            // Fifteen digits drop the rounding of origin + k · step, where that does not move the time.
            var neat = double.Parse(record.Times[k].ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
            var time = record.Samples > 1 && Math.Abs(neat - record.Times[k]) < 1e-8 * record.Step ? neat : record.Times[k];
            time.TryFormat(line, out var length, provider: CultureInfo.InvariantCulture);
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

    /// <summary>A user's text as a cell. An apostrophe keeps a spreadsheet from running it as a formula.</summary>
    public static string Text(string text)
    {
        if (text.Length > 0 && FormulaStarts.Contains(text[0])) text = "'" + text;
        return text.Any(",;\"\t\r\n".Contains) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }

    /// <summary>Takes off the apostrophe of <see cref="Text"/>.</summary>
    public static string Unguarded(string text) => text is ['\'', var next, ..] && FormulaStarts.Contains(next) ? text[1..] : text;
}
