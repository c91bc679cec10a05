namespace LOpInf.Tests;

/// <summary>
/// A hardening oscillator that softens and expands as it warms: q'' + 0.06 q' + k(T) q + 0.8 q³ = 0, seen by two sensors
/// whose rest moves apart. Its motion is solved without the product.
/// </summary>
internal static class Heated
{
    public const double Damping = 0.06;
    public const double Cubic = 0.8;

    private static readonly double[] Shape = [1, 0.5];

    public static double Stiffness(double temperature) => 5 - 0.025 * temperature;

    public static double[] Rest(double temperature) => [0.01 * temperature, -0.03 * temperature];

    public static ParameterValue[] At(double temperature) => [new("temperature", temperature)];

    public static Record Motion(double temperature, double start = 1, int samples = 500)
    {
        double[] Acceleration(double[] q, double[] v) =>
            [-Damping * v[0] - Stiffness(temperature) * q[0] - Cubic * Math.Pow(q[0], 3)];

        var own = Make.Solve(Acceleration, [start], [0], Make.Times(samples, 0.1), substeps: 8);
        double[] Seen(double q) => [.. Rest(temperature).Zip(Shape, (rest, shape) => rest + shape * q)];
        return Make.RecordOf(own.Times, [.. own.Values.Row(0).Select(Seen)]).At(At(temperature));
    }

    /// <summary>The true model from 20 to 60 degrees. Its one sample says that the stiffness is known to 0.01.</summary>
    public static Model Model()
    {
        Coefficients Control(double temperature, double stiffer)
        {
            var dynamics = Make.Oscillator(Stiffness(temperature) + stiffer, Damping, Make.Cubic(Cubic));
            var rest = CreateVector.Dense(Rest(temperature));
            return new(dynamics, new(Make.Channels(2), rest, CreateVector.Dense(2, 1.0), CreateMatrix.Dense(2, 1, Shape)));
        }

        Coefficients[] Controls(double stiffer) => [Control(20, stiffer), Control(60, stiffer)];
        return Make.ModelOf(Make.Oscillator(1), period: 3)
            .WithVariation(new(ParameterSpace.Of([At(20), At(40), At(60)], [1]), Controls(0)))
            .WithUncertainty(Uncertainty.Of([Controls(0.01 * Uncertainty.Contraction)], 0.01).WithErrors([0.001, 0.002], 0.02));
    }

    public static Record WithNoise(this Record record, double deviation, int seed) =>
        record.WithValues(record.Values + new Random(seed).Normal(record.Channels.Length, record.Samples, deviation));
}
