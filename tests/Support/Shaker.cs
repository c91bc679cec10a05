using LOpInf.Formats;
using Complex = System.Numerics.Complex;

namespace LOpInf.Tests;

/// <summary>Two masses under one force F: q'' + C q' + K q = B F. Its motion is solved without the product.</summary>
internal static class Shaker
{
    public const double Step = 0.05;

    public static readonly Matrix<double> Stiffness = CreateMatrix.DenseOfRowArrays<double>([8, -3], [-3, 14]);
    public static readonly Matrix<double> Damping = CreateMatrix.DenseOfRowArrays<double>([0.3, -0.05], [-0.05, 0.4]);
    public static readonly Vector<double> Push = CreateVector.Dense([2, -0.5]);

    public static readonly Channel[] Inputs = [new("F", "N")];

    /// <summary>The two displacements.</summary>
    public static readonly OutputMap Displacements = new(
        [new("x1", "m"), new("x2", "m")],
        CreateVector.Dense<double>(2),
        CreateVector.Dense(2, 1.0),
        CreateMatrix.DenseIdentity<double>(2)
    );

    /// <summary>One accelerometer, which sees both masses, a little of their velocities and of the force itself.</summary>
    public static readonly OutputMap Accelerometer = new(
        [new("a", "m/s^2", null, Quantity.Acceleration)],
        CreateVector.Dense([0.0]),
        CreateVector.Dense([1.0]),
        CreateMatrix.DenseOfRowArrays<double>([1, 0.6]),
        [
            new(OutputSource.Velocity, CreateMatrix.DenseOfRowArrays<double>([0.2, -0.1])),
            new(OutputSource.Input, CreateMatrix.DenseOfRowArrays<double>([0.7])),
        ]
    );

    public static double Force(double time) => Math.Sin(1.3 * time) + 0.6 * Math.Sin(3.1 * time) + 0.4 * Math.Sin(5.3 * time);

    public static Model ModelOf(OutputMap outputs, double delay = 0)
    {
        var dynamics = new Dynamics(BandMatrix.Diagonal(2, 1), Operators.toBand(Damping), Operators.toBand(Stiffness), [])
        {
            InputMatrix = [.. Push],
            InputDelay = delay,
        };
        return Mechanics.Model.Of(dynamics, Inputs, outputs, new TrainingRange([2, 2], [6, 6], 2.4), Provenance.Of("test"));
    }

    /// <summary>What the accelerometer shows of a steady force exp(i ω t).</summary>
    public static Complex AccelerometerGain(double omega)
    {
        var s = new Complex(0, omega);
        var impedance = s * s * CreateMatrix.DenseIdentity<Complex>(2) + s * Damping.ToComplex() + Stiffness.ToComplex();
        var q = impedance.Solve(Push.ToComplex());
        return s * s * (q[0] + 0.6 * q[1]) + s * (0.2 * q[0] - 0.1 * q[1]) + 0.7;
    }

    /// <summary>
    /// The displacements from a state (q, q'), under a multiple of the force. A multiple of zero has no inputs.
    /// </summary>
    public static Record Motion(double[] start, double level = 1, int samples = 400)
    {
        double[] Rate(double time, double[] y) =>
            [
                .. y[2..],
                .. level * Force(time) * Push - Stiffness * CreateVector.Dense(y[..2]) - Damping * CreateVector.Dense(y[2..]),
            ];

        var times = Make.Times(samples, Step);
        var positions = CreateMatrix.DenseOfColumnArrays(Make.RungeKutta(Rate, start, times, 5).Select(y => y[..2]));
        var free = new Record("test", Displacements.Channels, times, positions);
        return level == 0 ? free : free.DrivenBy(History(times, time => level * Force(time)));
    }

    public static Record History(double[] times, Func<double, double> force) =>
        new("force", Inputs, times, CreateMatrix.DenseOfRowArrays([.. times.Select(force)]));

    public static string Save(this Model model, string path)
    {
        AtomicFiles.Write((path, stream => ModelFile.Write(stream, model)));
        return path;
    }
}
