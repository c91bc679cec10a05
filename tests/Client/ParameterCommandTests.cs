using System.Text.Json.Nodes;
using LOpInf.Formats;

namespace LOpInf.Tests;

public class ParameterCommandTests : Scratch
{
    private readonly string model;
    private readonly string warm;

    public ParameterCommandTests()
    {
        model = Heated.Model().Save(In("model.npz"));
        warm = Save("warm.csv", Heated.Motion(50));
    }

    [Fact]
    public void A_fit_reports_its_parameters_and_gives_a_model_with_a_band()
    {
        var files = new[] { 20, 40, 60 }.Select(t => Save($"{t}.csv", Heated.Motion(t).WithNoise(0.005, t)));
        Succeed(["fit", .. files, "--parameter", "temperature=20,40,60", "--terms", "cubic", "--out", In("fit")]);
        var summary = JsonNode.Parse(File.ReadAllText(In("fit/summary.json")))!;
        var mode = summary["modes"]![0]!;
        Assert.Equal(40, (double)summary["left_out"]!["parameters"]!["temperature"]!);
        Assert.Equal(60, (double)summary["records"]![2]!["parameters"]!["temperature"]!);
        Assert.InRange((double)mode["frequency_hz_half_width"]!, 1e-6, 1e-3);
        Assert.Equal(2 / Math.Tau, (double)mode["frequency_hz"]!, 2 * (double)mode["frequency_hz_half_width"]!);
        var page = File.ReadAllText(In("fit/report.html"));
        Assert.Contains("Frequency of mode 1 against temperature", page);
        Assert.Contains("\"stroke\":\"band\"", page);

        string[] options = ["--parameter", "temperature=50", "--start", warm, "--duration", "49.9", "--channels", "q2"];
        Succeed(["predict", In("fit"), .. options, "--out", In("out.csv"), "--uncertainty", In("band.npz")]);
        var predicted = ReadRecord(In("out.csv"));
        var band = ReadRecord(In("band.npz"));
        var errors = predicted.Values.Row(0) - Heated.Motion(50).Values.Row(1);
        Assert.Equal(predicted.Channels, band.Channels);
        Assert.InRange(errors.Zip(band.Values.Row(0)).Count(pair => Math.Abs(pair.First) <= pair.Second), 450, 500);
        Assert.InRange(band.Values.Row(0).Maximum(), 0, 0.01);
    }

    [Fact]
    public void Validate_takes_a_value_for_each_record_and_warns_outside_the_range()
    {
        var hot = Save("hot.csv", Heated.Motion(70));
        var outcome = Lopinf("validate", model, warm, hot, "--parameter", "temperature=50,70", "--json");
        Assert.InRange((double)JsonNode.Parse(outcome.Output)!["error"]!, 0, 1e-3);
        Assert.Contains("At temperature = 70 the model is an extrapolation", outcome.Errors);
        Assert.DoesNotContain("temperature = 50", outcome.Errors);
    }

    [Fact]
    public void Response_takes_the_value_and_gives_its_backbone_an_interval()
    {
        var summary = JsonNode.Parse(Succeed("response", model, "--parameter", "temperature=30", "--out", In("out"), "--json"))!;
        var omega = Math.Sqrt(Heated.Stiffness(30));
        Assert.Equal(omega / Math.Tau, double.Parse(File.ReadLines(In("out/backbone.csv")).ElementAt(1).Split(',')[0]), 1e-4);
        Assert.Equal(1.645 * 0.01 / (2 * omega) / Math.Tau, (double)summary["backbone_half_widths_hz"]![0]!, 1e-5);
    }

    [SkippableFact]
    public void An_export_is_the_model_at_the_value()
    {
        Succeed("export", model, "--to", "python", "--parameter", "temperature=50", "--out", Folder);
        var miss = NumPy(
            """
            import model
            truth = np.loadtxt("warm.csv", delimiter=",", skiprows=1)[:100, 1:]
            print(abs(model.simulate(truth[0], [0, 0], 0.1, 99) - truth).max())
            """
        );
        Assert.InRange(double.Parse(miss), 0, 1e-3);
    }

