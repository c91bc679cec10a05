using LOpInf.Learning;

namespace LOpInf.Tests;

/// <summary>Unknowns that belong to no structure.</summary>
internal sealed record PlainBlock(Prior[] Priors) : ParameterBlock(Priors)
{
    public static ParameterSet SetOf(double[] values, params Prior[] priors) => new([new PlainBlock(priors) { Values = values }]);

    public override Dynamics AddTo(Dynamics dynamics) => throw new NotSupportedException();

    public override void Derivative(in Instants motion, Span<Lane512> rows, int stride) => throw new NotSupportedException();
}

/// <summary>A least-squares problem that is given by formulas.</summary>
internal sealed record FunctionMisfit(
    ParameterSet Parameters,
    Func<Vector<double>, Vector<double>> Residuals,
    Func<Vector<double>, Matrix<double>> Jacobian
) : IMisfit<FunctionMisfit>
{
    /// <summary>Every point that a solver tried, in order.</summary>
    public List<double[]> Tried { get; } = [];

    public bool IsLinear { get; init; }

    public Vector<double> Point => CreateVector.Dense(Parameters.Values);

    public double Squares => Residuals(Point) * Residuals(Point);

    public int ResidualCount => Residuals(Point).Count;

    public MatrixView Normal
    {
        get
        {
            var augmented = Jacobian(Point).Append(Residuals(Point).ToColumnMatrix());
            return MatrixView.Of(augmented.TransposeThisAndMultiply(augmented)).Copy();
        }
    }

    /// <summary>The residuals design · x - data.</summary>
    public static FunctionMisfit Linear(ParameterSet parameters, Matrix<double> design, Vector<double> data) =>
        new(parameters, x => design * x - data, _ => design);

    public Linearisation<FunctionMisfit> Linearise(WorkCounter work) =>
        new(Normal, trial =>
        {
            Tried.Add(trial.Parameters.Values);
            return this with { Parameters = trial.Parameters };
        });
}
