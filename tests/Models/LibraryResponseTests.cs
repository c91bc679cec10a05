using Complex = System.Numerics.Complex;

namespace LOpInf.Tests;

public class LibraryResponseTests : LibraryScratch
{
    private const double Damping = 0.06;
    private const double Mass = 4;
    private const double Force = 0.1;

    // Relative. An amplitude is taken from samples of a period, which miss the very peak.
    private const double Tolerance = 2e-3;

    private static readonly Model Linear = Make.ModelOf(Make.Oscillator(1, Damping));

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_linear_oscillator_has_its_closed_form_by_mass_or_by_a_point(bool isCalibrated, bool shaken)
    {
        Complex Motion(double hertz) => Steady(hertz) * (shaken ? Math.Pow(Math.Tau * hertz, 2) : 1);

        var scale = isCalibrated ? ForceScaling.FromPoint(0.12, Motion(0.12).Magnitude, Force) : ForceScaling.FromMass(Mass);
        var response = Loaded(Linear)
            .Response(new() { Forces = [Force], Range = [0.1, 0.2], Scale = scale, Excitation = new() { Shaken = shaken } });
        var curve = response.Levels.Single();
        Assert.All(curve.Branches.Single(), point =>
        {
            Assert.Equal(1, point.Amplitude / Motion(point.Frequency).Magnitude, Tolerance);
            Assert.Equal(double.RadiansToDegrees(Motion(point.Frequency).Phase), point.Phase, 0.01);
            Assert.Equal(0, point.Mean, 1e-9);
            Assert.True(point.IsStable);
        });
        Assert.Equal(Force / Mass / Damping, curve.Peaks.Single().Amplitude, Tolerance);
        Assert.Equal(Force, curve.Force);
        Assert.Empty(curve.Folds);
        Assert.All(response.Backbone, point => Assert.Equal(1 / Math.Tau, point.Frequency, 1e-6));
        Assert.False(response.HasRelativeForces);
    }

    [Fact]
    public void A_model_with_inputs_responds_as_its_sensor_would()
    {
        var model = Loaded(Shaker.ModelOf(Shaker.Accelerometer));
        var response = model.Response(new() { Forces = [0.1], Excitation = new() { At = "F", Observe = "a", Mode = 2 } });
        Assert.Equal(("F", "a"), (response.At, response.Observed));
        Assert.All(
            response.Levels[0].Branches.Single(),
            point => Assert.Equal(0.1, point.Amplitude / Shaker.AccelerometerGain(Math.Tau * point.Frequency).Magnitude, 2e-4)
        );
        Assert.Equal(Math.Sqrt(11 + Math.Sqrt(18)) / Math.Tau, response.Backbone[0].Frequency, 1e-6);
        AssertRefused("Leave out the ForceScaling", () => model.Response(new() { Scale = ForceScaling.FromMass(1) }));
    }

    [Fact]
    public void A_measured_sweep_reveals_its_force()
    {
        double[] frequencies = [0.14, 0.15, 0.16, 0.17];
        var sweep = new MeasuredSweep(frequencies, [.. frequencies.Select(hertz => Steady(hertz).Magnitude)]);
        var response = Loaded(Linear).Response(new() { Measured = [sweep], Scale = ForceScaling.FromMass(Mass) });
        Assert.Equal(Force, response.Levels.Single().Force, Tolerance * Force);
        Assert.InRange(response.MedianMisfit, 0, Tolerance);
    }

