namespace LOpInf.Learning;

/// <summary>
/// The priors and sizes of the terms. Forces are parts of the linear spring force at the largest recorded motion, and
/// stretches are parts of that motion.
/// </summary>
internal sealed record TermSettings
{
    public MatrixSettings Matrices { get; init; } = new();

    public ModeSettings Modes { get; init; } = new();

    public ElementSettings Elements { get; init; } = new();

    public TermRanks Ranks { get; init; } = new();

    public SeedSettings Seeds { get; init; } = new();

    /// <summary>
    /// The guard during the search. It leaves room for a simulation to overshoot the data, and stops one that runs away.
    /// Damping cannot add energy, so its radius can be wide. The final radius of the positions is chosen afterwards.
    /// </summary>
    public GuardRadii GuardRadii { get; init; } = new(Position: 1.5, Velocity: 3);

    /// <summary>The expected force of a nonlinear spring: enough to move a frequency by about a tenth.</summary>
    public double SpringSize { get; init; } = 0.3;

    /// <summary>The expected force of a nonlinear damper: that of a damping ratio of 5%.</summary>
    public double DamperSize { get; init; } = 0.1;

    /// <summary>That of stretching. A deflection of one thickness already doubles the stiffness of a clamped beam.</summary>
    public double StretchingSize { get; init; } = 1;

    /// <summary>The first guess for how far stretching couples two modes. In a uniform beam it couples few, and weakly.</summary>
    public double StretchingCoupling { get; init; } = 0.3;

    /// <summary>The first guess for how far curved coordinates bend, as a part of the motion.</summary>
    public double CurvatureSize { get; init; } = 0.1;

    /// <summary>Their degree at each rank from one up. Beyond these ranks they have too many unknowns.</summary>
    public IReadOnlyList<int> CurvatureDegrees { get; init; } = [5, 3, 3];

    /// <summary>That of a local cubic damper. Its prior does not adapt, so it is wide enough for strong ones.</summary>
    public double LocalDamperSize { get; init; } = 1;

    /// <summary>
    /// In one polynomial. The work of a step grows with the square of their number; cubic forces are whole up to rank 8.
    /// </summary>
    public int MaxMonomials { get; init; } = 350;

    /// <summary>
    /// A local term has this many ridges times √rank. More cover a spread-out nonlinearity, at rank + 1 unknowns each.
    /// </summary>
    public double RidgesPerRootRank { get; init; } = 3.5;

    /// <summary>Asymmetric springs only correct the cubic ones, so their number is that of the rank divided by this.</summary>
    public int AsymmetricRankDivisor { get; init; } = 4;

    /// <summary>
    /// Of a joint's power law. Higher powers are left to the polynomials, for which it would otherwise stand in.
    /// </summary>
    public Prior JointExponent { get; init; } = new(1.5, 0.5, Min: 0.2, Max: 2.2);

    /// <summary>
    /// The stretch below which a power law is rounded off. Smaller is truer to the law, and stiffer to integrate.
    /// </summary>
    public double PowerLawRounding { get; init; } = 0.005;

    /// <summary>
    /// The logarithm of the speed over which friction turns round: slow enough to integrate, too fast to be viscous.
    /// </summary>
    public Prior FrictionLogRounding { get; init; } = new(Math.Log(0.015), 1, Math.Log(0.008), Math.Log(0.15));

    /// <summary>Where the units of a network first bend, spread evenly over the stretch. There is one unit for each.</summary>
    public IReadOnlyList<double> NetworkBends { get; init; } = [-0.6, -0.2, 0.2, 0.6];

    /// <summary>About each of those. A bend far outside the data would leave its unit linear, and so undetermined.</summary>
    public Prior NetworkBend { get; init; } = new(0, 0.5, Min: -1.2, Max: 1.2);

    /// <summary>
    /// The logarithm of a bend's sharpness. Below the bounds a unit is nearly a polynomial, and above them a kink.
    /// </summary>
    public Prior NetworkLogGain { get; init; } = new(1.2, 0.7, Min: 0, Max: 3);

    /// <summary>A time step must resolve the moment in which friction turns round, which lasts about this many radians.</summary>
    public double FrictionRadiansPerStep { get; init; } = 0.025;

