namespace LOpInf.Tests;

/// <summary>Steady motion and modes of models with stops, joints, several wells and curved motion.</summary>
public class NonsmoothResponseTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    public void The_backbone_of_a_stop_has_the_period_of_a_bilinear_oscillator(double gap)
    {
        const double stiffness = 15;
        var model = Make.ModelOf(Make.Oscillator(1, 0.02, Element.Of<Stop>(Variable.State, 1, [1], [stiffness, gap])));
        var swing = new Response(model, 0, 0, 0, false).Backbone(0.8)[^1];

        // The motion is an arc of a sinusoid on each side of the gap. Its far end on the free side tells its energy.
        var closed = Math.Sqrt(1 + stiffness);
        var centre = gap * stiffness / (1 + stiffness);
        double Within(double free) => double.Hypot(gap - centre, Math.Sqrt(free * free - gap * gap) / closed);
        var far = MathNet.Numerics.FindRoots.OfFunction(free => (free + centre + Within(free)) / 2 - swing.Amplitude, 0.5, 2);
        var period = 2 * Math.Acos(-gap / far) + 2 * Math.Acos((gap - centre) / Within(far)) / closed;
        Assert.Equal(1, swing.Frequency * period, 2e-4);
        Assert.InRange(swing.Harmonics, 15, 31);
    }

    [Fact]
    public void A_slider_has_the_stiffness_and_the_damping_of_its_describing_function()
    {
        const double stiffness = 0.5;
        const double slip = 0.2;
        static double Omega(double amplitude)
        {
            var angle = Math.Acos(Math.Max(-1, 1 - 2 * slip / amplitude));
            return Math.Sqrt(1 + stiffness * (angle - Math.Sin(2 * angle) / 2) / Math.PI);
        }

        var model = Make.ModelOf(Make.Oscillator(1, 0, Element.Of<Jenkins>(Variable.State, 1, [1], [stiffness, slip])));
        var large = Modes.ofModel(model).Single().Large;
        var lossPerCycle = 4 * stiffness * slip * (1 - slip);
        Assert.Equal(Omega(1), Math.Tau * large.Frequency, 1e-3);
        Assert.Equal(lossPerCycle / (Math.Tau * Omega(1) * Omega(1)), large.DampingRatio, 1e-4);
        Assert.All(new Response(model, 0, 0, 0, false).Backbone(1), swing =>
            Assert.Equal(Omega(swing.Amplitude), Math.Tau * swing.Frequency, 2e-3));
    }

    [Theory]
    [InlineData("stop", new[] { 1.0, 0 }, 0.05, 1.1)]
    [InlineData("clearance", new[] { 3, 0.3, 0.45 }, 0.05, 1.03)]
    [InlineData("jenkins", new[] { 0.5, 0.2 }, 0.13, 1.1)]
    [InlineData("bouc_wen", new[] { 0.3, 0.8, 1.9 }, 0.08, 1.15)]
    public void A_long_simulation_settles_on_the_curve(string law, double[] coefficients, double force, double omega)
    {
        const int rowsPerPeriod = 200;
        const int rows = 60 * rowsPerPeriod;
        var dynamics = Make.Oscillator(1, 0.06, new Element(Samples.LawNamed(law), Variable.State, 1, [1], coefficients));
        var frequency = omega / Math.Tau;
        var times = Make.Times(rows, 1 / frequency / rowsPerPeriod);
        var sine = new Case(new([0], [0]), rows) { Input = new(times, [.. times.Select(t => force * Math.Cos(omega * t))]) };
        var run = Newmark.Integrate(new(dynamics.WithInputs([1])), [sine], new(times[1], 1, Stepping.FoxGoodwin))[0];
        var last = run.Positions[^rowsPerPeriod..];

        var response = new Response(Make.ModelOf(dynamics), 0, 0, 0, false);
        var curve = response.Curve(force, 0.97 * frequency, frequency)[0];
        Assert.Equal(frequency, curve[^1].Frequency, 0.01 * frequency);
        Assert.InRange(Response.Misfit([curve], frequency, (last.Max() - last.Min()) / 2), 0, 2e-3);
        Assert.Equal(last.Average(), curve[^1].Mean, 3e-3);
        Assert.All(curve, point => Assert.True(point.IsStable && point.IsResolved));
    }

    [Fact]
    public void A_stop_bends_the_curve_over_and_it_is_unstable_between_the_folds()
    {
        var model = Make.ModelOf(Make.Oscillator(1, 0.04, Element.Of<Stop>(Variable.State, 1, [1], [3, 0.4])));
        var curve = Assert.Single(new Response(model, 0, 0, 0, false).Curve(0.04, 0.9 / Math.Tau, 1.3 / Math.Tau));
        var wrong = curve.Zip(curve.Skip(1)).Count(pair => pair.First.Frequency < pair.Second.Frequency != pair.First.IsStable);
        Assert.InRange(curve.Count(point => !point.IsStable), 20, curve.Length / 2);
        Assert.InRange(wrong, 0, 4);
    }

    [Fact]
    public void Harmonics_that_end_below_the_bounce_of_a_stop_are_too_few_once_it_closes()
    {
        var model = Make.ModelOf(Make.Oscillator(1, 0, Element.Of<Stop>(Variable.State, 1, [1], [400, 0.4])));
        var balance = new Balance(model, harmonics: 7);
        bool IsResolved(double size) => balance.Observe(balance.Wave(1, CreateVector.Dense(1, size)), 1, [], 0).IsResolved;
        Assert.True(IsResolved(0.39));
        Assert.False(IsResolved(0.41));
    }

    [Fact]
    public void A_curved_channel_has_a_mean_and_twice_the_frequency()
    {
        // -q² / 2, for q = A cos t, is -A² (1 + cos 2t) / 4.
        var plain = Make.ModelOf(Make.Oscillator(1, 0.1));
        var ones = CreateVector.Dense(2, 1.0);
        OutputTerm[] curvature = [new(OutputSource.Products, CreateMatrix.Dense(2, 1, [0, -0.5]))];
        var model = plain.WithOutputs(new(Make.Channels(2), 3 * ones, ones, CreateMatrix.Dense(2, 1, [1.0, 0]), curvature));
        Assert.All(new Response(model, 0, 0, 1, false).Curve(0.05, 0.14, 0.18).Single(), point =>
        {
            var omega = Math.Tau * point.Frequency;
            var quarterSquare = Math.Pow(0.05 / double.Hypot(1 - omega * omega, 0.1 * omega), 2) / 4;
            Assert.Equal(1, point.Amplitude / quarterSquare, 2e-3);
            Assert.Equal(-1, point.Mean / quarterSquare, 1e-6);
            Assert.Equal(double.NaN, point.Phase);
        });
    }

    [Fact]
    public void The_step_resolves_a_closed_stop()
    {
        var model = Make.ModelOf(Make.Oscillator(4, 0, Element.Of<Clearance>(Variable.State, 1, [2], [624, 0.5, 0.1])));
        Assert.Equal(50, Modes.fastest(model), 1e-12);
        Assert.Equal(2 / Math.Tau, Modes.ofModel(model).Single().Linear.Frequency, 1e-12);
    }
}
