using System.Text.Json.Nodes;
using LOpInf.Grains;
using LOpInf.Studies;

namespace LOpInf.Tests;

public class LoadStudyTests : LoadSweeping
{
    private const string Sine = Sines + "amplitude = 1\nfrequency = 1\n";
    private const string Timed = "[simulate]\nduration = 20\ndt = 0.02\namplitude = 1\n";
    private const string Shaken = "[model]\nfiles = 'shaker.npz'\n" + Timed;
    private const string Free = "[model]\nfiles = 'free.npz'\n" + Timed;
    private const string TimedSine = Timed + "load = 'sine'\nfrequency = 1\n";
    private const string Heated = "[model]\nfiles = 'heated.npz'\n" + TimedSine + "at = 'q1'\nmass = 1\n";
    private const string Untrained = "[data]\nsystem = 'rod'\n[fit]\nchannels = '1-8'\n" + TimedSine;

    [Theory]
    [InlineData(Sines + "amplitude = 1", "line 4: the load 'sine' needs frequency, in Hz")]
    [InlineData(Sine + "width = 1", "line 11: no load of this study uses width")]
    [InlineData(Sine + "frequncy = 1", "line 11: 'frequncy' is unknown in [simulate]. Did you mean 'frequency'?")]
    [InlineData(Sine + "[simulate.grid]\nmass = [1, 2]", "line 12: mass is also set at")]
    [InlineData(Sine + "[simulate.grid]\nlimit = [1, 2]", "line 12: limit changes no motion")]
    [InlineData(Sine + "observe = ['q1', 'q9']", "line 11: observe has 'q9', but the model has no such channel")]
    [InlineData(Sine + "[evaluate]", "line 3: [simulate] takes the place of [evaluate]")]
    [InlineData(Sine + "[fit]\nrank = 2", "line 1: [model] takes the place of [fit]")]
    [InlineData(Sines + "amplitude = 1\nfrequency = [1, 2]", "move it to [simulate.grid]")]
    [InlineData(Sines + "amplitude = 1\n[simulate.grid]\nfrequency = [1, 1]", "line 11: frequency has '1' more than once")]
    [InlineData(Sines + "amplitude = 1\n[simulate.grid]\nfrequency = [1, -1]", "frequency is '-1', but must be above zero")]
    [InlineData(Sines + "amplitude = 1\n[simulate.sample]\ncount = 4\nfrequency = [1, 25]", "line 12: frequency is 25 Hz")]
    [InlineData(Sines + "[simulate.sample]\ncount = 2000000000\nfrequency = [1, 2]\namplitude = [1, 2]", "over the limit")]
    [InlineData("[model]\nfiles = 'free.npz'", "line 1: saved models need loads")]
    [InlineData("[model]\n[simulate]\nload = 'sine'", "line 1: [model] names no model")]
    [InlineData("[model]\nfiles = 'load.csv'\n[simulate]\nload = 'sine'", "this is not a model")]
    [InlineData(Shaken, "line 3: [simulate] names no load")]
    [InlineData(Shaken + "load = 'sin'", "line 7: the load 'sin' is none of sine, sweep, half-sine, random, and there is")]
    [InlineData(Shaken + "load = 'half-sine'\nwidth = 0.03", "line 8: width is 0.03 s, which a dt of 0.02 s cannot show")]
    [InlineData(Shaken + "load = 'half-sine'\nwidth = 1\nmass = 1", "line 9: the model learned the scale of its inputs")]
    [InlineData(Shaken + "load = 'half-sine'\nwidth = 1\nat = 'a'", "line 9: at is 'a', but the model has no such input")]
    [InlineData(Shaken + "load = 'random'\nmin_frequency = 2\nmax_frequency = 1", "must be above min_frequency")]
    [InlineData(Shaken + "load = 'random'\nmax_frequency = 0.01", "narrower than 1 / duration")]
    [InlineData(Shaken + "load = 'random'\nmax_frequency = 1\nseed = 0.5", "seed is '0.5', but must be a whole number")]
    [InlineData(Shaken + "load = 'load.csv'", "line 4: load.csv: it ends at t = 1")]
    [InlineData(Free + "load = 'load.csv'\nmass = 1", "line 7: load.csv: the model has no channel 'F'")]
    [InlineData(Free + "load = 'load.csv'\nat = 'q1'", "line 7: the model was learned from free motion")]
    [InlineData(Free + "load = 'half-sine'\nwidth = 1\nmass = 1", "line 7: The model has no inputs, so the load needs at")]
    [InlineData(Heated, "the model needs a value of its parameter 'temperature'")]
    [InlineData(Heated + "temperature = 'hot'", "line 11: temperature is 'hot', but must be a number")]
    [InlineData(Heated + "[simulate.grid]\ntemperature = [30, 900]", "line 12: At temperature = 900 the model's stiffness")]
    [InlineData(Untrained + "mass = 1\nat = 'q9'", "line 12: at is 'q9', but the model has no such channel")]
    public void A_faulty_study_is_refused_before_anything_is_written(string text, string message)
    {
        SaveForce("load.csv", "F", 0.1, 11, Math.Sin);
        AssertRefused(text, message);
    }

