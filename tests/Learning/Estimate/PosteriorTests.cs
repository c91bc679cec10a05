using LOpInf.Learning;

namespace LOpInf.Tests;

public class PosteriorTests
{
    private const double Noise = 0.02;
    private const double Omega = 2;
    private const double Ratio = 0.02;

    private static readonly double[] Times = Make.Times(600, 0.1);

    [Fact]
    public void Intervals_are_a_little_wider_than_the_bound_of_Cramer_and_Rao()
    {
        // The unknowns are ω, ζ, the two amplitudes and the offset.
        static double Motion(double[] x, double t) =>
            Math.Exp(-x[1] * x[0] * t) * (x[2] * Math.Cos(x[0] * t) + x[3] * Math.Sin(x[0] * t)) + x[4];
        double[] truth = [Omega, Ratio, 1, 0, 0];
        double Slope(int k, int j) =>
            (Motion([.. truth.Select((x, i) => i == j ? x + 1e-7 : x)], Times[k]) - Motion(truth, Times[k])) / 1e-7;
        var jacobian = CreateMatrix.Dense(540, truth.Length, Slope);
        var bound = 1.645 * Noise * jacobian.TransposeThisAndMultiply(jacobian).Inverse().Diagonal().PointwiseSqrt();

        var record = Make.RecordOf(Times, t => [Motion(truth, t)]).WithNoise(Noise, 1);
        var found = Intervals.ofModes(Fitter.Fit([record], new() { Terms = ["none"], Rank = 1 }).Model)[0].Linear;
        Assert.InRange(found.Frequency * Math.Tau / bound[0], 1, 2.5);
        Assert.InRange(found.DampingRatio / bound[1], 1, 2.5);
    }

    [Fact]
    public void Without_noise_the_intervals_hold_the_error_of_the_time_step()
    {
        var record = Make.Solve((q, v) => [-2 * Ratio * Omega * v[0] - Omega * Omega * q[0]], [1], [0], Times);
        var model = Fitter.Fit([record], new() { Terms = ["none"], Rank = 1 }).Model;
        var found = Modes.ofModel(model)[0].Linear;
        var halfWidth = Intervals.ofModes(model)[0].Linear;
        Assert.InRange(Math.Abs(found.DampingRatio - Ratio) / halfWidth.DampingRatio, 0.2, 1);
    }

    [Fact]
    public void A_model_that_lacks_a_term_has_a_band_that_holds_its_error()
    {
        static Record From(double start) =>
            Make.Solve((q, v) => [-0.08 * v[0] - 4 * q[0] - 0.05 * Math.Pow(q[0], 3)], [start], [0], Times, substeps: 8);
        var model = Fitter.Fit([From(1)], new() { Terms = ["none"], Rank = 1 }).Model;

        var truth = From(0.95);
        var course = new Prediction.Course(model, InitialState.Of(model, truth), null, [0], truth.Duration);
        var errors = Prediction.along(course, Integration.quietly, _ => { }).ToRecord().Values - truth.Values;
        var band = ErrorBand.along(course, Integration.quietly).ToRecord().Values;
        Assert.InRange(errors.FrobeniusNorm() / truth.Values.FrobeniusNorm(), 5e-3, 0.1);
        Assert.InRange(errors.Row(0).Zip(band.Row(0)).Count(pair => Math.Abs(pair.First) <= pair.Second), 0.9 * 600, 600);
        Assert.InRange(band.FrobeniusNorm() / errors.FrobeniusNorm(), 1, 6);
    }
}
