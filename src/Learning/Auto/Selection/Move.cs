using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>A kind of part that the search may add to a model.</summary>
/// <param name="Make">From the misfit of the model so far to a part that does nothing yet.</param>
internal sealed record Move(string Name, Func<EquationMisfit, Random, Part> Make)
{
    // The expected sizes of coefficients, as parts of the linear spring force at the largest motion.
    private const double Spring = 0.3,
        Damper = 0.1,
        LocalDamper = 1;

    private static readonly Prior Rounding = PowerProfile.Fixed(Math.Log(0.005));

    // Higher powers are left to the polynomials, for which a power law would otherwise stand in.
    private static readonly Prior JointExponent = new(1.5, 0.5, 0.2, 2.2);

    public int LowestRank { get; init; } = 1;

    public int HighestRank { get; init; } = FitOptions.HighestRank;

    public bool Dissipates { get; init; }

    /// <summary>Whether a second one, along other directions, can add something.</summary>
    public bool Repeats { get; init; }

    public static Move CubicStiffness { get; } = Polynomial("cubic stiffness", Variable.Position, 4, 16);
    public static Move QuadraticStiffness { get; } = Polynomial("quadratic stiffness", Variable.Position, 3, 16);
    public static Move CubicDamping { get; } = Polynomial("cubic damping", Variable.Velocity, 4, 16);

    // These are kept convex. With either sign allowed, they fit derivatives as well but simulate far worse.
    public static Move LocalSprings { get; } =
        Ridges("local cubic springs", Variable.Position, rank => Many(rank, new PolynomialProfile(new(0, Spring, 0), 3))) with
        {
            LowestRank = 3,
        };
    public static Move LocalDampers { get; } =
        Ridges("local cubic dampers", Variable.Velocity, rank =>
            Many(rank, new PolynomialProfile(new(0, LocalDamper, 0), 3))
        ) with
        {
            LowestRank = 3,
        };

    public static Move JointStiffness { get; } =
        Law("power-law stiffness", Variable.Position, new(0, Spring), JointExponent, Rounding);
    public static Move JointDamping { get; } =
        Law("power-law damping", Variable.Velocity, new(0, Damper, 0), JointExponent, Rounding);
    public static Move Drag { get; } = Law("drag", Variable.Velocity, new(0, Damper, 0), PowerProfile.Fixed(2), Rounding);
    public static Move Friction { get; } =
        Law(
            "dry friction",
            Variable.Velocity,
            new(0, Damper, 0),
            PowerProfile.Fixed(0),
            new(Math.Log(0.015), 1, Math.Log(0.008), Math.Log(0.15))
        );

    public static Move Mass { get; } =
        new("a mass matrix", (misfit, _) => MatrixPart.Mass(misfit.Ansatz.Frame)) { LowestRank = 2 };

    /// <summary>The search takes the best move of each group in turn. Plain physics comes before flexible terms.</summary>
    public static Move[][] Groups { get; } =
    [
        [CubicStiffness, LocalSprings],
        [QuadraticStiffness],
        [CubicDamping, LocalDampers, Drag, Friction, JointDamping],
        [Mass],
        [
            Polynomial("stiffness of degree 5", Variable.Position, 6, 4),
            JointStiffness,
            Ridges("local asymmetric springs", Variable.Position, rank =>
                Many(rank / 4, new PolynomialProfile(Prior.Open(Spring), 2, 3))
            ) with
            {
                LowestRank = 3,
            },
        ],
        [
            Polynomial("stiffness of degree 4", Variable.Position, 5, 4),
            Polynomial("stiffness of degree 7", Variable.Position, 8, 2),
            Polynomial("asymmetric damping", Variable.Velocity, 3, 3),
        ],
        [Network("a network in U", Variable.Position, Spring), Network("a network in F", Variable.Velocity, Damper)],
    ];

    public bool Suits(Frame frame) =>
        frame.Rank >= LowestRank
        && frame.Rank <= HighestRank
        && !(Dissipates && frame.Grid.Data.Problem.Options.Conservative)
        && (this != Mass || frame.EqualMasses);

    private static IEnumerable<Profile> Many(int rank, Profile profile) =>
        Enumerable.Repeat(profile, Math.Max(1, (int)Math.Round(3.5 * Math.Sqrt(rank))));

    private static Move Polynomial(string name, Variable variable, int degree, int highestRank) =>
        new(name, (misfit, _) =>
            PolynomialPart.Of(misfit.Ansatz.Frame, variable, degree, variable == Variable.Position ? Spring : Damper)
        )
        {
            HighestRank = highestRank,
            Dissipates = variable == Variable.Velocity,
        };

    private static Move Ridges(string name, Variable variable, Func<int, IEnumerable<Profile>> profiles) =>
        new(name, (misfit, random) => RidgeSeeds.For(misfit, variable, profiles(misfit.Ansatz.Frame.Rank), random))
        {
            Dissipates = variable == Variable.Velocity,
            Repeats = true,
        };

    private static Move Law(string name, Variable variable, Prior coefficient, Prior exponent, Prior rounding) =>
        Ridges(name, variable, _ => [new PowerProfile(coefficient, exponent, rounding)]);

    private static Move Network(string name, Variable variable, double spread) =>
        Ridges(name, variable, _ => new[] { -0.6, -0.2, 0.2, 0.6 }.Select(bend => new SwishProfile(spread, bend)));
}