    [Fact]
    public void A_hardening_model_has_the_curves_of_the_command()
    {
        var table = Save("sweep.csv", "omega,amplitude,phase\n1.9,0.25,-10\n2.1,0.7,-30\n2.6,0.05,-175\n");
        var sweep = MeasuredSweep.Read(table, toHertz: 0.16);
        Assert.Equal([1.9 * 0.16, 0.25, -10], [sweep.Frequencies[0], sweep.Amplitudes[0], sweep.Phases[0]]);
        var response = Loaded(Heated.Model())
            .At(new Dictionary<string, double> { ["temperature"] = 40 })
            .Response(new()
            {
                Forces = [0.3],
                Range = [0.28, 0.42],
                Scale = ForceScaling.FromMass(2),
                Excitation = new() { At = "q1", Observe = "q2" },
                Measured = [sweep],
            });

        var options = "--parameter temperature=40 --force 0.3 --range 0.28,0.42 --mass 2 --at q1 --observe q2".Split(' ');
        var json = JsonOf(["response", ModelPath, "--out", In("out"), "--measured", table, "--measured-unit", 0.16, .. options]);
        var expected = json["levels"][0];
        var curve = response.Levels.Single();
        Assert.Equal((string)json["scale"], response.Explanation);
        AssertFigures(expected, ("harmonics", curve.Harmonics), ("median_misfit", curve.MedianMisfit));
        AssertFigures(expected, ("peak_amplitude", curve.Highest.Amplitude), ("peak_frequency_hz", curve.Highest.Frequency));
        Assert.True(curve.HasEnoughHarmonics);
        Assert.Equal([false, true], curve.Folds.Select(fold => fold.IsSweepUp));
        foreach (var (own, fold) in expected["folds"].AsArray().Zip(curve.Folds))
            AssertFigures(own, ("frequency_hz", fold.Frequency), ("amplitude", fold.Amplitude));
        Assert.Equal(
            json["backbone_half_widths_hz"].AsArray().Select(width => (double)width),
            response.Backbone.Select(point => point.FrequencyHalfWidth)
        );
        Assert.Equal(
            File.ReadLines(In("out/response.csv")).Skip(1).Select(line => line.Split(',')[5] == "1"),
            curve.Branches.Single().Select(point => point.IsStable)
        );
        Assert.Contains("times the training range", response.Warnings.Single());
    }

    [Fact]
    public void Without_a_scale_forces_are_relative()
    {
        var response = Loaded(Linear).Response();
        Assert.True(response.HasRelativeForces);
        Assert.Equal(1, response.Levels[^1].Force);
        Assert.Contains("ForceScaling.FromMass or ForceScaling.FromPoint gives newtons", response.Explanation);
        Assert.Equal(double.NaN, response.Backbone[0].FrequencyHalfWidth);
    }

    [Fact]
    public void Bad_settings_are_refused_by_their_own_names()
    {
        var model = Loaded(Linear);
        AssertRefused("with ForceScaling.FromMass", () => model.Response(new() { Forces = [1] }));
        AssertRefused("ResponseSettings.Forces must be", () => model.Response(new() { Forces = [double.NaN] }));
        AssertRefused("ResponseSettings.Range must be", () => model.Response(new() { Range = [2, 1] }));
        AssertRefused("SineExcitation.Mode is 2", () => model.Response(new() { Excitation = new() { Mode = 2 } }));
        AssertRefused("SineExcitation.At: the model has no", () => model.Response(new() { Excitation = new() { At = "q" } }));
        AssertRefused("The mass is 0", () => ForceScaling.FromMass(0));
        AssertRefused("The amplitude is -1", () => ForceScaling.FromPoint(1, -1, 1));
        AssertRefused("an amplitude for each", () => new MeasuredSweep([1, 2], [1]));
        AssertRefused("above zero", () => new MeasuredSweep([1], [0]));
        AssertRefused("needs a value of its parameter", () => Loaded(Heated.Model()).Response());
        Assert.Throws<OperationCanceledException>(() => model.Response(cancellation: new(canceled: true)));
    }

    /// <summary>Of m (q'' + c q' + q) = F exp(i ω t).</summary>
    private static Complex Steady(double hertz)
    {
        var omega = Math.Tau * hertz;
        return Force / Mass / new Complex(1 - omega * omega, Damping * omega);
    }
}
