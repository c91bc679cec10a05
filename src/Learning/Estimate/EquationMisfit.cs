using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>How far the estimated accelerations are from the model's, at the estimated states. It needs no simulation.</summary>
internal sealed class EquationMisfit : IMisfit<EquationMisfit>
{
    // An error that is smaller than this, relative to the accelerations, is rounding error and earns no more weight.
    private const double RoundingLevel = 1e-12;

    private readonly EquationErrorSettings settings;
    private readonly Vector<double> weights;

    // For each setting of the parameters. Null for one that has none of the nodes in use.
    private readonly EquationErrors?[] parts;

    // At the nodes of all parts.
    private readonly Kinematics motion;
    private readonly Matrix<double> errors;

    // For each setting, the motion at its nodes that are in use.
    private readonly Kinematics?[] estimated;

    /// <param name="weights">Of the coordinates. Without them, one whose error is far above the others' counts for less.</param>
    public EquationMisfit(Ansatz ansatz, EquationErrorSettings settings, Vector<double>? weights = null)
        : this(ansatz, settings, weights, NodesInUse(ansatz, settings)) { }

    private EquationMisfit(Ansatz ansatz, EquationErrorSettings settings, Vector<double>? weights, Kinematics?[] estimated)
    {
        Ansatz = ansatz;
        this.settings = settings;
        this.estimated = estimated;
        static EquationErrors? PartOf(Ansatz model, Kinematics? nodes) => nodes is null ? null : new(model, nodes);
        parts = [.. ansatz.AtSettings().Zip(estimated, PartOf)];
        motion = Kinematics.Joined([.. parts.OfType<EquationErrors>().Select(part => part.Motion)]);
        errors = Joined(part => part.Errors);

        var sizes = errors.RowNorms(2);
        var rounding = RoundingLevel * motion.Accelerations.FrobeniusNorm();
        this.weights = weights ?? 1 / (sizes + settings.MeanErrorFactor * sizes.Average() + rounding);
        Squares = Math.Pow(sizes.PointwiseMultiply(this.weights).L2Norm(), 2);
    }

    public Ansatz Ansatz { get; }

    public ParameterSet Parameters => Ansatz.Parameters;

    public bool IsLinear => Parameters.IsLinear;

    public double Squares { get; }

    public int ResidualCount => Ansatz.Rank * motion.Nodes;

    /// <summary>The geometric mean of the coordinates' errors, over that of their sizes: the same in any frame.</summary>
    public double Relative => Math.Exp((LogVolume(errors) - LogVolume(motion.Accelerations)) / Ansatz.Rank);

    public ForceResiduals ForceResiduals() => new(motion, Joined(part => part.LackingForces));

    public Linearisation<EquationMisfit> Linearise(WorkCounter work)
    {
        var columns = Parameters.Blocks.Sum(block => block.Count) + 1;
        var normal = Ansatz.NormalFrom(parts.Select(part => part?.Normal(weights, work) ?? new MatrixView(columns, columns)));
        EquationMisfit At(TrialStep trial) => new(Ansatz with { Parameters = trial.Parameters }, settings, weights, estimated);
        return new(normal, At);
    }

    private static Kinematics?[] NodesInUse(Ansatz ansatz, EquationErrorSettings settings)
    {
        var wanted = Math.Max(settings.MinNodes, settings.ResidualsPerUnknown * ansatz.Unknowns / ansatz.Rank);
        var interior = ansatz.Frame.Interior;
        var used = Scatter.Among(interior.Nodes, wanted).ToLookup(node => interior.Settings![node]);
        return [.. ansatz.Frame.Trends.AtSettings.Select((_, k) => used.Contains(k) ? interior.At([.. used[k]]) : null)];
    }

    private Matrix<double> Joined(Func<EquationErrors, Matrix<double>> columns) =>
        parts.OfType<EquationErrors>().Select(columns).Aggregate((a, b) => a.Append(b));

    private static double LogVolume(Matrix<double> rows) =>
        rows.Transpose().QR().R.Diagonal().Sum(entry => Math.Log(Math.Abs(entry) + Numerical.Tiny));
}
