using System.Text;
using LOpInf.Formats;

namespace LOpInf.Tests;

public class DataReaderTests : Scratch
{
    private const string Plain = "time,left,right\n0,1.5,-2\n0.5,2.5,-3\n1,3.5,-4\n1.5,4.5,-5\n";
    private static readonly double[] Values = [1.5, -2, 2.5, -3, 3.5, -4, 4.5, -5];

    [Theory]
    [InlineData(Plain, "utf-8")]
    [InlineData(Plain, "utf-16")]
    [InlineData("Zeit;left;right\r\n0;1,5;-2\r\n0,5;2,5;-3\r\n1;3,5;-4\r\n1,5;4,5;-5\r\n;;\r\n", "latin1")]
    [InlineData("Run 7\n\nt,left,right,\nms,mm,mm,\n0,1.5,-2,\n500,2.5,-3,\n1000,3.5,-4,\n1500,4.5,-5,\n", "utf-8")]
    [InlineData("# t left [mm] right [mm]\n 0  1.5D0 -2\n .5 2.5D0 -3\n 1  3.5D0 -4\n 1.5 0.45D+1 -5", "utf-8")]
    [InlineData(",\"left\",time,right\n0,\"1.5\",0,-2\n1,2.5,0.5,-3\n2,3.5,1,-4\n3,4.5,1.5,-5\n", "utf-8")]
    [InlineData("time,left,right,remark\n,m,m/s,\n0,1.5,-2,ok\n0.5,2.5,-3,\n1,3.5,-4,ok\n1.5,4.5,-5,ok\n", "utf-8")]
    [InlineData(
        "stamp;left;right\r2024-02-29T23:59:59+01:00;1,5;-2\r2024-02-29T22:59:59,5Z;2,5;-3\r2024-03-01T00:00:00+01:00;3,5;-4\r2024-03-01T00:00:00,5+01:00;4,5;-5",
        "utf-16BE"
    )]
    [InlineData(
        "Date Time left right\n1/2/24 23:59:59.0 1.5 -2\n1/2/24 23:59:59.5 2.5 -3\n2/2/24 00:00:00.0 3.5 -4\n2/2/24 00:00:00.5 +4.5 \u22125\n",
        "utf-8"
    )]
    [InlineData("Time(µs)\tleft\tright\n0\t1.5\t-2.\n5e5\t2.5\t-3.\n1e6\t3.5\t-4.\n15e5\t4.5\t-5.\n", "latin1")]
    public void A_table_reads_the_same_however_it_was_saved(string text, string encoding)
    {
        var record = ReadRecord(Save("table.txt", text, Encoding.GetEncoding(encoding)));
        Assert.Equal(["left", "right"], record.Channels.Select(channel => channel.Name));
        Assert.Equal([0, 0.5, 1, 1.5], record.Times);
        Assert.Equal(Values, Operators.flat(record.Values));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("time,left\n", "no samples")]
    [InlineData(
        "time,left\n0,1\n1,OVERLOAD\n2,3\n",
        "line 3: 'OVERLOAD' in column 'left' is not a number. Drop that column with --channels, or stop earlier with --until 0."
    )]
    [InlineData("time,left,right\n#DIV/0!,1,2\n1,2,3\n2,3,4\n", "line 2: '#DIV/0!'")]
    [InlineData("time,left\n0,NaN\n1,2\n2,3\n", "line 2: 'NaN'")]
    [InlineData("time,left\n0,1\n1,2\n2,\n", "line 4: the cell in column 'left' is empty")]
    [InlineData("f [Hz],left\n1,1\n2,2\n3,1\n", "not a time history")]
    [InlineData("time,left,right\n0,1,2\n1,2\n2,3,4\n", "line 3: it has 2 cells")]
    [InlineData("time,left\n0,1\n1,2\n1,3\n", "line 4: the time goes from 1 to 1")]
    [InlineData("left,right\n3,1\n1,2\n2,3\n", "--dt")]
    public void A_bad_table_is_refused_with_the_place_and_the_cause(string text, string expected) =>
        Assert.Contains(expected, Assert.ThrowsAny<InputException>(() => ReadRecord(Save("bad.csv", text))).Message);

