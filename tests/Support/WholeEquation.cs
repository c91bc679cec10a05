namespace LOpInf.Tests;

/// <summary>A model with every part of the equation, and the same equations written out by hand. model-v2.npz holds it.</summary>
internal static class WholeEquation
{
    public static Channel[] Inputs { get; } = [new("shaker", "N"), new("base", "m/s^2")];

    public static Channel[] Channels { get; } =
    [
        new("laser", "mm"),
        new("vibrometer", "mm/s", null, Quantity.Velocity),
        new("accelerometer", "g", null, Quantity.Acceleration),
    ];

    public static Model Model()
    {
        Term[] terms =
        [
            new Polynomial(Variable.Position, 2, [4, 0], [0.1]),
            Element.Of<Swish>(Variable.Velocity, 2, [0, 1], [0.05, 0.2, 3]),
            Element.Of<Dahl>(Variable.State, 2, [1, -1], [0.8, 0.3]),
        ];
        var dynamics = new Dynamics(Symmetric(1, 0, 2), Symmetric(0.02, 0, 0.04), Symmetric(3, -1, 8), terms)
        {
            InputMatrix = [1, -0.5, 0.2, -2],
            Guard = new([20, 20], [40, 40]),
        };
        OutputTerm[] extras =
        [
            new(OutputSource.Position, Rows([0, 0], [0, 0], [0.03, 0])),
            new(OutputSource.Velocity, Rows([0.01, 0], [0, 0], [0, 0])),
            new(OutputSource.Acceleration, Rows([0, 0], [0, 0.02], [0, 0])),
            new(OutputSource.Input, Rows([0, 0], [0, 0], [0, 0.1])),
            new(OutputSource.Products, Rows([0.2, -0.1, 0.05], [0, 0, 0], [0, 0, 0])),
        ];
        var shapes = Rows([1, 0.5], [-0.4, 1], [0.1, 0.1]);
        var outputs = new OutputMap(Channels, CreateVector.Dense([7, 0, 1.0]), CreateVector.Dense([1, 0.5, 3]), shapes, extras);
        var provenance = new Provenance("auto", "0.1.0", """{"rank":2}""", [new(401, new string('a', 64))]);
        return Mechanics.Model.Of(dynamics, Inputs, outputs, new TrainingRange([1, 1], [2, 2], 4), provenance);
    }

    /// <summary>The channels and the inputs, from the state q = (0.6, -0.2), q' = (0.3, 0.5), z = 0.</summary>
    public static Record Solve(double[] times)
    {
        var states = Make.RungeKutta(Rate, [0.6, -0.2, 0.3, 0.5, 0], times, substeps: 20);
        var inputs = new Record("inputs", Inputs, times, CreateMatrix.DenseOfColumnArrays(times.Select(Input)));
        return new Record("rig", Channels, times, CreateMatrix.DenseOfColumnArrays(times.Zip(states, Measured))).DrivenBy(inputs);
    }

    private static double[] Input(double t) => [0.4 * Math.Sin(1.3 * t), 0.2 * Math.Cos(0.7 * t)];

    private static double[] Rate(double t, double[] y)
    {
        static double SwishSlope(double x) => (1 + Math.Exp(-x) * (1 + x)) / Math.Pow(1 + Math.Exp(-x), 2);
        var u = Input(t);
        var joint = 0.8 * y[4];
        var damper = 0.05 * (SwishSlope(3 * (y[3] - 0.2)) - SwishSlope(-0.6));
        return
        [
            y[2],
            y[3],
            u[0] - 0.5 * u[1] - 0.02 * y[2] - 3 * y[0] + y[1] - 0.4 * Math.Pow(y[0], 3) - joint,
            (0.2 * u[0] - 2 * u[1] - 0.04 * y[3] + y[0] - 8 * y[1] - damper + joint) / 2,
            y[2] - y[3] - Math.Abs(y[2] - y[3]) * y[4] / 0.3,
        ];
    }

    private static double[] Measured(double t, double[] y)
    {
        var a = Rate(t, y)[2..];
        return
        [
            7 + y[0] + 0.5 * y[1] + 0.01 * y[2] + 0.2 * y[0] * y[0] - 0.1 * y[0] * y[1] + 0.05 * y[1] * y[1],
            -0.4 * y[2] + y[3] + 0.02 * a[1],
            1 + 0.1 * a[0] + 0.1 * a[1] + 0.03 * y[0] + 0.1 * Input(t)[1],
        ];
    }

    private static BandMatrix Symmetric(double first, double coupling, double second) =>
        Operators.toBand(Rows([first, coupling], [coupling, second]));

    private static Matrix<double> Rows(params double[][] rows) => CreateMatrix.DenseOfRowArrays(rows);
}
