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
    [InlineData("time,left\n0,1\n1,OVERLOAD\n2,3\n", "line 3: 'OVERLOAD' in column 'left' is not a number. Drop that column with --channels, or stop earlier with --until 0.")]
    [InlineData("time,left,right\n#DIV/0!,1,2\n1,2,3\n2,3,4\n", "line 2: '#DIV/0!'")]
    [InlineData("time,left\n0,NaN\n1,2\n2,3\n", "line 2: 'NaN'")]
    [InlineData("time,left\n0,1\n1,\n2,3\n", "line 3: the cell in column 'left' is empty")]
    [InlineData("time,left,right\n0,1,2\n1,2\n2,3,4\n", "line 3: it has 2 cells")]
    [InlineData("time,left\n0,1\n1,2\n1,3\n", "line 4: the time goes from 1 to 1")]
    [InlineData("left,right\n3,1\n1,2\n2,3\n", "--dt")]
    public void A_bad_table_is_refused_with_the_place_and_the_cause(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => ReadRecord(Save("bad.csv", text))).Message);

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
        Assert.Equal([[7, 8, 9, 10], [2, 1, 4, 3]], records.Select(record => Operators.flat(record.Values)));
    }

    [Fact]
    public void Stamps_rounded_in_print_are_an_even_step_and_jitter_is_not()
    {
        var random = new Random(0);
        Assert.True(ReadRecord(Save("a.csv", "t,x\n" + string.Concat(Make.Times(500, 1 / 12800.0).Select(t => $"{t:F5},1\n")))).IsEven);
        Assert.False(ReadRecord(Save("b.csv", "t,x\n" + string.Concat(Make.Times(500, 1).Select(t => $"{t + 0.2 * random.NextDouble():F5},1\n")))).IsEven);
    }

    [Theory]
    [InlineData("record.csv")]
    [InlineData("record.npy")]
    public void What_is_written_reads_back_to_the_last_bit(string name)
    {
        var random = new Random(0);
        var record = Make.RecordOf(Make.Times(30, 0.125), _ => random.Normal(40, 1e-7));
        var back = ReadRecord(Save(name, record));
        Assert.Equal(record.Times, back.Times);
        Assert.Equal(record.Values, back.Values);
    }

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
        Assert.Equal("[0.5, 2.5, -3.0]", NumPy("""
            x = np.load('ours.npy')
            print(x[1].tolist())
            x = -x[:, 1:]
            np.save('a.npy', x.T.astype('>f4')); np.save('b.npy', np.asfortranarray(x)); np.save('c.npy', np.asfortranarray([x, x]))
            np.save('pickle.npy', np.array([{}], object)); np.save('complex.npy', x * 1j)
            """));
        var records = DataReader.Read([In("a.npy"), In("b.npy"), In("c.npy")], new() { Step = 0.5 });
        Assert.Equal([Values, Values, Values, Values], records.Select(record => Operators.flat(-record.Values)));
        Assert.All(["pickle.npy", "complex.npy"], name => Assert.Contains("not real numbers", Assert.Throws<InputException>(() => ReadRecord(In(name))).Message));
    }

    [Theory]
    [InlineData("record.csv")]
    [InlineData("record.npy")]
    public void A_damaged_file_gives_a_record_or_a_message(string name)
    {
        var path = Save(name, ReadRecord(Save("plain.csv", Plain)));
        Assert.InRange(Damage.Refusals(path, () => DataReader.Read([path], new())), 100, Damage.Trials);
    }
}
