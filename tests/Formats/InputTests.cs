using LOpInf.Formats;

namespace LOpInf.Tests;

/// <summary>Reading the inputs of records, and what each channel measures.</summary>
public class InputTests : Scratch
{
    private const string Forced = "time,F [N],a [m/s^2],x [mm]\n0,1,2,3\n1,4,5,6\n2,0,8,9\n";
    private const string Free = "time,x [mm],a [m/s^2]\n0,1,2\n1,3,4\n2,5,7\n";

    [Fact]
    public void Inputs_leave_the_channels_and_a_record_without_them_is_free_motion()
    {
        List<string> notes = [];
        string[] paths = [Save("forced.csv", Forced), Save("free.csv", Free)];
        var records = DataReader.Read(paths, new() { Inputs = ["F"], Note = notes.Add });
        Assert.Equal([1, 4, 0], Operators.flat(records[0].Inputs.Values));
        Assert.Equal([2, 3, 5, 6, 8, 9], Operators.flat(records[0].Values));
        Assert.Null(records[1].Inputs);
        Assert.Equal([2, 1, 4, 3, 7, 5], Operators.flat(records[1].Values));
        Assert.Contains($"{paths[1]}: it has none of the inputs, so it is taken as free motion.", notes);
    }

    [Theory]
    [InlineData("G", Forced, Free, "it has no input 'G', nor has any other record")]
    [InlineData("*", Forced, Forced, "so no channel of motion is left")]
    [InlineData("F", "time,F,x\n0,2,1\n1,3,3\n2,OVER,4\n", Free, "Record that input again, or stop earlier with --until 1.")]
    [InlineData("F", "time,F,x\n0,2,1\n1,2,3\n2,2,4\n", "time,x\n0,1\n1,3\n2,4\n", "the input 'F' is constant")]
    [InlineData("F*", "time,F1,x\n0,2,1\n1,3,3\n", "time,F2,x\n0,2,1\n1,3,3\n", "its inputs are")]
    [InlineData("F,G", "time,F,G,x\n0,2,1,1\n1,3,4,3\n", "time,F,x\n0,2,1\n1,3,3\n", "it lacks the input 'G'")]
    public void Bad_inputs_are_refused_and_an_earlier_model_stays(string inputs, string first, string second, string message)
    {
        var earlier = Save("model.npz", "earlier");
        var outcome = Lopinf("fit", Save("1.csv", first), Save("2.csv", second), "--inputs", inputs, "--out", Folder);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Errors);
        Assert.Equal("earlier", File.ReadAllText(earlier));
    }

    [SkippableFact]
    public void A_variable_of_its_own_can_be_the_input()
    {
        NumPy("np.savez('run.npz', t=np.arange(4.0), u=[1.0, 0, 2, 5], y=np.arange(8.0).reshape(4, 2) ** 2)");
        var record = ReadRecord(In("run.npz"), new() { Inputs = ["u"] });
        Assert.Equal([1, 0, 2, 5], Operators.flat(record.Inputs.Values));
        Assert.Equal([0, 1, 4, 9, 16, 25, 36, 49], Operators.flat(record.Values));
    }

    [Theory]
    [InlineData("m/s^2", 2)]
    [InlineData("mm/s²", 2)]
    [InlineData("g", 2)]
    [InlineData("m/s", 1)]
    [InlineData("mm", 0)]
    [InlineData("V", 0)]
    public void A_unit_gives_its_own_channel_a_quantity_unless_that_is_overruled(string unit, int order)
    {
        var path = Save("data.csv", $"time,x [m],y [{unit}]\n0,1,2\n1,3,4\n");
        Assert.Equal([0, order], ReadRecord(path).Channels.Select(channel => (int)channel.Quantity));
        var overruled = ReadRecord(path, new() { Quantity = Quantity.Velocity });
        Assert.All(overruled.Channels, channel => Assert.Equal(Quantity.Velocity, channel.Quantity));
    }

    [Fact]
    public void A_store_keeps_inputs_and_quantities()
    {
        var records = DataReader.Read([Save("forced.csv", Forced), Save("free.csv", Free)], new() { Inputs = ["F"] });
        using (var stream = File.Create(In("records.zip")))
            RecordFile.Write(stream, records);
        var stored = RecordFile.Read(new MemoryStream(File.ReadAllBytes(In("records.zip"))));
        Assert.Equal("F [N]", stored[0].Inputs.Channels.Single().Label);
        Assert.Equal([1, 4, 0], Operators.flat(stored[0].Inputs.Values));
        Assert.Null(stored[1].Inputs);
        Assert.Equal([Quantity.Acceleration, Quantity.Displacement], stored[1].Channels.Select(channel => channel.Quantity));
    }

    [Fact]
    public void Convert_keeps_the_inputs_as_columns()
    {
        Succeed("convert", Save("forced.csv", Forced), In("out.mat"), "--inputs", "F", "--channels", "x");
        var record = ReadRecord(In("out.mat"));
        Assert.Equal(["x [mm]", "F [N]"], record.Channels.Select(channel => channel.Label));
        Assert.Equal([3, 1, 6, 4, 9, 0], Operators.flat(record.Values));
    }
}
