using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>The terms that candidates are made of, and the order and the combinations in which they are tried.</summary>
internal sealed class TermLibrary
{
    private readonly TermSettings settings;
    private readonly bool conservative;
    private readonly (int MaxRank, TermOption[] Terms)[] combinations;
    private readonly (int MaxRank, TermOption[] Terms)[] identifiedCombinations;

    /// <param name="conservative">Leaves out all damping.</param>
    public TermLibrary(TermSettings settings, bool conservative)
    {
        this.settings = settings;
        this.conservative = conservative;
        const Variable position = Variable.Position;
        const Variable velocity = Variable.Velocity;
        var ranks = settings.Ranks;

        var quadraticStiffness = Polynomial("quadratic stiffness", position, 2, ranks.MaxForCubic);
        var cubicStiffness = Polynomial("cubic stiffness", position, 3, ranks.MaxForCubic);
        var quarticStiffness = Polynomial("stiffness of degree 4", position, 4, ranks.MaxForQuintic);
        var quinticStiffness = Polynomial("stiffness of degree 5", position, 5, ranks.MaxForQuintic);
        var septicStiffness = Polynomial("stiffness of degree 7", position, 7, ranks.MaxForSeptic);
        var asymmetricDamping = Polynomial("asymmetric damping", velocity, 2, ranks.MaxForAsymmetricDamping);
        var cubicDamping = Polynomial("cubic damping", velocity, 3, ranks.MaxForCubic);

        // The cubic ones are kept convex. With either sign allowed, they fit derivatives as well but simulate far worse.
        var localSprings = Local("local cubic springs", position, Powers(Prior.NonNegative(settings.SpringSize), 3));
        var localDampers = Local("local cubic dampers", velocity, Powers(Prior.NonNegative(settings.LocalDamperSize), 3));
        var asymmetricProfile = Powers(Prior.Adaptive(settings.SpringSize), 2, 3);
        var asymmetricSprings = Local("local asymmetric springs", position, asymmetricProfile, settings.AsymmetricRankDivisor);

        var spring = new Prior(0, settings.SpringSize);
        var damper = Prior.NonNegative(settings.DamperSize);
        var jointStiffness = Power("power-law stiffness", position, spring, settings.JointExponent);
        var jointDamping = Power("power-law damping", velocity, damper, settings.JointExponent);
        var drag = Power("drag", velocity, damper, Prior.Fixed(2));
        var frictionProfile = PowerProfile(damper, Prior.Fixed(0), settings.FrictionLogRounding, settings.FrictionRadiansPerStep);
        var friction = Ridges("dry friction", velocity, _ => [frictionProfile]);

        var mass = new TermOption("a mass matrix", (frame, _, _) => MatrixBlock.Mass(frame, settings.Matrices))
        {
            MinRank = 2,
            NeedsEqualMasses = true,
        };

        Groups =
        [
            [cubicStiffness, localSprings],
            [quadraticStiffness],
            [cubicDamping, localDampers, drag, friction, jointDamping],
            [mass],
            [quinticStiffness, jointStiffness, asymmetricSprings],
            [quarticStiffness, septicStiffness, asymmetricDamping],
            [Network("a network in U", position, settings.SpringSize), Network("a network in F", velocity, settings.DamperSize)],
        ];
        combinations =
        [
            (int.MaxValue, [localSprings, localDampers]),
            (ranks.MaxForPolynomialStart, [cubicStiffness, cubicDamping]),
            (ranks.MaxForJointStart, [jointStiffness, jointDamping]),
            (ranks.MaxForJointStart, [cubicStiffness, drag, friction]),
            (ranks.MaxForAsymmetricStart, [cubicStiffness, quadraticStiffness]),
        ];

        // Without an equation error, nothing shows where many local terms should start.
        var oneSpring = Powers(Prior.Adaptive(settings.SpringSize), 3, 2);
        LocalSpring = Ridges("a local spring", position, _ => [oneSpring], minRank: 2);
        identifiedCombinations =
        [
            (ranks.MaxForAsymmetricStart, [cubicStiffness, quadraticStiffness]),
            (ranks.MaxForJointStart, [jointStiffness, jointDamping]),
            (int.MaxValue, [LocalSpring]),
        ];
    }

    /// <summary>The search takes the best term of each group in turn. Plain physics comes before flexible terms.</summary>
    public TermOption[][] Groups { get; }

    /// <summary>One spring of cubic and quadratic stiffness. It may do all that polynomials in identified modes do.</summary>
    public TermOption LocalSpring { get; }

