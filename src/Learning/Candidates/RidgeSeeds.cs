using System.Numerics.Tensors;
using LOpInf.Kernels;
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

    // The scaled variable and the scaled force that no ridge explains yet, as coordinates × nodes, and the weight of each.
    private readonly MatrixView x;
    private readonly MatrixView residual;
    private readonly double[] weights;

    // Its rows are an orthonormal basis of what is linear in x, or constant. K, C and the rest position take up that part.
    private readonly MatrixView linear;

    // Room for one value at each node.
    private readonly AlignedBuffer atNodes;

    // The coordinate axes, the one with the most motion first.
    private readonly double[][] axes;

    private RidgeSeeds(Scaling scaling, ForceResiduals residuals, Random random, SeedSettings settings)
    {
        this.settings = settings;
        this.random = random;
        var scaled = residuals.Motion[scaling.Variable].MapIndexed((i, _, value) => scaling.Factors[i] * value);
        x = MatrixView.Of(scaled).Copy();
        residual = MatrixView.Of(residuals.Forces.MapIndexed((i, _, value) => value / scaling.Factors[i])).Copy();
        atNodes = AlignedBuffer.OfLanes((Nodes + Instants.Count - 1) / Instants.Count);
        var affine = scaled.Stack(CreateMatrix.Dense(1, Nodes, 1.0));
        linear = affine.RowCount < Nodes ? MatrixView.Of(affine.Transpose().QR().Q).Transposed : new MatrixView(1, Nodes);
        residual.AddProduct(-1, residual.Times(linear.Transposed), linear);

        double[] squares = [.. Enumerable.Range(0, Rank).Select(i => TensorPrimitives.SumOfSquares<double>(residual.Row(i)))];
        var minSquares = MinResidualShare * squares.Sum();
        weights = [.. squares.Select(own => 1 / (own + minSquares + Numerical.Tiny))];
        var strongestFirst = Enumerable.Range(0, Rank).OrderByDescending(i => TensorPrimitives.SumOfSquares<double>(x.Row(i)));
        axes = [.. strongestFirst.Select(axis => Enumerable.Range(0, Rank).Select(i => i == axis ? 1.0 : 0).ToArray())];
    }

    private int Rank => x.Rows;

    private int Nodes => x.Columns;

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

        var block = RidgeBlock.Of(scaling, [.. ridges.Select(ridge => (ridge.Seed.Direction, ridge.Profile))]);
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
        double[][] guesses = [.. seeds.Guesses()];
        var tried =
            from profile in profiles
            from guess in guesses
            from sense in Senses
            from seed in seeds.Iterates(guess, profile, sense)
            select (Seed: seed, Profile: profile);
        var best = tried.MaxBy(one => one.Seed.Gain);
        var block = RidgeBlock.Of(scaling, [(best.Seed.Direction, best.Profile)]);
        return block.Exerting([Math.Max(best.Seed.Coefficient / scaling.EnergyUnit, best.Profile.Coefficient.Min)]);
    }

    private Seed Next(Profile profile, int placed)
    {
        var alongAxis = Iterates(axes[placed % axes.Length], profile).First();
        var found = Guesses().SelectMany(guess => Iterates(guess, profile)).MaxBy(seed => seed.Gain)!;

        // Unless a direction gains more than one fitted to noise would, the ridge starts along a strong coordinate.
        var chanceGain = (settings.ChanceGain + settings.ChanceGainPerCoordinate * Rank) / Nodes;
        var best = found.Gain > alongAxis.Gain + chanceGain ? found : alongAxis;
        var force = ForceAlong([.. best.Direction], profile, sense: 1);
        for (var i = 0; i < Rank; i++)
            Columns.AddMultiple(residual.Row(i), -best.Coefficient * best.Direction[i], force);
        return best;
    }

    /// <summary>The residual at random nodes where it is large, and then the strongest axes.</summary>
    private IEnumerable<double[]> Guesses()
    {
        double[] ResidualAt(int node) => residual.ColumnRange(node, 1).ToArray();
        for (var guess = 0; guess < settings.Guesses; guess++)
        {
            var nodes = Enumerable.Range(0, settings.NodesPerGuess).Select(_ => random.Next(Nodes));
            yield return nodes.Select(ResidualAt).MaxBy(force => TensorPrimitives.SumOfSquares<double>(force))!;
        }
        foreach (var axis in axes.Take(settings.Guesses))
            yield return axis;
    }

    /// <summary>A power iteration: each direction is that of the residual which correlates with the last one's force.</summary>
    /// <param name="sense">The sign of the largest stretch.</param>
    private IEnumerable<Seed> Iterates(double[] guess, Profile profile, int sense = 1)
    {
        double[] direction = [.. guess];
        for (var iteration = 0; iteration < settings.Iterations; iteration++)
        {
            var force = ForceAlong(direction, profile, sense);
            if (force.IsEmpty)
                yield break;

            var correlated = residual.Times(force);
            double[] weighted = [.. direction.Zip(weights, (entry, weight) => entry * weight)];
            var overlap = TensorPrimitives.Dot<double>(correlated, weighted);
            var squares = TensorPrimitives.SumOfSquares(force) * TensorPrimitives.Dot<double>(direction, weighted);
            var leastSquares = overlap / (squares + Numerical.Tiny);
            var coefficient = profile.Coefficient.Min < 0 ? leastSquares : Math.Max(leastSquares, 0);
            yield return new Seed(direction, coefficient, coefficient * overlap);
            direction = correlated;
        }
    }

    /// <summary>
    /// A ridge's force at each node, for a coefficient of one and without its linear part. It lasts until the next is asked for,
    /// and is empty where nothing stretches.
    /// </summary>
    /// <param name="direction">It is scaled here, so that the largest stretch is the sense.</param>
    private ReadOnlySpan<double> ForceAlong(double[] direction, Profile profile, int sense)
    {
        atNodes.Values.Clear();
        var values = atNodes.Values[..Nodes];
        for (var i = 0; i < Rank; i++)
            Columns.AddMultiple(values, direction[i], x.Row(i));
        var largest = sense * TensorPrimitives.MaxMagnitude<double>(values);
        if (largest == 0)
            return [];
        TensorPrimitives.Divide(direction, largest, direction);
        TensorPrimitives.Divide(values, largest, values);

        profile.Apply([1, .. profile.Priors.Skip(1).Select(prior => prior.Mean)], atNodes.Lanes);
        foreach (var (k, part) in linear.Times(values).Index())
            Columns.AddMultiple(values, -part, linear.Row(k));
        return values;
    }

    /// <param name="Gain">By how much it lowers the weighted squares of the residual.</param>
    private sealed record Seed(double[] Direction, double Coefficient, double Gain);
}
