using System.Text;
using LOpInf.Formats;

namespace LOpInf.Tests;

/// <summary>The stages of reading a table, each on its own.</summary>
public class ReadingStageTests
{
    private const string Page = """
        Run 7
        Sample rate,500
        time,a,b
        s,mm,mm
        0,1,2
        # a remark
        1,3,4
        time,a,b
        2,5,6
        Max,5,6
        """;

    private static readonly Dialect Commas = new(',', false);

    [Fact]
    public void The_layout_finds_the_rows_and_the_header_their_names()
    {
        var lines = new Lines(Encoding.UTF8.GetBytes(Page));
        var usual = RowShape.Usual(lines, Commas)!.Value;
        Assert.Equal((0, 3), (usual.Anchor, usual.Cells));

        var layout = new TextLayout(new(Stream.Null, "page", new()), lines, Commas, usual);
        Assert.Equal(4, layout.Start());
        Assert.Equal([4, 6, 8], layout.Rows(4, names: 2));

        string[][] above = [.. Page.Split('\n')[..4].Select(line => line.Split(','))];
        var header = TextHeader.Of([.. above.Select(cells => (string.Join(',', cells), cells))], usual, Commas, isIndexed: false);
        Assert.Equal(["time [s]", "a [mm]", "b [mm]"], header.Columns.Select(column => column.Label));
        Assert.Equal(0.002, StatedSampling.Of(HeaderSettings.Of(above, 3)).Step);
    }

    [Fact]
    public void Spacing_counts_how_a_series_moves() =>
        Assert.Equal(
            new Spacing(Rises: 4, Ties: 1, Falls: 1, MinRise: 1, MedianRise: 2, UsualRises: 2, IsWhole: true),
            Spacing.Of([0, 2, 4, 4, 9, 0, 1])
        );

    [Theory]
    [InlineData("TimeUS", "time us")]
    [InlineData("time_mS", "time ms")]
    [InlineData("timestampns", "timestamp ns")]
    [InlineData("Frame No.", "frame no")]
    public void A_name_is_split_into_its_words(string name, string words) => Assert.Equal(words, ColumnNames.WordsOf(name));

    [Fact]
    public void The_gaps_of_a_jittering_clock_are_found_at_their_true_size()
    {
        var random = new Random(0);
        for (var trial = 0; trial < 200; trial++)
        {
            var slots = new double[300];
            for (var row = 1; row < slots.Length; row++)
                slots[row] = slots[row - 1] + (random.Next(40) == 0 ? random.Next(2, 30) : 1);
            var jitter = 0.4 * random.NextDouble();
            var stamps = Array.ConvertAll(slots, slot => 17 + 0.003 * (slot + jitter * random.NextDouble()));
            Assert.Equal(slots, Gaps.Slots(stamps, Gaps.StepOf(stamps, isCounter: false, expected: 0.003)));
        }
    }
}
