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
/// <param name="At">
/// The misfit at other values. Unknowns that were eliminated, such as starting states, follow those values. The second
/// argument is the part of their own Gauss-Newton step that they take as well.
/// </param>
internal sealed record Linearisation<T>(MatrixView Normal, Func<ParameterSet, double, T> At);
