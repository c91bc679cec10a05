using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// A joint with memory. Its unknowns are its direction, in the scaled position, and then those of its profile. Its force depends
/// on the past, so its derivatives are followed along a trajectory, by <see cref="JointSensitivity"/>.
/// </summary>
internal sealed record JointBlock(Scaling Scaling, JointProfile Profile, double RadiansPerStep, Prior[] Priors)
    : ParameterBlock(Priors)
{
    public override bool IsLinear => false;

    public override bool IsNonlinearForce => true;

    public override double MaxRadiansPerStep => RadiansPerStep;

    /// <summary>The stretch is this times the position.</summary>
    public double[] Direction => [.. Scaling.Factors.Select((factor, i) => factor * Values[i])];

    public double[] Shape => Values[Scaling.Rank..];

    public override int MemorySize { get; } = Profile.Parts([.. Profile.Priors.Select(prior => prior.Mean)]).Length;

    /// <summary>The joint stays where it is.</summary>
    public override double VariationSize(int unknown) => unknown < Scaling.Rank ? 0 : base.VariationSize(unknown);

    public override Dynamics AddTo(Dynamics dynamics)
    {
        double[][] directions = [.. Enumerable.Repeat(Direction, MemorySize)];
        var element = Scaling.ToElement(Profile.Law, Variable.State, directions, Profile.Parts(Shape));
        return dynamics with { Terms = [.. dynamics.Terms, element] };
    }

    public override void Derivative(in Instants motion, Span<Lane512> rows, int stride) { }
}
