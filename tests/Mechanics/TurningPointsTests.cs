using System.Text.Json.Nodes;
using LOpInf.Formats;

namespace LOpInf.Tests;

public class TurningPointsTests : Scratch
{
    [Fact]
    public void Response_lists_the_folds_of_a_Duffing_oscillator_where_its_known_curve_has_them()
    {
        const double damping = 0.02;
        const double cubic = 0.1;
        const double force = 0.025;
        var free = Make.ModelOf(Make.Oscillator(1, damping, Make.Cubic(cubic)));
        var model = Model.Of(free.Dynamics.WithInputs([1]), [new("F", "N")], free.Outputs, free.Range, free.Provenance);
        using (var file = File.Create(In("model.npz")))
            ModelFile.Write(file, model);
        var printed = Succeed("response", Folder, "--force", $"0.001,{force}", "--range", "0.15,0.18", "--out", In("out"));
        var levels = JsonNode.Parse(File.ReadAllText(In("out/summary.json")))!["levels"]!;

        // The side of the curve above the backbone, by one harmonic. The third raises its tip by 3e-5 Hz.
        double Hertz(double amplitude)
        {
            var middle = 1 + 0.75 * cubic * amplitude * amplitude - damping * damping / 2;
            var root = Math.Pow(force / amplitude, 2) - damping * damping * (middle + damping * damping / 4);
            return Math.Sqrt(middle + Math.Sqrt(root)) / Math.Tau;
        }

        var folds = levels[1]!["folds"]!.AsArray();
        var known = Enumerable.Range(0, 100_000).Select(k => Hertz(0.5 + 1e-5 * k)).Where(double.IsFinite).ToArray();
        Assert.Equal(["down", "up"], folds.Select(fold => (string?)fold!["sweep"]));
        Assert.Equal(known.Min(), (double)folds[0]!["frequency_hz"]!, 1e-5);
        Assert.Equal(known.Max(), (double)folds[1]!["frequency_hz"]!, 4e-5);
        Assert.Contains($"{(double)folds[1]!["frequency_hz"]!:G5}", printed);
        Assert.Empty(levels[0]!["folds"]!.AsArray());
        Assert.Equal(0.001 / damping, (double)Assert.Single(levels[0]!["peaks"]!.AsArray())!["amplitude"]!, 1e-5);

        // A range that ends between the folds cuts off the peak, and still holds the lower branch.
        var range = $"0.15,{(known.Min() + known.Max()) / 2}";
        var cut = JsonNode.Parse(Succeed("response", Folder, "--force", force, "--range", range, "-o", Folder, "--json"));
        var fold = Assert.Single(cut!["levels"]![0]!["folds"]!.AsArray())!;
        Assert.Equal("down", (string?)fold["sweep"]);
        Assert.Equal(known.Min(), (double)fold["frequency_hz"]!, 1e-5);
    }

    [Fact]
    public void Each_resonance_is_a_peak_but_a_ripple_or_an_end_is_none()
    {
        double[] amplitudes = [5, 3, 4, 3.99, 4.01, 2, 9, 1, 1.005, 1, 6];
        Steady[] branch = [.. amplitudes.Select((amplitude, k) => new Steady(k + 1, amplitude, 0, 0, true, 0, 1, true))];
        Assert.Equal([5, 7], TurningPoints.peaks(branch).Select(peak => Math.Ceiling(peak.Frequency)));
        Assert.Empty(TurningPoints.folds(branch));
    }
}
