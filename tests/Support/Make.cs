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
        var shapes = CreateMatrix.DenseIdentity<double>(dynamics.Size);
        var outputs = new OutputMap(
            Channels(dynamics.Size),
            CreateVector.Dense<double>(dynamics.Size),
            CreateVector.Dense(ones),
            shapes
        );
        return Model.Of(dynamics, [], outputs, new TrainingRange(ones, ones, period), Provenance.Of("test"));
    }

    public static Case Case(double[] position, double[] velocity, int rows) => new(new State(position, velocity), rows);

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
        double[] Rate(double time, double[] y) => [.. y[n..], .. acceleration(y[..n], y[n..])];
        double[] Measured(double[] y) =>
            quantity switch
            {
                Quantity.Displacement => y[..n],
                Quantity.Velocity => y[n..],
                _ => Rate(0, y)[n..],
            };

        return RecordOf(times, [.. RungeKutta(Rate, [.. position, .. velocity], times, substeps).Select(Measured)]);
    }

    /// <summary>y at each time, where y' = rate(t, y), by the classical method.</summary>
    public static double[][] RungeKutta(Func<double, double[], double[]> rate, double[] start, double[] times, int substeps)
    {
        static double[] Moved(double[] y, double h, double[] slope) => [.. y.Zip(slope, (a, b) => a + h * b)];

        List<double[]> states = [start];
        foreach (var (before, after) in times.Zip(times.Skip(1)))
        {
            var y = states[^1];
            var h = (after - before) / substeps;
            for (var step = 0; step < substeps; step++)
            {
                var t = before + step * h;
                var k1 = rate(t, y);
                var k2 = rate(t + h / 2, Moved(y, h / 2, k1));
                var k3 = rate(t + h / 2, Moved(y, h / 2, k2));
                var k4 = rate(t + h, Moved(y, h, k3));
                y = Moved(Moved(Moved(Moved(y, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
            }
            states.Add(y);
        }
        return [.. states];
    }

    public static double RelativeError(Matrix<double> truth, Matrix<double> found) =>
        (truth - found).FrobeniusNorm() / truth.FrobeniusNorm();

    public static double RelativeError(double[] truth, double[] found) =>
        RelativeError(Operators.columns(1, truth), Operators.columns(1, found));
}
