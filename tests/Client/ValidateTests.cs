using System.Text.Json.Nodes;
using LOpInf.Formats;

namespace LOpInf.Tests;

public class ValidateTests : Scratch
{
    private static readonly double[] Times = Make.Times(1200, 0.05);

    [Fact]
    public void A_forced_record_is_scored_by_record_and_channel()
    {
        // The second record's vibrometer has a hum after the opening, which the model cannot know.
        var truth = WholeEquation.Solve(Times);
        var hum = Make.RecordOf(Times, t => [0, t > 5 ? 0.05 * Math.Sin(17 * t) : 0, 0]).Values;
        var hummed = truth.WithValues(truth.Values + hum);
        string[] files = [Save("true.csv", RecordInputs.AsColumns(truth)), Save("hum.csv", RecordInputs.AsColumns(hummed))];
        var printed = Succeed(["validate", Saved(WholeEquation.Model()), .. files, "--out", In("out"), "--json"]);
        Assert.Equal(printed, File.ReadAllText(In("out/summary.json")));

        var summary = JsonNode.Parse(printed)!;
        double Motion(Record record) => WholeEquation.Model().Outputs.Motion(record.Values).FrobeniusNorm();
        Assert.InRange((double)summary["records"]![0]!["error"]!, 0, 3e-3);
        Assert.Equal(hum.FrobeniusNorm() / Motion(hummed), (double)summary["records"]![1]!["error"]!, 1e-3);
        Assert.Equal(hum.FrobeniusNorm() / double.Hypot(Motion(truth), Motion(hummed)), (double)summary["error"]!, 1e-3);
        var channels = summary["records"]![1]!["channels"]!;
        Assert.Equal(hum.FrobeniusNorm() / Math.Sqrt(Times.Length), (double)channels[1]!["rms_error"]!, 3e-4);
        Assert.InRange((double)channels[0]!["error"]!, 0, 3e-3);
        Assert.Contains("Spectrum of laser", File.ReadAllText(In("out/report.html")));
    }

    [Fact]
    public void Free_and_forced_records_are_scored_together()
    {
        // From rest, q'' + q = 3 sin 2t gives q = 2 sin t - sin 2t.
        var model = Make.ModelOf(Make.Oscillator(1).WithInputs([1]));
        var driven = Model.Of(model.Dynamics, [new("q2", "")], model.Outputs, model.Range, model.Provenance);
        var forced = Save("forced.csv", Make.RecordOf(Times, t => [2 * Math.Sin(t) - Math.Sin(2 * t), 3 * Math.Sin(2 * t)]));
        var free = Save("free.csv", Make.RecordOf(Times, t => [Math.Cos(t)]));
        var outcome = Lopinf("validate", Saved(driven), forced, free, "--json", "--out", In("out"));
        Assert.Contains("free.csv: it has none of the inputs", outcome.Errors);
        Assert.InRange((double)JsonNode.Parse(outcome.Output)!["error"]!, 0, 1e-3);
        Assert.Contains("Phase of q1 over q2", File.ReadAllText(In("out/report.html")));
    }

    [Fact]
    public void A_record_that_diverges_fails_the_run_but_not_the_other_records()
    {
        var softening = Saved(Make.ModelOf(Make.Oscillator(1, 0, Make.Cubic(-1))));
        var small = Save("small.csv", Make.RecordOf(Times, t => [1e-3 * Math.Cos(t)]));
        var large = Save("large.csv", Make.RecordOf(Times, t => [30 * Math.Cos(t)]));
        var outcome = Lopinf("validate", softening, large, small, "--json");
        Assert.Equal(1, outcome.Status);
        Assert.Contains("large.csv: The model does not converge", outcome.Errors);
        var summary = JsonNode.Parse(outcome.Output)!;
        Assert.Null(summary["error"]);
        Assert.Null(summary["records"]![0]!["error"]);
        Assert.InRange((double)summary["records"]![1]!["error"]!, 0, 1e-3);
    }

    [Theory]
    [InlineData("still", "nothing moves")]
    [InlineData("other channels", "it lacks 'q1'")]
    [InlineData("inputs", "has no inputs")]
    public void Bad_data_is_refused_and_nothing_is_written(string kind, string expected)
    {
        var three = Make.RecordOf(Times, t => [kind == "still" ? 2 : Math.Cos(t), Math.Sin(t), Math.Sin(2 * t)]);
        var data = Save("data.csv", kind == "other channels" ? three.Select([1, 2]) : three);
        string[] options = kind == "inputs" ? ["--inputs", "q3"] : [];
        var outcome = Lopinf(["validate", Saved(Make.ModelOf(Make.Oscillator(1))), data, "--out", In("out"), .. options]);
        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(expected, outcome.Errors);
        Assert.False(Directory.Exists(In("out")));
    }

    private string Saved(Model model)
    {
        using var file = File.Create(In("model.npz"));
        ModelFile.Write(file, model);
        return In("model.npz");
    }
}
