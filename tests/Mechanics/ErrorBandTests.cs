namespace LOpInf.Tests;

/// <summary>Each part of a band is compared with its closed form, for q'' + 4 q = 0.</summary>
public class ErrorBandTests
{
    private const double Quantile = 1.6448536;
    private const double Step = 0.05;

    private static readonly Model Exact = Make.ModelOf(Make.Oscillator(4), Math.PI);

    [Fact]
    public void An_uncertain_stiffness_lets_the_phase_drift()
    {
        // q = cos(√k t) changes by -t sin(2t) / 4 with k.
        var band = BandFromState(Uncertain(stiffness: 1e-3, ownError: 0), 20);
        double[] exact = [.. band.Times.Select(t => Quantile * 1e-3 * Math.Abs(t * Math.Sin(2 * t) / 4))];
        Assert.InRange(Make.RelativeError(exact, Operators.flat(band.Values)), 0, 1e-3);
    }

    [Fact]
    public void A_band_that_is_made_in_several_stretches_goes_on_across_them()
    {
        var band = BandFromState(Uncertain(stiffness: 1e-5, ownError: 0), 7000);
        Assert.InRange(band.Samples, Integration.stretchRows(1) + 1, int.MaxValue);
        Assert.Equal(Quantile * 1e-5 * 7000 / 4, band.Values.Row(0).TakeLast(64).Max(), 2e-4);
    }

    [Fact]
    public void The_own_error_is_a_part_of_the_motion_and_a_lost_phase_is_bounded()
    {
        var own = BandFromState(Uncertain(stiffness: 0, ownError: 0.1), 20).Values.Row(0);
        Assert.All(own, width => Assert.InRange(width / (Quantile * 0.1 * Math.Sqrt(0.5)), 0.9, 1.1));
        Assert.InRange(BandFromState(Uncertain(stiffness: 1, ownError: 0), 100).Values.Row(0).Maximum(), 2, 2.3);
    }

    [Fact]
    public void Noise_in_the_opening_leaves_the_start_open_as_least_squares_says()
    {
        // Over one period, n samples tell each of the two amplitudes to σ √(2 / n), and so the motion at any time.
        var model = Uncertain(stiffness: 0, ownError: 0);
        var opening = Make.RecordOf(Make.Times(629, 0.005), t => [Math.Cos(2 * t)]).WithNoise(0.05, 2);
        var band = Band(model, InitialState.Of(model, opening), 10).Values.Row(0);
        Assert.All(band, width => Assert.InRange(width / (Quantile * 0.05 * Math.Sqrt(2.0 / 629)), 0.9, 1.1));
    }

    [Fact]
    public void Each_sample_starts_where_it_retraces_the_opening()
    {
        // Its phase is then right in the middle of the opening, and drifts from there.
        var model = Uncertain(stiffness: 1e-3, ownError: 0).WithOpening(20);
        var opening = Make.RecordOf(Make.Times(401, Step), t => [Math.Cos(2 * t)]);
        var band = Band(model, InitialState.Of(model, opening), 30);
        double[] exact = [.. band.Times.Select(t => Quantile * 1e-3 * Math.Abs((t - 10) * Math.Sin(2 * t) / 4))];
        Assert.InRange(Make.RelativeError(exact, Operators.flat(band.Values)), 0, 0.05);
    }

    [Fact]
    public void A_backbone_has_the_interval_of_its_first_harmonic()
    {
        // ω² = k + 3 c A² / 4, so an uncertain c leaves 3 A² / 8ω of itself in ω.
        Dynamics Duffing(double cubic) => Make.Oscillator(4, 0, Make.Cubic(cubic));
        Coefficients sample = new(Duffing(1 + 0.1 * Uncertainty.Contraction), Exact.Outputs);
        var model = Make.ModelOf(Duffing(1)).WithUncertainty(Uncertainty.Of([[sample]], 0));
        double[] amplitudes = [0.5, 1, 1.5];
        var exact = amplitudes.Select(a => Quantile * 0.1 * 3 * a * a / 8 / Math.Sqrt(4 + 0.75 * a * a) / Math.Tau);
        var found = Intervals.alongBackbone(model, 0, 0, amplitudes).Select(width => width.Frequency);
        Assert.InRange(Make.RelativeError([.. exact], [.. found]), 0, 1e-3);
    }

    private static Model Uncertain(double stiffness, double ownError)
    {
        Coefficients sample = new(Make.Oscillator(4 + stiffness * Uncertainty.Contraction), Exact.Outputs);
        return Exact.WithUncertainty(Uncertainty.Of([[sample]], 0).WithErrors([ownError], 0));
    }

    private static Record BandFromState(Model model, double duration) =>
        Band(model, InitialState.Of(model, CreateVector.Dense([1.0]), CreateVector.Dense([0.0]), 0, Step), duration);

    private static Record Band(Model model, InitialState start, double duration) =>
        ErrorBand.along(new(model, start, null, [0], duration), Integration.quietly).ToRecord();
}
