using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>
/// Finds first directions for ridges, by matching pursuit. A ridge's force acts along its own direction, so the residual
/// force points to it.
/// </summary>
internal sealed class RidgeSeeds
{
    // Relative to the squared residual of all coordinates. It bounds the weight of one that has no residual.
    private const double MinResidualShare = 1e-12;

    private static readonly int[] Senses = [1, -1];

    private readonly SeedSettings settings;
    private readonly Random random;

    // The scaled variable, the scaled force that no ridge explains yet, and the weight of each of its coordinates.
    private readonly Matrix<double> x;
    private readonly Vector<double> weights;
    private Matrix<double> residual;

    // An orthonormal basis of what is linear in x, or constant. K, C and the rest position take up that part of a force.
    private readonly Matrix<double> linear;

    // The coordinate axes, the one with the most motion first.
    private readonly Vector<double>[] axes;

    private RidgeSeeds(Scaling scaling, ForceResiduals residuals, Random random, SeedSettings settings)
    {
        this.settings = settings;
        this.random = random;
        x = residuals.Motion[scaling.Variable].MapIndexed((i, _, value) => scaling.Factors[i] * value);
        residual = residuals.Forces.MapIndexed((i, _, value) => value / scaling.Factors[i]);
        var affine = x.Stack(CreateMatrix.Dense(1, x.ColumnCount, 1.0));
        linear = affine.RowCount < affine.ColumnCount ? affine.Transpose().QR().Q : CreateMatrix.Dense<double>(x.ColumnCount, 1);
        residual -= (residual * linear).TransposeAndMultiply(linear);

        var minSquares = MinResidualShare * Math.Pow(residual.FrobeniusNorm(), 2);
        weights = 1 / (residual.RowNorms(2).PointwisePower(2) + minSquares + Numerical.Tiny);
        var identity = CreateMatrix.DenseIdentity<double>(scaling.Rank);
        axes = [.. identity.EnumerateColumns().OrderByDescending(axis => (axis * x).L2Norm())];
    }

    /// <summary>
    /// One ridge for each profile, each placed where it explains most of what the earlier ones leave. None acts yet,
    /// unless they replace other terms.
    /// </summary>
    public static RidgeBlock Place(
        IEnumerable<Profile> profiles,
        Scaling scaling,
        ForceResiduals residuals,
        Random random,
        SeedSettings settings
    )
    {
        var seeds = new RidgeSeeds(scaling, residuals, random, settings);
        List<(Seed Seed, Profile Profile)> ridges = [];
        foreach (var profile in profiles)
            ridges.Add((seeds.Next(profile, ridges.Count), profile));

        var block = RidgeBlock.Of(scaling, [.. ridges.Select(ridge => (ridge.Seed.Direction.ToArray(), ridge.Profile))]);
        return residuals.AreReplaced
            ? block.Exerting([.. ridges.Select(ridge => ridge.Seed.Coefficient / scaling.EnergyUnit)])
            : block;
    }

    /// <summary>
    /// The one ridge that explains most, among several profiles and both senses of each direction. It exerts that force. A kink
    /// needs this scan, since the fit can move one only a little way.
    /// </summary>
    public static RidgeBlock Scan(
        IEnumerable<Profile> profiles,
        Scaling scaling,
        ForceResiduals residuals,
        Random random,
        SeedSettings settings
    )
    {
        var seeds = new RidgeSeeds(scaling, residuals, random, settings);
        Vector<double>[] guesses = [.. seeds.Guesses()];
        var tried =
            from profile in profiles
            from guess in guesses
            from sense in Senses
            from seed in seeds.Iterates(guess, profile, sense)
            select (Seed: seed, Profile: profile);
        var best = tried.MaxBy(one => one.Seed.Gain);
        var block = RidgeBlock.Of(scaling, [(best.Seed.Direction.ToArray(), best.Profile)]);
        return block.Exerting([Math.Max(best.Seed.Coefficient / scaling.EnergyUnit, best.Profile.Coefficient.Min)]);
    }

    private Seed Next(Profile profile, int placed)
    {
        var alongAxis = Iterates(axes[placed % axes.Length], profile).First();
        var found = Guesses().SelectMany(guess => Iterates(guess, profile)).MaxBy(seed => seed.Gain)!;

        // Unless a direction gains more than one fitted to noise would, the ridge starts along a strong coordinate.
        var chanceGain = (settings.ChanceGain + settings.ChanceGainPerCoordinate * x.RowCount) / x.ColumnCount;
        var best = found.Gain > alongAxis.Gain + chanceGain ? found : alongAxis;
        residual -= best.Coefficient * best.Direction.OuterProduct(best.Force);
        return best;
    }

    /// <summary>The residual at random nodes where it is large, and then the strongest axes.</summary>
    private IEnumerable<Vector<double>> Guesses()
    {
        var sizes = residual.ColumnNorms(2);
        for (var guess = 0; guess < settings.Guesses; guess++)
        {
            var nodes = Enumerable.Range(0, settings.NodesPerGuess).Select(_ => random.Next(x.ColumnCount));
            yield return residual.Column(nodes.MaxBy(node => sizes[node]));
        }
        foreach (var axis in axes.Take(settings.Guesses))
            yield return axis;
    }

    /// <summary>A power iteration: each direction is that of the residual which correlates with the last one's force.</summary>
    /// <param name="sense">The sign of the largest stretch.</param>
    private IEnumerable<Seed> Iterates(Vector<double> direction, Profile profile, int sense = 1)
    {
        double[] shape = [1, .. profile.Priors.Skip(1).Select(prior => prior.Mean)];
        var unusedDerivatives = new double[shape.Length];
        for (var iteration = 0; iteration < settings.Iterations; iteration++)
        {
            var stretch = direction * x;
            var largest = sense * stretch[stretch.AbsoluteMaximumIndex()];
            if (largest == 0)
                yield break;
            direction /= largest;
            stretch /= largest;

            var force = stretch.Map(s => profile.At(s, shape, unusedDerivatives).Force);
            force -= linear * (force * linear);

            var correlated = residual * force;
            var weighted = direction.PointwiseMultiply(weights);
            var overlap = correlated * weighted;
            var leastSquares = overlap / (force * force * (direction * weighted) + Numerical.Tiny);
            var coefficient = profile.Coefficient.Min < 0 ? leastSquares : Math.Max(leastSquares, 0);
            yield return new Seed(direction, force, coefficient, coefficient * overlap);
            direction = correlated;
        }
    }

    /// <param name="Force">At each node, for a coefficient of one.</param>
    /// <param name="Gain">By how much it lowers the weighted squares of the residual.</param>
    private sealed record Seed(Vector<double> Direction, Vector<double> Force, double Coefficient, double Gain);
}
