using System.Runtime.CompilerServices;

namespace LOpInf.Formats;

/// <summary>What the cells of a line are, in outline.</summary>
/// <param name="Anchor">The first cell that is a number, or -1.</param>
/// <param name="Filled">The cells up to the last that is not empty.</param>
/// <param name="Words">Those after the anchor that are neither numbers nor missing.</param>
internal readonly record struct RowShape(int Anchor, int Filled, int Cells, int Numbers, int Words)
{
    // The usual shape is that of this many lines spread through the file, and as many at its end.
    private const int SampledLines = 16;

    // Settings and summaries begin with a word. In a short file they may outnumber the rows by up to this factor.
    private const int MaxOutnumbering = 4;

    /// <summary>The cells of a line that are looked at to tell what it is. Any further ones are only counted.</summary>
    public const int JudgedCells = 200;

    /// <param name="first">The first cell that counts.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RowShape Of(ReadOnlySpan<byte> line, Dialect dialect, int first = 0)
    {
        var anchor = -1;
        var filled = 0;
        var cells = 0;
        var numbers = 0;
        var words = 0;
        foreach (var cell in dialect.Split(line))
        {
            var column = cells++;
            filled = Dialect.Unquoted(cell).IsEmpty ? filled : cells;
            if (column < first || column >= JudgedCells)
                continue;
            if (dialect.IsNumeric(cell))
            {
                anchor = anchor < 0 ? column : anchor;
                numbers++;
            }
            else if (anchor >= 0 && !double.IsNaN(dialect.Number(cell)))
            {
                words++;
            }
        }
        return new(anchor, filled, cells, numbers, words);
    }

    /// <summary>Lines that are no comments, spread through the file and then at its end.</summary>
    public static int[] Sample(Lines lines) =>
        [
            .. Enumerable
                .Range(1, SampledLines)
                .Select(k => (int)((long)k * (lines.Count - 1) / SampledLines))
                .Concat(Enumerable.Range(0, lines.Count).TakeLast(SampledLines))
                .Where(line => !TextLayout.IsComment(lines[line], separator: null)),
        ];

    /// <summary>The shape of the table's rows, which outnumber all else. Null where no line has a number.</summary>
    public static RowShape? Usual(Lines lines, Dialect dialect)
    {
        RowShape[] ShapesOf(IEnumerable<int> some) =>
            [
                .. some.Where(line => !TextLayout.IsComment(lines[line], dialect.Separator))
                    .Select(line => Of(lines[line], dialect))
                    .Where(shape => shape.Anchor >= 0),
            ];

        var shapes = ShapesOf(Sample(lines)) is [_, ..] sampled ? sampled : ShapesOf(Enumerable.Range(0, lines.Count));
        if (shapes.Length == 0)
            return null;

        var votes = shapes.CountBy(shape => shape.Anchor).ToArray();
        var anchor = votes.Where(vote => MaxOutnumbering * vote.Value >= votes.Max(other => other.Value)).Min(vote => vote.Key);
        RowShape[] rows = [.. shapes.Where(shape => shape.Anchor == anchor)];
        int Median(Func<RowShape, int> count) => rows.Select(count).Order().ElementAt(rows.Length / 2);
        return new(
            anchor,
            Median(row => row.Filled),
            Median(row => row.Cells),
            Median(row => row.Numbers),
            Median(row => row.Words)
        );
    }
}
