using System.Security.Cryptography;
using LOpInf.Formats;
using static LOpInf.Tests.TdmsWriter;

namespace LOpInf.Tests;

public class TdmsTests : FormatFixtures
{
    private const string Tip = "/'run'/'tip'";
    private const string Mid = "/'run'/'mid'";

    private static readonly (string, object) Step = ("wf_increment", 0.5);

    private static readonly (string, object)[] Calibration =
    [
        Step,
        ("NI_Scaling_Status", "unscaled"),
        ("NI_Number_Of_Scales", 3u),
        ("NI_Scale[1]_Scale_Type", "Polynomial"),
        ("NI_Scale[1]_Polynomial_Coefficients_Size", 3u),
        ("NI_Scale[1]_Polynomial_Coefficients[0]", 1.0),
        ("NI_Scale[1]_Polynomial_Coefficients[1]", 0.0),
        ("NI_Scale[1]_Polynomial_Coefficients[2]", 2.0),
        ("NI_Scale[1]_Polynomial_Input_Source", 0u),
        .. Linear(2, 10, -1),
        ("NI_Scale[2]_Linear_Input_Source", 1u),
    ];

    /// <summary>The digest is that of the bytes which NI's description of the format prints for its five segments.</summary>
    [Fact]
    public void The_worked_example_of_the_format_reads_as_its_text_says()
    {
        const string First = "/'group'/'channel1'";
        const string Second = "/'group'/'channel2'";
        const string Voltage = "/'group'/'voltage'";
        static int[] Span(int first, int last) => [.. Enumerable.Range(first, last - first + 1)];
        static int[] Repeated(int[] values, int count) => [.. Enumerable.Repeat(values, count).SelectMany(part => part)];

        var file = new TdmsWriter();
        file.Object(First, Index(3, 3), ("prop", "valid")).Object(Second, Index(3, 3)).Segment(NewList, Span(1, 6), Span(1, 6));
        file.Object(First, AsBefore, ("prop", "error")).Segment(0, Span(1, 6));
        file.Object(Voltage, Index(3, 5)).Segment(0, Span(1, 11));
        file.Object(Second, Index(3, 27)).Segment(0, Span(1, 3), Span(1, 27), Span(7, 11));
        file.Object(First, AsBefore).Object(Voltage, AsBefore).Segment(NewList, Span(1, 3), Span(7, 11));
        Assert.StartsWith("ba7c8c0bf830d02572ac79897bb561eb", Convert.ToHexStringLower(SHA256.HashData(file.Bytes)));

        int[][] channels = [Repeated(Span(1, 3), 6), [.. Repeated(Span(4, 6), 4), .. Span(1, 27)], Repeated(Span(7, 11), 3)];
        foreach (var (part, values) in channels.Index())
        {
            var record = ReadRecord(Saved(file), new() { Variables = [$"group#{part + 1}"], Step = 1 });
            Assert.Equal(values.Select(value => (double)value), record.Values.Row(0));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Segments_of_every_layout_follow_on(bool bigEndian)
    {
        var record = Read(Saved(EveryLayout(bigEndian)));
        Assert.Equal(["tip [m/s^2]", "it's mid"], record.Channels.Select(channel => channel.Label));
        Assert.Equal(Quantity.Acceleration, record.Channels[0].Quantity);
        Assert.Equal(Enumerable.Range(0, 12).Select(k => 2 + 0.5 * k), record.Times);
        Assert.Equal(Enumerable.Range(1, 12).Select(k => (double)k), record.Values.Row(0));
        Assert.Equal(-record.Values.Row(0), record.Values.Row(1));
        AssertNoted("'remark' has text");
    }

    [Theory]
    [InlineData(1u, (sbyte)-100)]
    [InlineData(2u, (short)-30_000)]
    [InlineData(3u, int.MinValue)]
    [InlineData(4u, long.MinValue)]
    [InlineData(5u, (byte)200)]
    [InlineData(6u, (ushort)60_000)]
    [InlineData(7u, uint.MaxValue)]
    [InlineData(8u, ulong.MaxValue)]
    [InlineData(9u, 0.1f)]
    [InlineData(0x19u, 0.1f)]
    [InlineData(0x1au, 0.1)]
    public void Every_type_of_real_number_is_read(uint type, object value)
    {
        var file = new TdmsWriter(bigEndian: true).Object(Tip, Index(type, 3), Step).Segment(NewList, value, value, value);
        Assert.Equal(Convert.ToDouble(value), Read(Saved(file)).Values[0, 2]);
    }

    [Theory]
    [InlineData(0u, true, new[] { 1.0, 2, 5, 6 })]
    [InlineData(0u, false, new[] { 1.0, 2, 5, 6 })]
    [InlineData(Interleaved, true, new[] { 1.0, 3, 5, 7, 9 })]
    public void Of_an_unfinished_segment_the_samples_that_all_channels_have_are_read(uint layout, bool isMarked, double[] tip)
    {
        double[] values = [.. Enumerable.Range(1, 12).Select(k => (double)k)];
        var bytes = Pair().Segment(NewList | layout, values).Bytes[..^3];
        if (isMarked)
            bytes.AsSpan(12, 8).Fill(0xff);
        Assert.Equal(tip, Read(Save("f", bytes)).Values.Row(0));
        AssertNoted("unfinished");
    }

    [Fact]
    public void A_damaged_length_does_not_turn_later_segments_into_samples()
    {
        var bytes = EveryLayout(false).Bytes;
        bytes[15] = 1;
        Assert.Contains("length of the segment at byte 0", Refusal(Save("f", bytes)));
    }

    [Fact]
    public void A_short_last_chunk_is_shared_equally_or_refused()
    {
        Assert.Equal([3, 4, 6], Read(Saved(Pair().Segment(NewList, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0))).Values.Row(1));
        Assert.Contains("do not fit", Refusal(Saved(Pair().Segment(NewList, 1.0, 2.0, 3.0, 4.0, 5.0))));
    }

    [Fact]
    public void DAQmx_buffers_are_taken_apart_and_scaled()
    {
        var record = Read(Saved(TwoCards()));
        Assert.Equal([29, 89, 189, 329], record.Values.Row(0));
        Assert.Equal([-5, -6, -7, -8], record.Values.Row(1));
        AssertNoted("no scale for 'mid'");
    }

    [Theory]
    [InlineData("unscaled", Tip, 7)]
    [InlineData("unscaled", "/'run'", 7)]
    [InlineData("scaled", Tip, 3)]
    public void A_scale_is_applied_once(string status, string owner, double value)
    {
        var file = new TdmsWriter().Object(Tip, Doubles(2), Step).Segment(NewList, 2.0, 3.0);
        file.Object(owner, NoData, [("NI_Scaling_Status", status), .. Linear(0, 2, 1)]).Segment(0);
        Assert.Equal(value, Read(Saved(file)).Values[0, 1]);
    }

    [Theory]
    [InlineData("NI_Scale[0]_Scale_Type", "Strain", "NI's scale 'Strain'")]
    [InlineData("NI_Scale[0]_Scale_Type", "Linear", "lacks NI_Scale[0]_Linear_Y_Intercept")]
    [InlineData("NI_Number_Of_Scales", 2u, "a scale that the file does not describe")]
    [InlineData("wf_xunit_string", "Hz", "a spectrum")]
    [InlineData("wf_xunit_string", "deg", "steps in 'deg'")]
    public void A_channel_that_cannot_be_read_right_is_named_and_not_read(string property, object value, string cause)
    {
        var file = new TdmsWriter().Object(Tip, Doubles(2), Step, (property, value)).Segment(NewList, 1.0, 2.0);
        Assert.Contains(cause, Refusal(Saved(file)));
        file.Object(Mid, Doubles(2), Step).Segment(NewList, 3.0, 4.0);
        Assert.Equal("mid", Read(Saved(file)).Channels.Single().Name);
        AssertNoted(cause);
    }

    [Fact]
    public void A_step_or_a_scale_that_changes_is_refused()
    {
        TdmsWriter Changing(string property) =>
            new TdmsWriter()
                .Object(Tip, Doubles(2), [Step, .. Linear(0, 1, 0)])
                .Segment(NewList, 1.0, 2.0)
                .Object(Tip, AsBefore, (property, 4.0))
                .Segment(0, 3.0, 4.0);

        Assert.Contains("scale that changes", Refusal(Saved(Changing("NI_Scale[0]_Linear_Slope"))));
        Assert.Contains("step that changes", Refusal(Saved(Changing("wf_increment"))));
        Assert.Equal([0, 2, 4, 6], Read(In("f"), new() { Step = 2 }).Times);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(60, true)]
    public void A_block_that_does_not_follow_on_is_reported(double start, bool isReported)
    {
        var file = new TdmsWriter().Object(Tip, Doubles(2), Step, ("wf_start_time", Stamp(0))).Segment(NewList, 1.0, 2.0);
        Read(Saved(file.Object(Tip, AsBefore, ("wf_start_time", Stamp(start))).Segment(0, 3.0, 4.0)));
        Assert.Equal(isReported, Notes.Exists(note => note.Contains("other start times")));
    }

    [Fact]
    public void Groups_and_channels_with_other_times_are_chosen_by_name()
    {
        var file = new TdmsWriter()
            .Object(Tip, Doubles(2), Step, ("wf_start_time", Stamp(0)))
            .Object(Mid, Doubles(2), Step, ("wf_start_time", Stamp(3)))
            .Object("/'hit'/'tip'", Doubles(2), ("wf_increment", 250.0), ("wf_xunit_string", "ms"))
            .Segment(NewList, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0);
        Assert.Contains("--var run#2 (2 samples of 'mid'); --var hit", Refusal(Saved(file)));
        Assert.Equal([3, 3.5], Read(In("f"), new() { Variables = ["run#2"] }).Times);
        Assert.Equal([0, 0.25], Read(In("f"), new() { Variables = ["hit"] }).Times);
        Assert.Equal(2, Read(In("f"), new() { Variables = ["run"], Step = 1 }).Channels.Length);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Timestamps_keep_their_fractions_of_a_microsecond(bool bigEndian)
    {
        double[] times = [0, Math.ScaleB(1, -30), Math.ScaleB(2, -30)];
        var file = new TdmsWriter(bigEndian).Object("/'run'/'when'", Index(0x44, 3)).Object(Tip, Doubles(3));
        file.Segment(NewList, Array.ConvertAll(times, time => Stamp(0.5 + time)), 5.0, 4.0, 6.0);
        Assert.Equal(times, Read(Saved(file)).Times);
    }

    [Fact]
    public void A_channel_of_times_comes_before_the_step()
    {
        var file = new TdmsWriter().Object(Tip, Doubles(3), Step).Object("/'run'/'Time'", Doubles(3), ("unit_string", "ms"));
        var record = Read(Saved(file.Segment(NewList, 5.0, 4.0, 6.0, 0.0, 125.0, 250.0)));
        Assert.Equal([0, 0.125, 0.25], record.Times);
        Assert.Equal("tip", record.Channels.Single().Name);
    }

    [Fact]
    public void A_temperature_called_T_is_not_the_time()
    {
        var file = new TdmsWriter().Object(Tip, Doubles(2), Step).Object("/'run'/'T'", Doubles(2), Step, ("unit_string", "K"));
        Assert.Equal([0, 0.5], Read(Saved(file.Segment(NewList, 5.0, 4.0, 290.0, 291.0))).Times);
    }

    [Fact]
    public void Channels_without_times_need_the_step()
    {
        Assert.Contains("--dt", Refusal(Saved(new TdmsWriter().Object(Tip, Doubles(3)).Segment(NewList, 5.0, 4.0, 6.0))));
        Assert.Equal([0, 2, 4], Read(In("f"), new() { Step = 2 }).Times);
    }

    [Fact]
    public void An_index_file_is_refused_with_the_remedy() =>
        Assert.Contains("Name the .tdms file", Refusal(Save("f", [.. "TDSh"u8, .. Pair().Segment(NewList).Bytes[4..]])));

    [Theory]
    [InlineData(11u, 2ul, "extended precision")]
    [InlineData(0x08000cu, 2ul, "complex numbers")]
    [InlineData(10u, ulong.MaxValue, "over the limit")]
    public void An_index_that_cannot_be_followed_is_refused(uint type, ulong count, string cause) =>
        AssertRefusedCheaply(cause, Saved(new TdmsWriter().Object(Tip, Index(type, count), Step).Segment(NewList, 1.0, 2.0)));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_damaged_file_gives_a_record_or_a_message(bool isDaqmx)
    {
        var path = Saved(isDaqmx ? TwoCards() : EveryLayout(false));
        Assert.InRange(Damage.Refusals(path, () => DataReader.Read([path], new())), 200, Damage.Trials);
    }

    private static (string, object)[] Linear(int scale, double slope, double intercept) =>
        [
            ($"NI_Scale[{scale}]_Scale_Type", "Linear"),
            ($"NI_Scale[{scale}]_Linear_Slope", slope),
            ($"NI_Scale[{scale}]_Linear_Y_Intercept", intercept),
        ];

    private static TdmsWriter Pair() => new TdmsWriter().Object(Tip, Doubles(2), Step).Object(Mid, Doubles(2), Step);

    /// <summary>The tip counts from 1 to 12 in doubles, and the middle from -1 to -12 in integers.</summary>
    private static TdmsWriter EveryLayout(bool bigEndian)
    {
        const string Quoted = "/'run'/'it''s mid'";
        (string, object) offset = ("wf_start_offset", 2.0);
        var file = new TdmsWriter(bigEndian).Object("/", NoData, ("name", "test")).Object("/'run'", NoData);

        // Two chunks, then a segment without metadata, then an interleaved one.
        file.Object(Tip, Doubles(2), Step, offset, ("unit_string", "m/s^2")).Object(Quoted, Index(3, 2), Step, offset);
        file.Segment(NewList, 1.0, 2.0, -1, -2, 3.0, 4.0, -3, -4);
        file.Segment(0, 5.0, 6.0, -5, -6);
        file.Segment(Interleaved, 7.0, -7, 8.0, -8);

        // The tip rests while a text of one letter joins the list, and then comes back to its old place.
        file.Object(Tip, NoData).Object("/'run'/'remark'", [28u, 0x20u, 1u, 1ul, 5ul]).Segment(0, -9, -10, "a");
        file.Object(Tip, Doubles(3)).Object(Quoted, Index(3, 1)).Segment(0, 9.0, 10.0, 11.0, -11, "b");
        return file.Object(Quoted, AsBefore).Object(Tip, Doubles(1)).Segment(NewList, -12, 12.0);
    }

    /// <summary>The first card's rows have two spare bytes before the tip.</summary>
    private static TdmsWriter TwoCards() =>
        new TdmsWriter()
            .Object(Tip, Scaler(2, 0, 2, 4, 2), Calibration)
            .Object(Mid, Scaler(2, 1, 0, 4, 2), Step)
            .Segment(NewList | Daqmx | Interleaved, new short[] { 99, 1, 99, 2, -5, -6, 99, 3, 99, 4, -7, -8 });

    private string Saved(TdmsWriter file) => Save("f", file.Bytes);
}
