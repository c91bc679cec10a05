using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>Makes the options of single elements that an engineer can point to: stops and joints.</summary>
internal sealed class ElementOptions(ElementSettings settings, SeedSettings seeds)
{
    public TermOption Stop() =>
        Contact(
            "a stop",
            gap => [new(Kernels.Stop.Stiffness, settings.StopStiffness), new(Kernels.Stop.Gap, gap)],
            Law.Of<Stop>()
        );

    public TermOption Clearance() =>
        Contact(
            "a clearance",
            gap =>
                [
                    new(Kernels.Clearance.Stiffness, settings.StopStiffness),
                    new(Kernels.Clearance.GapAbove, gap),
                    new(Kernels.Clearance.GapBelow, gap),
                ],
            Law.Of<Clearance>()
        );

    public TermOption IwanJoint() => Joint(Nonlinearity.Iwan, "an Iwan joint", JointProfile.Iwan(settings));

    /// <summary>One that is mostly dry friction. The fit does not find it from a joint that hardly slips.</summary>
    public TermOption EarlySlippingJoint()
    {
        var early = settings with { LogSlip = settings.LogSlip with { Mean = Math.Log(settings.EarlySlip) } };
        return Joint(Nonlinearity.Iwan, "an Iwan joint that slips early", JointProfile.Iwan(early));
    }

    public TermOption BoucWenJoint() => Joint(Nonlinearity.BoucWen, "a Bouc-Wen joint", JointProfile.BoucWen(settings));

    /// <param name="unknowns">From the prior of a gap to those of the law.</param>
    private TermOption Contact(string name, Func<Prior, ShapeUnknown[]> unknowns, Law law)
    {
        Profile At(double gap) =>
            new(law, unknowns(settings.Gap with { Mean = gap }))
            {
                NeedsGuard = false,
                MaxRadiansPerStep = settings.StopRadiansPerStep,
            };

        RidgeBlock Create(ModalFrame frame, ForceResiduals residuals, Random random) =>
            RidgeSeeds.Scan(settings.ScannedGaps.Select(At), frame.Position, residuals, random, seeds);

        return new(name, Create) { Kind = Nonlinearity.Stop, IsLocal = true };
    }

    /// <summary>
    /// A joint softens as it slips, so it starts along the direction in which a memoryless spring softens most.
    /// </summary>
    private TermOption Joint(Nonlinearity kind, string name, JointProfile profile)
    {
        var softening = new Profile(Law.Of<Ridge>(), new ShapeUnknown(3 - Ridge.LowestPower, new Prior(0, 1)));
        JointBlock Create(ModalFrame frame, ForceResiduals residuals, Random random)
        {
            var direction = RidgeSeeds.Scan([softening], frame.Position, residuals, random, seeds).Values[..frame.Rank];
            Prior[] priors = [.. RidgeBlock.PriorsOf(direction), .. profile.Priors];
            return new JointBlock(frame.Position, profile, settings.JointRadiansPerStep, priors);
        }

        return new(name, Create)
        {
            Kind = kind,
            Dissipates = true,
            IsLocal = true,
        };
    }
}
