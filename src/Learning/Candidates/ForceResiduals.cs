using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>The force that a model lacks at each node of a motion, as coordinates × nodes.</summary>
internal sealed record ForceResiduals(Kinematics Motion, Matrix<double> Forces)
{
    /// <summary>Whether they are those of terms that a new one replaces, so that it should exert them from the start.</summary>
    public bool AreReplaced { get; init; }

    /// <summary>What a model would lack without its nonlinear terms.</summary>
    public static ForceResiduals OfTerms(Ansatz ansatz, int nodes)
    {
        var motion = ansatz.Frame.Interior.Thinned(nodes);
        var zero = BandMatrix.Diagonal(ansatz.Rank, 0);
        var terms = ansatz.ToDynamics() with { Stiffness = zero, Damping = zero, Guard = null };
        var forces = Kernels.Forces.Of(terms, Operators.flat(motion.Positions), Operators.flat(motion.Velocities));
        return new ForceResiduals(motion, Operators.columns(ansatz.Rank, forces));
    }
}
