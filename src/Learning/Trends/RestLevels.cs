using MathNet.Numerics.LinearAlgebra;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>
/// A first estimate of how the channels' rest moves with the parameters, as it does where a structure expands. Left in the data,
/// such a shift would pass for a mode that never swings. The fit then mends the estimate within the span of the modes.
/// </summary>
internal static class RestLevels
{
    // A shift counts from this part of the motion in its own direction. A smaller one may be the mean of a lopsided swing. It is
    // then left to the fit where it lies along a mode, and is less than what the model leaves out anyway where it does not.
    private const double MinShift = 0.5;

    // Motion in any direction counts as at least this part of the whole, which is about what the search resolves.
    private const double MinMotion = 1e-3;

    // The shift that the amplitudes cause is known to about this part, since it is taken to follow one shape.
    private const double AmplitudeShiftError = 0.3;

    /// <summary>For each setting. Null where they do not clearly differ.</summary>
    public static Vector<double>[]? Of(Record[] records, TrendBasis trends)
    {
        if (trends.Space is null)
            return null;

        // Curved or asymmetric motion has a mean that grows with its energy. An analysis of covariance takes that out.
        Moments[] moments = [.. records.Select(Moments.Of)];
        var slope = Sum(moments.Select(one => one.Covariance)) / (moments.Sum(one => one.Variance) + Numerical.Tiny);
        var energy = moments.Average(one => one.Energy);
        var levels = moments.Select(one => one.Mean - (one.Energy - energy) * slope);
        var bySetting = records.Zip(levels).GroupBy(pair => trends.SettingOf(pair.First), pair => pair.Second);
        Vector<double>[] means = [.. bySetting.OrderBy(alike => alike.Key).Select(alike => Sum(alike) / alike.Count())];
        Vector<double>[] smooth = [.. trends.SmoothingWeights().Select(row => Sum(row.Zip(means, (w, mean) => w * mean)))];

        var ofAmplitudes = slope.L2Norm() * (moments.Max(one => one.Energy) - moments.Min(one => one.Energy));
        var scatter = moments.Select(one => one.Scatter).Aggregate((a, b) => a + b) / moments.Length;
        var floor = (MinMotion * MinMotion * energy + Numerical.Tiny) * CreateMatrix.DenseIdentity<double>(slope.Count);
        var factors = (scatter + floor).Cholesky();
        bool StandsOut(Vector<double> shift) =>
            shift.L2Norm() > AmplitudeShiftError * ofAmplitudes && shift.DotProduct(factors.Solve(shift)) > MinShift * MinShift;

        return smooth.Any(level => StandsOut(level - smooth[0])) ? smooth : null;
    }

    private static Vector<double> Sum(IEnumerable<Vector<double>> vectors) => vectors.Aggregate((a, b) => a + b);

    /// <summary>Under a Hann window, which keeps a part of a period from leaking into them.</summary>
    /// <param name="Energy">The mean of the squared distance from the mean.</param>
    /// <param name="Variance">Of that squared distance.</param>
    /// <param name="Covariance">Of each channel with it.</param>
    private sealed record Moments(Vector<double> Mean, double Energy, double Variance, Vector<double> Covariance)
    {
        /// <summary>The covariance of the channels.</summary>
        public required Matrix<double> Scatter { get; init; }

        public static Moments Of(Record record)
        {
            double Hann(double time) => Math.Pow(Math.Sin(Math.PI * (time - record.Times[0]) / record.Duration), 2);
            var window = CreateVector.Dense([.. record.Times.Select(Hann)]).Normalize(1);
            var mean = record.Values * window;
            var motion = record.Values.MapIndexed((i, _, value) => value - mean[i], Zeros.Include);
            var squares = motion.ColumnNorms(2).PointwisePower(2);
            var energy = squares.DotProduct(window);
            var weighted = (squares - energy).PointwiseMultiply(window);
            return new(mean, energy, weighted.DotProduct(squares - energy), motion * weighted)
            {
                Scatter = MatrixView.Of(motion).Transposed.Gram().ToMatrix() / record.Samples,
            };
        }
    }
}
