using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using csFastFloat;

namespace LOpInf.Formats;

/// <summary>How a text table separates its cells and writes its numbers. A space stands for any run of blanks.</summary>
internal sealed record Dialect(char Separator, bool DecimalComma)
{
    /// <summary>What <see cref="Number(ReadOnlySpan{byte})"/> gives for a word. A missing value is NaN.</summary>
    public const double Word = double.PositiveInfinity;

    // No number is longer.
    private const int MaxCellLength = 64;

    // On a tie the first wins. "1,5;2,5" is two numbers, and "1,5" is two too.
    private static readonly Dialect[] Known =
    [
        new(';', false),
        new(';', true),
        new('\t', false),
        new('\t', true),
        new(',', false),
        new('|', false),
        new(' ', false),
        new(' ', true),
        new(',', true),
    ];

    private static readonly string[] Missing = ["", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "novalue", "-", "--"];

    public static Dialect Blanks { get; } = new(' ', false);

    /// <summary>The dialect in which the largest part of the cells of some lines are numbers.</summary>
    public static Dialect Of(Lines lines, int[] sample)
    {
        var (best, bestScore) = (Known[0], -1.0);
        foreach (var dialect in Known)
        {
            double score = 0;
            foreach (var line in sample)
                score += dialect.ScoreOf(lines[line]);
            if (score > bestScore)
                (best, bestScore) = (dialect, score);
        }
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Unquoted(ReadOnlySpan<byte> cell) =>
        cell is [> (byte)'"', .., > (byte)'"'] ? cell
        : cell.Trim(" \t"u8) is [(byte)'"', .. var inner, (byte)'"'] ? inner.Trim(" \t"u8)
        : cell.Trim(" \t"u8);

    /// <summary>A number with all its digits, whichever its decimal mark. Null for what a decimal cannot hold.</summary>
    public static decimal? Exact(string cell) =>
        decimal.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    public CellsOfLine Split(ReadOnlySpan<byte> line) => new(line, (byte)Separator);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Number(ReadOnlySpan<byte> cell) =>
        Plain(cell, DecimalComma ? (byte)',' : (byte)'.') is var number && double.IsFinite(number) ? number : Unusual(cell);

    public double Number(string cell) => Number(Encoding.UTF8.GetBytes(cell));

    /// <summary>Whether a cell is a number, with or without its unit, or a clock time.</summary>
    public bool IsNumeric(ReadOnlySpan<byte> cell) =>
        double.IsFinite(Number(cell)) || Timestamps.Is(cell) || WithUnit(cell) is not null;

    /// <summary>A number and a known unit in one cell, as in "2.5 ms".</summary>
    public (double Number, string Unit)? WithUnit(ReadOnlySpan<byte> cell)
    {
        cell = Unquoted(cell);
        if (cell.Length > MaxCellLength || cell is not [(>= (byte)'+' and <= (byte)'9'), ..])
            return null;

        // The longest number is wanted, but the 2 of m/s^2 is none of it.
        for (var end = cell.LastIndexOfAnyInRange((byte)'0', (byte)'9') + 1; end > 0; end--)
            if (Number(cell[..end]) is var number && double.IsFinite(number))
                return Lines.Decode(cell[end..]).Trim() is var unit && Units.IsKnown(unit) ? (number, unit) : null;
        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Plain(ReadOnlySpan<byte> cell, byte point) =>
        cell is [.., (>= (byte)'0' and <= (byte)'9') or (byte)'.']
        && FastDoubleParser.TryParseDouble(cell, out var used, out var value, decimal_separator: point)
        && used == cell.Length
            ? value
            : Word;

    private double Unusual(ReadOnlySpan<byte> cell)
    {
        cell = Unquoted(cell);
        if (cell.Length > MaxCellLength)
            return Word;
        Span<byte> usual = stackalloc byte[cell.Length + 2];
        var length = 0;
        for (
            var i =
                cell.StartsWith("+"u8) ? 1
                : cell.StartsWith("\u2212"u8) ? 2
                : 0;
            i < cell.Length;
            i++
        )
        {
            // Fortran writes D for E, and nothing at all before an exponent of three digits.
            if (
                i > 1
                && i == cell.Length - 4
                && cell[i] is (byte)'+' or (byte)'-'
                && char.IsAsciiDigit((char)cell[i - 1])
                && cell.Contains((byte)'.')
            )
                usual[length++] = (byte)'E';
            usual[length++] = cell[i] switch
            {
                (byte)'D' or (byte)'d' => (byte)'E',
                0x92 when i == 2 => (byte)'-',
                var other => other,
            };
        }
        var number = Plain(usual[..length], DecimalComma ? (byte)',' : (byte)'.');
        if (double.IsFinite(number))
            return number;
        foreach (var mark in Missing)
            if (Ascii.EqualsIgnoreCase(cell, mark))
                return double.NaN;
        return Word;
    }

    private double ScoreOf(ReadOnlySpan<byte> line)
    {
        int numbers = 0,
            filled = 0;
        foreach (var cell in Split(line))
        {
            if (filled == RowShape.JudgedCells)
                break;
            var number = Number(cell);
            if (!double.IsNaN(number))
                filled++;

            // No program writes a whole number as -0, so that is the front half of one with a decimal comma.
            if (IsNumeric(cell) && !(Separator == ',' && cell.SequenceEqual("-0"u8)))
                numbers++;
        }
        return (double)numbers / Math.Max(1, filled) + (numbers > 1 ? 0.01 : 0);
    }
}
