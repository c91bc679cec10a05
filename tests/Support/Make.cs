namespace LOpInf.Tests;

/// <summary>Small systems and records whose behaviour is known without the product.</summary>
internal static class Make
{
    public static double[] Normal(this Random random, int count, double scale = 1) =>
        [.. Enumerable.Range(0, count).Select(_ => MathNet.Numerics.Distributions.Normal.Sample(random, 0, scale))];

    public static Matrix<double> Normal(this Random random, int rows, int columns, double scale) =>
        CreateMatrix.Dense(rows, columns, random.Normal(rows * columns, scale));

    public static Matrix<double> PositiveDefinite(this Random random, int size)
    {
        var root = random.Normal(size, size, 1 / Math.Sqrt(size));
        return root.TransposeAndMultiply(root) + 0.5 * CreateMatrix.DenseIdentity<double>(size);
    }

    public static Dynamics Oscillator(double stiffness, double damping = 0, params Term[] terms) =>
        new(BandMatrix.Diagonal(1, 1), BandMatrix.Diagonal(1, damping), BandMatrix.Diagonal(1, stiffness), terms);

    /// <summary>The force coefficient · x³ on one coordinate.</summary>
    public static Term Cubic(double coefficient, Variable actsOn = Variable.Position) =>
        new Polynomial(actsOn, 1, [4], [coefficient / 4]);

    /// <summary>A model whose channels are its coordinates.</summary>
    public static Model ModelOf(Dynamics dynamics, double period = 2 * Math.PI)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, dynamics.Size)];
        return new Model(
            "test",
            Channels(dynamics.Size),
            Quantity.Displacement,
            CreateVector.Dense<double>(dynamics.Size),
            CreateVector.Dense(ones),
            CreateMatrix.DenseIdentity<double>(dynamics.Size),
            dynamics,
            new Extent(ones, ones, period)
        );
    }

    public static Channel[] Channels(int count) => [.. Enumerable.Range(1, count).Select(i => new Channel($"q{i}", ""))];

    public static double[] Times(int samples, double step) => [.. Enumerable.Range(0, samples).Select(k => k * step)];

    public static Record RecordOf(double[] times, Func<double, double[]> channels) =>
        RecordOf(times, [.. times.Select(channels)]);

    public static Record RecordOf(double[] times, double[][] samples) =>
        new("test", Channels(samples[0].Length), times, CreateMatrix.DenseOfColumnArrays(samples));

    /// <summary>Solves q'' = acceleration(q, v) by the classical Runge-Kutta method, and records a quantity.</summary>
    public static Record Solve(
        Func<double[], double[], double[]> acceleration,
        double[] position,
        double[] velocity,
        double[] times,
        Quantity quantity = Quantity.Displacement,
        int substeps = 20
    )
    {
        var n = position.Length;
        double[] Rate(double[] y) => [.. y[n..], .. acceleration(y[..n], y[n..])];
        double[] Moved(double[] y, double h, double[] rate) => [.. y.Zip(rate, (a, b) => a + h * b)];

        double[] state = [.. position, .. velocity];
        List<double[]> samples = [];
        foreach (var (k, time) in times.Index())
        {
            for (var (step, h) = (0, k == 0 ? 0 : (time - times[k - 1]) / substeps); step < substeps; step++)
            {
                var k1 = Rate(state);
                var k2 = Rate(Moved(state, h / 2, k1));
                var k3 = Rate(Moved(state, h / 2, k2));
                var k4 = Rate(Moved(state, h, k3));
                state = Moved(Moved(Moved(Moved(state, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
            }
            samples.Add(
                quantity switch
                {
                    Quantity.Displacement => state[..n],
                    Quantity.Velocity => state[n..],
                    _ => Rate(state)[n..],
                }
            );
        }
        return RecordOf(times, [.. samples]);
    }

    public static double RelativeError(Matrix<double> truth, Matrix<double> found) =>
        (truth - found).FrobeniusNorm() / truth.FrobeniusNorm();

    public static double RelativeError(double[] truth, double[] found) =>
        RelativeError(Operators.columns(1, truth), Operators.columns(1, found));
}
