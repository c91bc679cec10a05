using static TorchSharp.torch;

namespace LOpInf.Learning;

/// <summary>A sum of squares at the values of an ansatz.</summary>
internal abstract class Misfit<TSelf>(Ansatz ansatz)
    where TSelf : Misfit<TSelf>
{
    public Ansatz Ansatz => ansatz;

    /// <summary>Whether the residuals are all but linear in the unknowns that enter the forces linearly.</summary>
    public abstract bool IsDirect { get; }

    /// <summary>Infinite where the model cannot be simulated.</summary>
    public double Squares { get; protected init; }

    /// <summary>The number of residuals.</summary>
    public int Count { get; protected init; }

    /// <summary>The tensors belong to the caller's scope.</summary>
    public abstract Linearised<TSelf> Linearise();
}

/// <param name="Normal">The Gram matrix of the Jacobian with the residual as its last column.</param>
/// <param name="At">The misfit at other values. Its second argument is the part of their own step that hidden unknowns take.</param>
internal sealed record Linearised<T>(Tensor Normal, Func<Ansatz, double, T> At);
