using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>Unknowns that act on what is measured, and not on the forces.</summary>
internal abstract record ObservationBlock(Prior[] Priors) : ParameterBlock(Priors)
{
    public sealed override Dynamics AddTo(Dynamics dynamics) => dynamics;

    public sealed override void Derivative(in Instants motion, Span<Lane512> rows, int stride) { }

    public abstract Observation AddTo(Observation observation);

    /// <summary>Writes weights[i] times the derivative of coordinate i by unknown k to rows[i · stride + k].</summary>
    public abstract void OutputDerivative(in MotionSample sample, ReadOnlySpan<double> weights, Span<double> rows, int stride);
}
