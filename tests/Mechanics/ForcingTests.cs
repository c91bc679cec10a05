namespace LOpInf.Tests;

public class ForcingTests : Scratch
{
    private const double Damping = 0.06,
        Cubic = 0.2,
        Force = 0.08;

    private static readonly Model Duffing = Make.ModelOf(Make.Oscillator(1, Damping, Make.Cubic(Cubic)));

    [Fact]
    public void The_response_of_a_Duffing_oscillator_follows_its_known_curve_and_is_unstable_between_the_folds()
    {
        var response = new Response(Duffing, 0, 0, 0, false);
        var curve = Assert.Single(response.Curve(Force, 0.8 / Math.Tau, 1.3 / Math.Tau));
        foreach (var (before, point, after) in curve.Zip(curve.Skip(1), curve.Skip(2)))
        {
            // The known curve has one harmonic. The third moves it by about 1% in amplitude and 0.1% in frequency.
            double Needed(double amplitude, double omega) =>
                amplitude * double.Hypot(1 + 0.75 * Cubic * amplitude * amplitude - omega * omega, Damping * omega);
            double[] around =
            [
                .. Enumerable
                    .Range(-10, 21)
                    .SelectMany(k =>
                        new[] { 0.999, 1.001 }.Select(shift =>
                            Needed(point.Amplitude * (1 + 0.0015 * k), shift * Math.Tau * point.Frequency)
                        )
                    ),
            ];
            Assert.InRange(Force, around.Min(), around.Max());
            if (before.Frequency < point.Frequency == point.Frequency < after.Frequency)
                Assert.Equal(before.Frequency < point.Frequency, point.IsStable);
        }
        Assert.Contains(curve, point => !point.IsStable);
        Assert.Equal(-90, curve.MaxBy(point => point.Amplitude)!.Phase, 4.0);
        Assert.All(response.Backbone(1), point =>
            Assert.Equal(Math.Sqrt(1 + 0.75 * Cubic * point.Amplitude * point.Amplitude), Math.Tau * point.Frequency, 1e-3)
        );
    }

    [Theory]
    [InlineData(0.95)]
    [InlineData(1.04)]
    public void A_long_simulation_settles_on_the_curve_and_that_point_calibrates_the_force(double omega)
    {
        var (model, times) = (Saved(Duffing), Make.Times(40_001, 0.01));
        var forces = Save("force.csv", Make.RecordOf(times, t => [5 * Force * Math.Cos(omega * t)]));
        Succeed("predict", model, "--force", forces, "--mass", 5, "--duration", 400, "--out", In("out.npy"));
        var settled = Operators.flat(ReadRecord(In("out.npy")).Values)[^700..].Max();
        Assert.InRange(
            Response.Misfit(new Response(Duffing, 0, 0, 0, false).Curve(Force, 0.1, 0.2), omega / Math.Tau, settled),
            0,
            1e-3
        );

        var calibrated = Lopinf(
            "predict",
            model,
            "--force",
            forces,
            "--calibrate",
            $"{omega / Math.Tau},{settled},{5 * Force}",
            "--duration",
            400,
            "--out",
            In("again.npy")
        );
        Assert.Contains("one measured point", calibrated.Errors);
        Assert.InRange(Make.RelativeError(ReadRecord(In("out.npy")).Values, ReadRecord(In("again.npy")).Values), 0, 5e-3);
    }

    [Fact]
    public void A_step_of_force_from_a_state_follows_Newtons_law_in_the_units_of_the_channel()
    {
        // 2 kg on a spring of 18 N/m, measured in mm, from 10 mm and 30 mm/s, under 0.9 N.
        var plain = Make.ModelOf(Make.Oscillator(9));
        var model = Saved(plain.WithOutputs(plain.Outputs.Combined([new("tip", "mm")], plain.Outputs.Weights, rows => rows)));
        object[] command =
        [
            "predict",
            model,
            "--state",
            Save("state.csv", "tip\n10\n30\n"),
            "--force",
            Save("f.csv", "t,tip [N]\n0,0.9\n9,0.9\n"),
            "--dt",
            0.002,
            "--duration",
            4,
            "--out",
            In("out.csv"),
        ];
        Assert.Contains("--mass", Lopinf(command).Errors);
        Succeed([.. command, "--mass", 2]);
        double[] exact = [.. Make.Times(2001, 0.002).Select(t => 50 - 40 * Math.Cos(3 * t) + 10 * Math.Sin(3 * t))];
        Assert.InRange(Make.RelativeError(exact, Operators.flat(ReadRecord(In("out.csv")).Values)), 0, 1e-6);
    }

    [Fact]
    public void Measured_points_are_drawn_in_and_their_misfit_is_given()
    {
        double Linear(double omega) => 0.01 / double.Hypot(1 - omega * omega, Damping * omega);
        var points = Save(
            "points.txt",
            string.Concat(
                Enumerable
                    .Range(0, 11)
                    .Select(k => 0.9 + 0.02 * k)
                    .Select((omega, k) => $"{omega} {Linear(omega) * (k == 5 ? 1 : 1.25)}\n")
            )
        );
        var model = Saved(Make.ModelOf(Make.Oscillator(1, Damping)));
        var printed = Succeed(
            "response",
            model,
            "--force",
            0.01,
            "--mass",
            1,
            "--measured",
            points,
            "--measured-unit",
            1 / Math.Tau,
            "--out",
            Folder,
            "--json"
        );
        Assert.Equal(0.2, (double)System.Text.Json.Nodes.JsonNode.Parse(printed)!["median_misfit"]!, 1e-3);
    }

    [Fact]
    public void A_measured_phase_calibrates_the_force_although_the_frequency_is_off()
    {
        // The rig's frequency is 5% above the model's, and its peak at a force of 0.01 is 0.01 / (Damping · 1.05).
        var points = Save("points.txt", $"0.9 0.03 -10\n1.05 {0.01 / (Damping * 1.05)} -90\n1.2 0.03 -170\n");
        var model = Saved(Make.ModelOf(Make.Oscillator(1, Damping)));
        var printed = Succeed(
            "response",
            model,
            "--mass",
            1,
            "--measured",
            points,
            "--measured-unit",
            1 / Math.Tau,
            "--out",
            Folder
        );
        Assert.Matches(@"0\.0095\d* +0\.15[89]", printed);
    }

    private string Saved(Model model)
    {
        Formats.AtomicFiles.Write((In("model.npz"), stream => Formats.ModelFile.Write(stream, model)));
        return In("model.npz");
    }
}