    [Theory]
    [InlineData("t=20,40", "has 2 value(s), but there are 3 record(s)")]
    [InlineData("t=20,,60", "lacks a value of 't'")]
    [InlineData("t=20,20,20", "only the value 20")]
    [InlineData("t=1,2,3 --parameter t=1,2,4", "'t' is given 2 times")]
    [InlineData("20,40,60", "needs a name")]
    [InlineData("t=1,2,nan", "finite number")]
    [InlineData("t=1,2,hot", "'hot'")]
    [InlineData("*/=1,2,3", "letters, digits and underscores")]
    [InlineData("a=1,2,3 --parameter b=2,4,6", "change together")]
    [InlineData("t=1,2,3 --method lopinf", "learns no parameters")]
    public void A_fit_refuses_bad_values_before_it_runs(string options, string cause)
    {
        var outcome = Lopinf(["fit", warm, warm, warm, "--out", In("fit"), "--parameter", .. options.Split(' ')]);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, outcome.Errors);
        Assert.False(File.Exists(In("fit/model.npz")));
    }

    [Theory]
    [InlineData("", "as in --parameter temperature=40")]
    [InlineData("--parameter heat=50", "no parameter 'heat'")]
    [InlineData("--parameter temperature=30,50", "takes one here")]
    [InlineData("--parameter temperature=30 --parameter temperature=50", "given 2 times")]
    [InlineData("--parameter temperature=250", "no longer positive")]
    [InlineData("--parameter temperature=-1e300", "says nothing")]
    [InlineData("--parameter temperature=50 --uncertainty band.txt", "no format")]
    public void A_prediction_refuses_bad_values_and_writes_nothing(string options, string cause)
    {
        var words = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var outcome = Lopinf(["predict", model, "--start", warm, "--duration", 1, "--out", In("out.csv"), .. words]);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, outcome.Errors);
        Assert.False(File.Exists(In("out.csv")));
    }

    [Fact]
    public void A_model_without_parameters_or_uncertainty_says_so()
    {
        var plain = Heated.Model().WithCoefficients(Heated.Model().Coefficients).Save(In("plain.npz"));
        object[] predict = ["predict", plain, "--start", warm, "--duration", 1, "--out", In("out.csv")];
        Assert.Contains("has no parameters", Lopinf([.. predict, "--parameter", "temperature=40"]).Errors);
        Assert.Contains("Fit it again", Lopinf([.. predict, "--uncertainty", In("band.csv")]).Errors);
        Assert.Contains("its own file", Lopinf([.. predict, "--uncertainty", In("out.csv")]).Errors);
    }

    [Fact]
    public void The_stored_file_with_parameters_opens_whole_and_is_written_alike()
    {
        var stored = ModelFile.Read(Path.Combine(Repository, "tests/Fixtures/model-v2-parameters.npz"));
        Assert.Equal(File.ReadAllBytes(model), File.ReadAllBytes(stored.Save(In("again.npz"))));

        var set = stored.At(Heated.At(50));
        Assert.Equal(Heated.Stiffness(50), set.Dynamics.Stiffness[0, 0], 1e-12);
        Assert.Equal(Heated.Stiffness(50) + 0.01 * Uncertainty.Contraction, set.Samples.Single().Dynamics.Stiffness[0, 0], 1e-12);
        Assert.Equal([0.005, 0.005], set.Uncertainty.Value.OwnErrors);
    }

    [Fact]
    public void Damage_to_such_a_file_is_refused_or_changes_nothing()
    {
        var refusals = Damage.Refusals(model, () =>
            Assert.Equal(Heated.Stiffness(50), ModelFile.Read(model).At(Heated.At(50)).Dynamics.Stiffness[0, 0], 1e-12)
        );
        Assert.InRange(refusals, Damage.Trials / 2, Damage.Trials);
    }

    [Fact]
    public void The_library_takes_values_from_recordings_or_from_its_caller()
    {
        Recording Read(double t) => Recording.Read(Save($"{t}.csv", Heated.Motion(t)))[0];
        Recording[] recordings = [Read(20).At("temperature", 20), Read(60).At("temperature", 60)];
        var fitted = FittedModel.Fit(recordings, new() { Terms = ["cubic"] });
        Assert.Equal((20, 60), fitted.Model.Parameters["temperature"]);
        Assert.Equal(double.NaN, fitted.LeftOutError);

        var truth = Read(50);
        var predicted = fitted.Model.Predict(truth.At("temperature", 50), 49.9);
        Assert.InRange(Make.RelativeError(truth.Channel("q1"), predicted.Channel("q1")), 0, 2e-3);
        Assert.InRange(predicted.Uncertainty().Channel("q1").Max(), 1e-9, 0.02);

        var set = fitted.Model.At(new Dictionary<string, double> { ["temperature"] = 50 });
        Assert.Equal(predicted.Channel("q1"), set.Predict(truth, 49.9).Channel("q1"));
        Assert.InRange(set.FrequencyHalfWidths.Single(), 1e-12, 1e-3);
        Assert.Contains("'temperature'", Assert.Throws<ArgumentException>(() => fitted.Model.Predict(truth, 1)).Message);
        Assert.Throws<ArgumentException>(() => fitted.Model.Simulate([0, 0], [0, 0], 0.1, 5));
        Assert.Throws<InvalidOperationException>(truth.Uncertainty);
    }
}
