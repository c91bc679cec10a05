using LOpInf.Learning;

namespace LOpInf.Tests;

/// <summary>Three modes under one force, with a cubic spring at one place. Its motion is solved without the product.</summary>
internal sealed record LabRig
{
    public static readonly double[] Omegas = [2, 5.3, 9.1];
    public static readonly double[] DampingRatios = [0.02, 0.015, 0.01];

    private static readonly double[] Drive = [1, 0.8, -0.7];
    private static readonly double[] Spring = [0.9, 0.5, -0.6];

    public double Cubic { get; init; }

    public double Step { get; init; } = 0.1;

    /// <summary>The force acts so much later than it is recorded.</summary>
    public double Delay { get; init; }

    public Channel[] Channels { get; init; } = [new("a", "m/s^2", null, Quantity.Acceleration)];

    /// <summary>From q, q', q'' and the force to the channels.</summary>
    public Func<double[], double[], double[], double, double[]> Sensors { get; init; } = (_, _, a, _) => [Near(a)];

    /// <summary>The motion of a point.</summary>
    public static double Near(double[] modes) => 0.8 * modes[0] + 0.9 * modes[1] + 0.4 * modes[2];

    /// <summary>That of another.</summary>
    public static double Far(double[] modes) => 0.5 * modes[0] - 0.7 * modes[1] + 0.9 * modes[2];

    /// <summary>Sines of random phase over all three modes, with an RMS of the level.</summary>
    public static Func<double, double> Multisine(int seed, double level)
    {
        const int lines = 60;
        var random = new Random(seed);
        var sines = Enumerable
            .Range(0, lines)
            .Select(k => (Omega: 0.8 + (k + random.NextDouble()) / 6, Phase: random.Next()))
            .ToArray();
        return time => level * Math.Sqrt(2.0 / lines) * sines.Sum(sine => Math.Cos(sine.Omega * time + sine.Phase));
    }

    public static Grid GridOf(params Record[] records)
    {
        var data = new Measurements(RecordSplit.Of(records, null), null, "test", Prepared.Settings.Preparation);
        return new Decimation(data, Prepared.Settings.Grid).ToGrid(data.Records);
    }

    /// <summary>Of a model that is started from a record's opening and driven by its inputs.</summary>
    public static double ErrorOn(Model model, Record record) =>
        Scores.trainingError([Scores.compare(model, new SplitRecord(record, record.Samples))]);

    public Record Struck(int samples, params double[] velocities) => Solve(samples, velocities, _ => 0);

    public Record Shaken(int samples, Func<double, double> force) =>
        Solve(samples, [0, 0, 0], force).DrivenBy(Shaker.History(Make.Times(samples, Step), force));

    private Record Solve(int samples, double[] velocities, Func<double, double> force)
    {
        double[] Rate(double time, double[] y)
        {
            var load = force(time - Delay);
            var spring = Cubic * Math.Pow(Spring.Zip(y, (w, q) => w * q).Sum(), 3);
            double Acceleration(double omega, int i) =>
                Drive[i] * load - Spring[i] * spring - omega * (2 * DampingRatios[i] * y[3 + i] + omega * y[i]);
            return [.. y[3..], .. Omegas.Select(Acceleration)];
        }

        var times = Make.Times(samples, Step);
        var states = Make.RungeKutta(Rate, [0, 0, 0, .. velocities], times, (int)Math.Ceiling(Step / 0.015));
        var columns = times.Zip(states, (time, y) => Sensors(y[..3], y[3..], Rate(time, y)[3..], force(time - Delay)));
        return new Record("test", Channels, times, CreateMatrix.DenseOfColumnArrays(columns));
    }
}
