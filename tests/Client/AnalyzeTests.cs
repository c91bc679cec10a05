using System.Text.Json.Nodes;

namespace LOpInf.Tests;

public class AnalyzeTests : Scratch
{
    [Fact]
    public void The_shaker_example_shows_its_modes_and_stiffens_with_level()
    {
        string[] files = Directory.GetFiles(Path.Combine(Repository, "examples"), "shaker-*.csv");
        var levels = JsonNode.Parse(Succeed(["analyze", .. files, "--inputs", "force", "--out", Folder, "--json"]))!["levels"]!;
        double[] Resonances(int level) => [.. levels[level]!["resonances_hz"]!.AsArray().Select(hertz => (double)hertz!)];
        Assert.Equal(4, (double)levels[1]!["inputs"]![0]!["rms"]!, 0.1);
        Assert.Equal([18, 72, 162], Resonances(0));
        Assert.InRange(Resonances(1)[0], 18.5, 21);
        Assert.StartsWith("level,channel,input,frequency_hz", File.ReadLines(In("frequency-response.csv")).First());
    }

    [SkippableFact]
    public void A_measured_blow_shows_the_frequencies_of_its_ring_down()
    {
        var file = Shared("datasets/hammer/case1.mat");
        string[] options = ["--var", "Time_chan_2", "--inputs", "Time_chan_1", "--time", "Time_domain"];
        var level = JsonNode.Parse(Succeed(["analyze", file, .. options, "--out", Folder, "--json"]))!["levels"]![0]!;
        var found = level["resonances_hz"]!.AsArray().Select(hertz => (double)hertz!);
        Assert.Equal([33.8, 212.1, 579.0], found, (expected, actual) => Math.Abs(expected - actual) < 0.4);
    }
}
