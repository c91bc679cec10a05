using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>Moves the rest position, or the zero of the sensors. It acts on what is measured, not on the forces.</summary>
internal sealed record RestBlock(Prior[] Priors) : ParameterBlock(Priors)
{
    /// <summary>The offset of each coordinate may be about as large as its measured motion.</summary>
    public static RestBlock Of(ModalFrame frame) =>
        new([.. frame.Sizes.Zip(frame.Omegas, (size, omega) => new Prior(0, size * Math.Pow(omega, frame.MeasuredOrder)))]);

    public override Dynamics AddTo(Dynamics dynamics) => dynamics;

    public override void Derivative(in MotionSample sample, Span<double> rows, int stride) { }
}
