using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// How much later the inputs act than they were recorded, as through an amplifier or a converter. Its derivatives need B and
/// D, so those who know them write them: see <see cref="ShotInputs"/>.
/// </summary>
internal sealed record InputDelayBlock(Prior[] Priors) : ParameterBlock(Priors)
{
    public override double VariationSize(int unknown) => 0;

    public override Dynamics AddTo(Dynamics dynamics) => dynamics with { InputDelay = Values[0] };

    public override void Derivative(in Instants motion, Span<Lane512> rows, int stride) { }
}