    [Fact]
    public void A_value_outside_the_range_of_a_parameter_gets_one_warning()
    {
        Assert.Equal("", Sweep(Heated + "[simulate.grid]\ntemperature = [20, 60]", "--dry-run"));
        Assert.Matches(
            "^warning: .*line 12: at temperature = 70 the model is an extrapolation.*from 20 to 60.\r?\n$",
            Sweep(Heated + "[simulate.grid]\ntemperature = [15, 70]", "--dry-run")
        );
    }

    [Theory]
    [InlineData("strip-loads.toml", 180)]
    [InlineData("strip-million.toml", 1_000_000)]
    [InlineData("rod-cubic.toml", 5)]
    public void The_examples_pass_a_dry_run(string name, int rows) =>
        Assert.Equal(
            rows,
            (int)JsonNode.Parse(Succeed("sweep", Path.Combine(Repository, "examples", name), "--dry-run", "--json"))["rows"]
        );

    [Theory]
    [InlineData("latin-hypercube", 100)]
    [InlineData("sobol", 128)]
    public void A_stored_sample_has_one_point_in_each_slice_and_may_range_over_seeds(string design, int count)
    {
        var sample = $"[simulate.sample]\ndesign = '{design}'\ncount = {count}\nseed = [0, {count - 1}]\n";
        var text = $"{Shaken}load = 'random'\n{sample}max_frequency = [1, 2]";
        var cases = LoadCases.OfJson(new StudyReader(Folder, _ => { }).Parse("study.toml", text).Loads.Value.ToJson());
        double[] Axis(int axis) => [.. Enumerable.Range(0, count).Select(k => double.Parse(cases.ValuesAt(k)[axis].Text))];

        Assert.Equal(Enumerable.Range(0, count), Axis(0).Select(seed => (int)seed).Order());
        Assert.Equal(Enumerable.Range(0, count), Axis(1).Select(frequency => (int)((frequency - 1) * count)).Order());
        Assert.InRange(MathNet.Numerics.Statistics.Correlation.Pearson(Axis(0), Axis(1)), -0.25, 0.25);
    }

    [Fact]
    public void The_indices_of_a_sample_are_those_known_for_the_function_of_Ishigami()
    {
        const int count = 1 << 14;
        var range = $"[{10 - Math.PI}, {10 + Math.PI}]";
        var ranges = $"amplitude = {range}\nstart_frequency = {range}\nend_frequency = {range}";
        var text = $"{Sines.Replace("sine", "sweep")}[simulate.sample]\ncount = {count}\n{ranges}";
        var cases = new StudyReader(Folder, _ => { }).Parse("study.toml", text).Loads.Value;
        var maps = new ResponseMaps(Binning.ofSection(64, cases.Section));
        for (var k = 0; k < count; k++)
        {
            double[] x = [.. cases.ValuesAt(k).Select(value => double.Parse(value.Text) - 10)];
            var y = Math.Sin(x[0]) + 7 * Math.Pow(Math.Sin(x[1]), 2) + 0.1 * Math.Pow(x[2], 4) * Math.Sin(x[0]);
            maps.Add(cases.ValuesAt(k), new Observation(k + 1, y, 0, false, true));
        }

        Assert.Equal(0.3139, maps.FirstOrderIndex(0), 0.005);
        Assert.Equal(0.4424, maps.FirstOrderIndex(1), 0.005);
        Assert.Equal(0, maps.FirstOrderIndex(2), 0.005);
        Assert.All(maps.Maps, map => Assert.Equal(count, map.Cells.Sum(cell => cell.Rows)));
    }
}
