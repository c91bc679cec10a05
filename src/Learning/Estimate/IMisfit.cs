namespace LOpInf.Learning;

/// <summary>A sum of squared residuals, at some values of its unknowns.</summary>
internal interface IMisfit<TSelf>
    where TSelf : IMisfit<TSelf>
{
    ParameterSet Parameters { get; }

    /// <summary>Whether the residuals are all but linear in the unknowns, so that one step comes close to the minimum.</summary>
    bool IsLinear { get; }

    /// <summary>Infinite where the model cannot be simulated.</summary>
    double Squares { get; }

    int ResidualCount { get; }

    Linearisation<TSelf> Linearise(WorkCounter work);
}

/// <param name="Normal">The Gram matrix of the Jacobian, with the residuals as its last column.</param>
/// <param name="At">The misfit at other values.</param>
internal sealed record Linearisation<T>(MatrixView Normal, Func<TrialStep, T> At);

/// <param name="StateFraction">
/// Unknowns that were eliminated, such as starting states, follow the parameters. They also take this part of their own
/// Gauss-Newton step.
/// </param>
/// <param name="MaxSquares">Beyond these the step will be rejected, so its squares may then be given as infinite.</param>
internal sealed record TrialStep(ParameterSet Parameters, double StateFraction, double MaxSquares = double.PositiveInfinity);