    public Ansatz LinearModel(ModalFrame frame)
    {
        List<ParameterBlock> blocks = [RestBlock.Of(frame, frame.Projection!), MatrixBlock.Stiffness(frame, settings.Matrices)];
        if (!conservative)
            blocks.Add(MatrixBlock.Damping(frame, settings.Matrices));
        if (!frame.EqualMasses)
            blocks.Add(MatrixBlock.Mass(frame, settings.Matrices));
        return new Ansatz(frame, new ParameterSet(blocks), settings.GuardRadii);
    }

    public bool Suits(TermOption term, ModalFrame frame) =>
        !term.IsOfTheRig
        && frame.Rank >= term.MinRank
        && frame.Rank <= term.MaxRank
        && !(term.Dissipates && conservative)
        && (frame.EqualMasses || !term.NeedsEqualMasses);

    /// <summary>The distinct sets of terms that the search at a rank starts from, the empty one first.</summary>
    /// <param name="inherited">The terms of the best model of a lower rank.</param>
    public IEnumerable<TermOption[]> StartingSets(ModalFrame frame, IEnumerable<TermOption> inherited)
    {
        var offered = frame.Projection is null ? identifiedCombinations : combinations;
        IEnumerable<TermOption>[] sets =
        [
            [],
            inherited.Where(term => term.IsLocal || frame.Rank <= settings.Ranks.MaxForPolynomialStart),
            .. offered.Where(set => frame.Rank <= set.MaxRank).Select(set => set.Terms),
        ];
        return sets.Select(set => set.Where(term => Suits(term, frame)).ToArray())
            .DistinctBy(set => string.Join(',', set.Select(term => term.Name).Order()));
    }

    private static Profile Powers(Prior coefficient, params int[] powers) =>
        new(Law.Of<Ridge>(), [.. powers.Select(power => new ShapeUnknown(power - Ridge.LowestPower, coefficient))]);

    private static Profile PowerProfile(Prior coefficient, Prior exponent, Prior logRounding, double maxRadiansPerStep) =>
        new(
            Law.Of<PowerLaw>(),
            new(PowerLaw.Strength, coefficient),
            new(PowerLaw.Exponent, exponent),
            new(PowerLaw.Smoothing, logRounding, IsLogarithm: true)
        )
        {
            MaxRadiansPerStep = maxRadiansPerStep,
        };

    /// <param name="degree">Of the force. That of U or F is one more.</param>
    private TermOption Polynomial(string name, Variable variable, int degree, int maxRank)
    {
        var size = variable == Variable.Position ? settings.SpringSize : settings.DamperSize;
        return new(name, (frame, _, _) => PolynomialBlock.Of(frame, variable, degree + 1, size, settings.MaxMonomials))
        {
            MaxRank = maxRank,
            Dissipates = variable == Variable.Velocity,
        };
    }

    private TermOption Local(string name, Variable variable, Profile profile, int rankDivisor = 1)
    {
        int Count(int rank) => Math.Max(1, (int)Math.Round(settings.RidgesPerRootRank * Math.Sqrt(rank / rankDivisor)));
        return Ridges(name, variable, rank => Enumerable.Repeat(profile, Count(rank)), settings.Ranks.MinForLocal);
    }

    private TermOption Power(string name, Variable variable, Prior coefficient, Prior exponent)
    {
        var logRounding = Prior.Fixed(Math.Log(settings.PowerLawRounding));
        var profile = PowerProfile(coefficient, exponent, logRounding, settings.PowerLawRadiansPerStep);
        return Ridges(name, variable, _ => [profile]);
    }

    private TermOption Network(string name, Variable variable, double size)
    {
        Profile Unit(double bend) =>
            new(
                Law.Of<Swish>(),
                new(Swish.Strength, Prior.Adaptive(size)),
                new(Swish.Bend, settings.NetworkBend with { Mean = bend }),
                new(Swish.Gain, settings.NetworkLogGain, IsLogarithm: true)
            )
            {
                MaxRadiansPerStep = settings.NetworkRadiansPerStep,
            };
        return Ridges(name, variable, _ => settings.NetworkBends.Select(Unit));
    }

    /// <param name="profiles">One for each ridge, at a rank.</param>
    private TermOption Ridges(string name, Variable variable, Func<int, IEnumerable<Profile>> profiles, int minRank = 1)
    {
        RidgeBlock Create(ModalFrame frame, ForceResiduals residuals, Random random) =>
            RidgeSeeds.Place(profiles(frame.Rank), frame.ScalingOf(variable), residuals, random, settings.Seeds);
        return new(name, Create)
        {
            MinRank = minRank,
            Dissipates = variable == Variable.Velocity,
            IsLocal = true,
        };
    }
}
