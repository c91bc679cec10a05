using LOpInf.Formats;

namespace LOpInf.Tests;

public class LabViewTests : Scratch
{
    private readonly List<string> notes = [];

    [Theory]
    [InlineData(5120, 800, "0.000000E+00", ".")]
    [InlineData(1024, 2000, "0.0000000000000000E+0", ",")]
    [InlineData(25600, 333, "0.000000", ".")]
    [InlineData(96000, 960, "0.000000E+00", ".")]
    public void Segments_that_follow_on_give_the_step_that_the_header_rounds(double rate, int count, string format, string point)
    {
        var segments = Enumerable.Range(0, 4).Select(k => Segment(rate, count, (k * count / rate).ToString(format)));
        var record = Read(string.Concat(segments).Replace(".", point)).Single();
        Assert.Equal(4 * count, record.Samples);
        Assert.True(record.IsEven);
        Assert.Equal(rate, 1 / record.Step, 2e-5 * rate);
        Assert.Contains("so that segments follow on", Assert.Single(notes));
    }

    [Theory]
    [InlineData(5120, 800, new[] { 0, 801, 1601 })]
    [InlineData(5120, 800, new[] { 0, 800, 5000, 5800 })]
    [InlineData(1000, 4000, new[] { 0, 4001 })]
    public void A_gap_stays_a_gap_even_of_one_sample(double rate, int count, int[] starts)
    {
        var record = Read(string.Concat(starts.Select(start => Segment(rate, count, $"{start / rate:E9}")))).Single();
        double[] expected = [.. starts.SelectMany(start => Enumerable.Range(start, count).Select(k => k / rate))];
        Assert.InRange(Make.RelativeError(expected, record.Times), 0, 1e-8);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Where_X0_stands_still_the_date_and_time_tell_a_sequel_from_a_trial(bool xColumns)
    {
        var records = Read(
            Segment(5120, 800, "0", "2024/03/05 23:59:59.9", xColumns)
                + Segment(5120, 800, "0", "2024/03/06 00:00:00.05625", xColumns)
                + Segment(5120, 800, "0", "2024/03/06 00:00:07", xColumns)
        );
        Assert.Equal([1600, 800], records.Select(record => record.Samples));
        Assert.All(records, record => Assert.Equal(5120, 1 / record.Step, 0.05));
        Assert.All(records, record => Assert.Equal(2, record.Channels.Length));
    }

    [Theory]
    [InlineData(25600, false, "1.3%")]
    [InlineData(51200, false, "2.5%")]
    [InlineData(1000, false, null)]
    [InlineData(25600, true, null)]
    public void A_coarse_step_that_nothing_confirms_is_warned_of(double rate, bool xColumns, string? error)
    {
        var text = Segment(rate, 50, "0", xColumns: xColumns);
        Read(text, 1 / rate);
        Assert.Empty(notes);
        Read(text);
        Assert.Equal(error is null ? 0 : 1, notes.Count);
        Assert.All(notes, note => Assert.Matches($"warning.*off by {error}.*--fs", note));
    }

    /// <summary>Of two channels, each after its own X column if there are any.</summary>
    private static string Segment(
        double rate,
        int count,
        string origin,
        string stamp = "2024/03/05 10:15:00",
        bool xColumns = false
    )
    {
        string Field(string key, string value) => $"{key}\t{value}\t{(xColumns ? "\t" : "")}{value}\n";
        string Row(int k) => xColumns ? $"{k / rate:F6}\t{k % 7}.5\t{k / rate:F6}\t1.5\n" : $"\t{k % 7}.5\t1.5\n";
        return Field("Date", stamp.Split(' ')[0])
            + Field("Time", stamp.Split(' ')[1])
            + Field("X0", origin)
            + Field("Delta_X", $"{1 / rate:F6}")
            + $"***End_of_Header***\nX_Value\ttip\t{(xColumns ? "X_Value\t" : "")}mid\tComment\n"
            + string.Concat(Enumerable.Range(0, count).Select(Row));
    }

    private IReadOnlyList<Record> Read(string segments, double? step = null)
    {
        var path = Save("run.lvm", "LabVIEW Measurement\t\nSeparator\tTab\n***End_of_Header***\n" + segments);
        return DataReader.Read([path], new() { Step = step, Note = notes.Add });
    }
}
