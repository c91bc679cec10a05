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

    private readonly SeedSettings settings;
    private readonly Random random;

    // The scaled variable, the scaled force that no ridge explains yet, and the weight of each of its coordinates.
    private readonly Matrix<double> x;
    private readonly Vector<double> weights;
    private Matrix<double> residual;

    // The coordinate axes, the one with the most motion first.
    private readonly Vector<double>[] axes;

    private RidgeSeeds(Scaling scaling, ForceResiduals residuals, Random random, SeedSettings settings)
    {
        this.settings = settings;
        this.random = random;
        x = residuals.Motion[scaling.Variable].MapIndexed((i, _, value) => scaling.Factors[i] * value);
        residual = residuals.Forces.MapIndexed((i, _, value) => value / scaling.Factors[i]);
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
    private IEnumerable<Seed> Iterates(Vector<double> direction, Profile profile)
    {
        double[] shape = [1, .. profile.Priors.Skip(1).Select(prior => prior.Mean)];
        var unusedDerivatives = new double[shape.Length];
        for (var iteration = 0; iteration < settings.Iterations; iteration++)
        {
            var stretch = direction * x;
            var largest = stretch[stretch.AbsoluteMaximumIndex()];
            if (largest == 0)
                yield break;
            direction /= largest;
            stretch /= largest;

            // K and C will take up whatever part of the force is linear.
            var force = stretch.Map(s => profile.At(s, shape, unusedDerivatives).Force);
            force -= force * stretch / (stretch * stretch) * stretch;

            var correlated = residual * force;
            var weighted = direction.PointwiseMultiply(weights);
            var overlap = correlated * weighted;
            var leastSquares = overlap / (force * force * (direction * weighted) + Numerical.Tiny);
            var coefficient = Math.Max(leastSquares, profile.Coefficient.Min);
            yield return new Seed(direction, force, coefficient, coefficient * overlap);
            direction = correlated;
        }
    }

    /// <param name="Force">At each node, for a coefficient of one.</param>
    /// <param name="Gain">By how much it lowers the weighted squares of the residual.</param>
    private sealed record Seed(Vector<double> Direction, Vector<double> Force, double Coefficient, double Gain);
}