    [Fact]
    public void The_remedies_for_a_bad_cell_work()
    {
        var path = Save("run.csv", Plain.Replace("3.5", "OVERLOAD"));
        Assert.Equal([1.5, -2, 2.5, -3], Operators.flat(ReadRecord(path, new() { Until = 0.5 }).Values));
        Assert.Equal([-3, -4, -5], Operators.flat(ReadRecord(path, new() { Channels = ["r*"], From = 0.5 }).Values));
    }

    [Fact]
    public void Trials_in_one_file_stay_apart_and_files_are_matched_by_channel_name()
    {
        string[] paths = [Save("a.csv", Plain + "0,7,8\n0.5,9,10\n"), Save("b.csv", "time,right,left\n0,1,2\n1,3,4\n")];
        var records = DataReader.Read(paths, new() { Records = ["2-3"] });
        Assert.Equal(
            [
                [7, 8, 9, 10],
                [2, 1, 4, 3],
            ],
            records.Select(record => Operators.flat(record.Values))
        );
    }

    [Fact]
    public void Stamps_summed_in_single_precision_are_the_step_that_was_summed()
    {
        var stamps = new float[4096];
        for (var k = 1; k < stamps.Length; k++)
            stamps[k] = stamps[k - 1] + 1 / 1280f;
        Assert.True(stamps[^1] * 1280 - 4095 > 0.1);

        var record = ReadRecord(Save("a.csv", "t,x\n" + string.Concat(stamps.Select(t => $"{(double)t:R},1\n"))));
        Assert.True(record.IsEven);
        Assert.Equal(1 / 1280.0, record.Step, 1e-10);
    }

    [Fact]
    public void Stamps_rounded_in_print_are_an_even_step_and_jitter_is_not()
    {
        var random = new Random(0);
        Assert.True(
            ReadRecord(Save("a.csv", "t,x\n" + string.Concat(Make.Times(500, 1 / 12800.0).Select(t => $"{t:F5},1\n")))).IsEven
        );
        Assert.False(
            ReadRecord(
                Save("b.csv", "t,x\n" + string.Concat(Make.Times(500, 1).Select(t => $"{t + 0.2 * random.NextDouble():F5},1\n")))
            ).IsEven
        );
    }

    [Theory]
    [InlineData("record.csv")]
    [InlineData("record.npy")]
    [InlineData("record.npz")]
    [InlineData("record.mat")]
    public void What_is_written_reads_back_to_the_last_bit(string name)
    {
        var random = new Random(0);
        var record = Make.RecordOf(Make.Times(30, 0.125), _ => random.Normal(40, 1e-7));
        var back = ReadRecord(Save(name, record));
        Assert.Equal(record.Times, back.Times);
        Assert.Equal(record.Values, back.Values);
    }

    [Theory]
    [InlineData("square.npz")]
    [InlineData("square.mat")]
    public void As_many_samples_as_channels_read_back_too(string name)
    {
        var record = Make.RecordOf(Make.Times(3, 0.5), t => [t * t, 1 - t, 7]);
        Assert.Equal(record.Values, ReadRecord(Save(name, record)).Values);
    }

    [Theory]
    [InlineData("slow.csv")]
    [InlineData("slow.npz")]
    [InlineData("slow.mat")]
    public void Whole_seconds_that_we_wrote_read_back_without_an_option(string name)
    {
        var record = Make.RecordOf(Make.Times(30, 5), t => [Math.Sin(0.1 * t)]);
        Assert.Equal(record.Times, ReadRecord(Save(name, record)).Times);
    }

    [Fact]
    public void A_few_uneven_times_are_not_taken_for_rounded_ones() =>
        Assert.Equal([0.2, 0.4, 0.7, 1], ReadRecord(Save("corners.csv", "t,F\n0.2,0\n0.4,5\n0.7,5\n1,0\n")).Times);

    [Fact]
    public void A_name_never_becomes_a_formula_and_survives_the_trip()
    {
        Channel[] channels = [new("=SUM(A1,\"x\")", "mm"), new("-x", "")];
        var path = Save("names.csv", new Record("test", channels, [0, 1, 2], Operators.columns(2, Values[..6])));
        Assert.Equal("time,\"'=SUM(A1,\"\"x\"\") [mm]\",'-x", File.ReadLines(path).First());
        Assert.Equal(channels, ReadRecord(path).Channels);
    }

