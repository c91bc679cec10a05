using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Finds first directions for ridges. A ridge pulls along its own direction, so the missing force points to it.</summary>
internal static class RidgeSeeds
{
    private const int Guesses = 12;
    private const int Polishes = 3;

    /// <summary>One ridge for each profile, each placed where it explains most of what the earlier ones leave. None pulls yet.</summary>
    public static RidgePart For(EquationMisfit misfit, Kernels.Variable variable, IEnumerable<Profile> profiles, Random random)
    {
        var measure = misfit.Ansatz.Frame.MeasureOf(variable);
        var x = misfit.Motion[(int)variable].MapIndexed((i, _, value) => measure.Scale[i] * value);
        var missing = misfit.MissingForces().MapIndexed((i, _, value) => value / measure.Scale[i]);
        var weights = 1 / (missing.RowNorms(2).PointwisePower(2) + 1e-12 * Math.Pow(missing.FrobeniusNorm(), 2) + 1e-300);

        var axes = CreateMatrix
            .DenseIdentity<double>(x.RowCount)
            .EnumerateColumns()
            .OrderByDescending(axis => (axis * x).L2Norm())
            .ToArray();

        List<(double[], Profile)> ridges = [];
        foreach (var profile in profiles)
        {
            var sizes = missing.ColumnNorms(2);
            var guesses = Enumerable
                .Range(0, Guesses)
                .Select(_ => missing.Column(Enumerable.Range(0, 8).Select(_ => random.Next(x.ColumnCount)).MaxBy(k => sizes[k])))
                .Concat(axes.Take(Guesses));

            // Unless a direction gains more than one fitted to noise would, the ridge starts along a strong coordinate.
            var plain = Polished(axes[ridges.Count % axes.Length], profile, x, missing, weights).First();
            var found = guesses.SelectMany(guess => Polished(guess, profile, x, missing, weights)).MaxBy(seed => seed.Gain)!;
            var best = found.Gain > plain.Gain + (20.0 + 3 * x.RowCount) / x.ColumnCount ? found : plain;
            missing -= best.Coefficient * best.Direction.OuterProduct(best.Pull);
            ridges.Add(([.. best.Direction], profile));
        }
        return RidgePart.Of(measure, ridges);
    }

    private static IEnumerable<Seed> Polished(
        Vector<double> direction,
        Profile profile,
        Matrix<double> x,
        Matrix<double> missing,
        Vector<double> weights
    )
    {
        double[] shape = [1, .. profile.Priors.Skip(1).Select(prior => prior.Mean)],
            unused = new double[shape.Length];
        for (var polish = 0; polish < Polishes; polish++)
        {
            var stretch = direction * x;
            var largest = stretch[stretch.AbsoluteMaximumIndex()];
            if (largest == 0)
                yield break;
            (direction, stretch) = (direction / largest, stretch / largest);

            // K and C will take up whatever part of the pull is linear.
            var pull = stretch.Map(s => profile.At(s, shape, unused).Pull);
            pull -= pull * stretch / (stretch * stretch) * stretch;
            var (force, weighted) = (missing * pull, direction.PointwiseMultiply(weights));
            var coefficient = force * weighted / (pull * pull * (direction * weighted) + 1e-300);
            coefficient = Math.Max(coefficient, profile.Priors[0].Least);
            yield return new Seed(direction, pull, coefficient, coefficient * (force * weighted));
            direction = force;
        }
    }

    private sealed record Seed(Vector<double> Direction, Vector<double> Pull, double Coefficient, double Gain);
}