    /// <summary>A power law has a corner at zero but no jump, so it allows longer steps than friction.</summary>
    public double PowerLawRadiansPerStep { get; init; } = 0.08;

    /// <summary>About the width of a network's sharpest bend.</summary>
    public double NetworkRadiansPerStep { get; init; } = 0.06;
}

/// <summary>The deviations of the priors of K, C and M, scaled so that K and M are near the identity and C is near 2ζ.</summary>
internal sealed record MatrixSettings
{
    /// <summary>Of K and M. It keeps them definite, and lets a frequency fall to a thirtieth of its first estimate.</summary>
    public double MinEigenvalue { get; init; } = 1e-3;

    /// <summary>Of K's diagonal. It is wide, since nonlinear terms may supply much of the observed stiffness.</summary>
    public double StiffnessDeviation { get; init; } = 1;

    /// <summary>Of K's other entries. The coordinates are only roughly modal, so these are not small.</summary>
    public double StiffnessCoupling { get; init; } = 0.5;

    /// <summary>Of C's diagonal: a damping ratio of 15%, which is more than most structures have.</summary>
    public double DampingDeviation { get; init; } = 0.3;

    /// <summary>The first guess for C's other entries. Damping is usually close to modal.</summary>
    public double DampingCoupling { get; init; } = 0.03;

    /// <summary>Of M's diagonal, where it only corrects a model of equal masses.</summary>
    public double MassDeviation { get; init; } = 0.3;

    /// <summary>The first guess for M's other entries, which correct the mode shapes by as much.</summary>
    public double MassCoupling { get; init; } = 0.3;

    /// <summary>
    /// Of the diagonals of M and K where masses may differ: modal masses can then differ by an order of magnitude.
    /// </summary>
    public double UnequalMassDeviation { get; init; } = 10;
}

/// <summary>The ranks at which terms are tried. A polynomial's unknowns grow with the rank to the power of its degree.</summary>
internal sealed record TermRanks
{
    /// <summary>Quadratic and cubic forces. At this rank the monomials that are kept are an eighth of the cubic ones.</summary>
    public int MaxForCubic { get; init; } = 16;

    /// <summary>Stiffness of degrees 4 and 5, which has 56 and 84 unknowns at this rank.</summary>
    public int MaxForQuintic { get; init; } = 4;

    /// <summary>Stiffness of degree 7. It is seldom needed, so it is tried only where it is cheap.</summary>
    public int MaxForSeptic { get; init; } = 2;

    /// <summary>Damping of degree 2. It too is seldom needed.</summary>
    public int MaxForAsymmetricDamping { get; init; } = 3;

    /// <summary>
    /// Local cubic terms. Below this rank the whole polynomial has at most five unknowns, so they would save nothing.
    /// </summary>
    public int MinForLocal { get; init; } = 3;

    /// <summary>
    /// Starting from quadratic and cubic stiffness together, which has more unknowns than cubic stiffness alone.
    /// </summary>
    public int MaxForAsymmetricStart { get; init; } = 6;

    /// <summary>Starting from power laws and friction. Their short time steps are affordable only at low ranks.</summary>
    public int MaxForJointStart { get; init; } = 3;
}

/// <summary>
/// The search for the first direction of a ridge. It need only come near, since the fit then moves the direction.
/// </summary>
internal sealed record SeedSettings
{
    /// <summary>
    /// Directions from the residual, and at most as many axes. More find a weak ridge more surely, at their cost.
    /// </summary>
    public int Guesses { get; init; } = 12;

    /// <summary>
    /// Each guess takes the largest residual among this many random nodes, which favours peaks and keeps variety.
    /// </summary>
    public int NodesPerGuess { get; init; } = 8;

    /// <summary>Of the power iteration from each guess.</summary>
    public int Iterations { get; init; } = 3;

    /// <summary>What the best of all guesses may gain on pure noise, in units of one node's squared residual.</summary>
    public double ChanceGain { get; init; } = 20;

    /// <summary>And as much more for each coordinate, since a direction has that many numbers to fit the noise with.</summary>
    public double ChanceGainPerCoordinate { get; init; } = 3;
}