    [SkippableFact]
    public void NumPy_reads_our_arrays_and_we_read_its()
    {
        Save("ours.npy", ReadRecord(Save("plain.csv", Plain)));
        Assert.Equal(
            "[0.5, 2.5, -3.0]",
            NumPy(
                """
                x = np.load('ours.npy')
                print(x[1].tolist())
                x = -x[:, 1:]
                np.save('a.npy', x.T.astype('>f4')); np.save('b.npy', np.asfortranarray(x)); np.save('c.npy', np.asfortranarray([x, x]))
                np.save('pickle.npy', np.array([{}], object)); np.save('complex.npy', x * 1j)
                """
            )
        );
        var records = DataReader.Read([In("a.npy"), In("b.npy"), In("c.npy")], new() { Step = 0.5 });
        Assert.Equal([Values, Values, Values, Values], records.Select(record => Operators.flat(-record.Values)));
        Assert.All(["pickle.npy", "complex.npy"], name =>
            Assert.Contains("not a time history", Assert.Throws<InputException>(() => ReadRecord(In(name))).Message)
        );
    }

    [Theory]
    [InlineData(1, 1e-3)]
    [InlineData(20, 0.03)]
    public void A_short_dropout_is_bridged_and_counted(int length, double tolerance)
    {
        var (random, notes) = (new Random(0), new List<string>());
        double[] exact = [.. Enumerable.Range(0, 600).Select(k => 3 + Math.Exp(-0.002 * k) * Math.Sin(0.25 * k))];
        string Cell(int k) =>
            k % 200 - 90 is >= 0 and var into && into < length
                ? (k < 200 ? "" : "NaN")
                : $"{exact[k] + random.Normal(1, 1e-4)[0]}";
        var record = ReadRecord(
            Save("camera.csv", "t [s],x\n" + string.Concat(exact.Select((_, k) => $"{k},{Cell(k)}\n"))),
            new() { Note = notes.Add }
        );
        Assert.InRange(exact.Zip(Operators.flat(record.Values), (a, b) => Math.Abs(a - b)).Max(), 0, tolerance);
        Assert.Contains($"{3 * length} missing value(s) in 3 dropout(s)", Assert.Single(notes));
    }

    [Fact]
    public void The_locale_changes_nothing()
    {
        using var convert = new Running(
            Running.Executable,
            ["convert", Save("in.csv", Plain), In("out.csv"), "--from", 0.5],
            ("LC_ALL", "de_DE.UTF-8"),
            ("LANG", "de_DE.UTF-8")
        );
        convert.Ends(0).Hear("from t = 0.5 to 1.5");
        Assert.Equal(Plain.Replace("0,1.5,-2\n", ""), File.ReadAllText(In("out.csv")));
    }

    [Fact]
    public void Inspect_finds_the_offset_the_noise_the_frequencies_and_the_gap()
    {
        var random = new Random(0);
        double[] times = [.. Make.Times(4000, 1e-3).Where(t => t is < 1.0005 or > 1.0095)];
        var path = Save(
            "run.csv",
            Make.RecordOf(times, t =>
                [5 + Math.Sin(2 * Math.PI * 12 * t) + 0.3 * Math.Sin(2 * Math.PI * 41.3 * t) + random.Normal(1, 0.02)[0]]
            )
        );
        var record = System.Text.Json.Nodes.JsonNode.Parse(Succeed("inspect", path, "--json"))!["records"]![0]!;
        var channel = record["channels"]![0]!;
        Assert.Equal(1.01, (double)record["gaps"]!.AsArray().Single()!["to"]!, 1e-9);
        Assert.Equal(5, (double)channel["offset"]!, 0.01);
        Assert.Equal(0.02, (double)channel["noise"]!, 0.002);
        Assert.Equal([12, 41.3], channel["frequencies_hz"]!.AsArray().Select(frequency => Math.Round((double)frequency!, 1)));
    }
}
