using System.Buffers;
using System.Globalization;
using System.Text;
using LOpInf.Kernels;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Formats;

/// <summary>Writes comma-separated values.</summary>
internal static class Csv
{
    private const string FormulaStarts = "=+-@\t\r";

    // Formatting numbers takes longer than simulating them, so all cores do it, in pieces of about a millisecond.
    private const int ValuesPerPiece = 5000;
    private const int PiecesPerThread = 8;

    // Of a double with its separator.
    private const int MaxCellLength = 26;

    public static void Write(Stream stream, RecordStream record)
    {
        stream.Write(
            Encoding.UTF8.GetBytes($"time,{string.Join(',', record.Channels.Select(channel => Text(channel.Label)))}\n")
        );
        var threads = Environment.ProcessorCount;
        var rowsPerPiece = Math.Max(1, ValuesPerPiece / (record.Channels.Length + 1));
        var pieces = record.Blocks.SelectMany(block =>
            Enumerable.Range(0, block.Samples).Chunk(rowsPerPiece).Select(rows => Formatter(block, rows, record.Step))
        );
        foreach (var some in pieces.Chunk(PiecesPerThread * threads))
        {
            foreach (var (text, length) in Concurrent.Map(some, threads, format => format()))
            {
                stream.Write(text, 0, length);
                ArrayPool<byte>.Shared.Return(text);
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

    /// <summary>A function that formats some rows of a block, into an array of the shared pool.</summary>
    private static Func<(byte[] Text, int Length)> Formatter(Record block, int[] rows, double step) =>
        () =>
        {
            var width = block.Channels.Length;
            var values = Operators.flat(block.Values);
            var text = ArrayPool<byte>.Shared.Rent(MaxCellLength * (width + 1) * rows.Length);
            var length = 0;
            foreach (var row in rows)
            {
                length += WriteTime(block.Times[row], step, text.AsSpan(length));
                foreach (var value in values.AsSpan(row * width, width))
                {
                    text[length++] = (byte)',';
                    value.TryFormat(text.AsSpan(length), out var written, provider: CultureInfo.InvariantCulture);
                    length += written;
                }
                text[length++] = (byte)'\n';
            }
            return (text, length);
        };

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
