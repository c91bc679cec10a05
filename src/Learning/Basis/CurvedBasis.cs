using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>How the coordinates of a basis follow its first few.</summary>
/// <param name="Map">From those to all. Its rows are zero for the coordinates that do not follow. Null where none does.</param>
/// <param name="Unexplained">The part of each coordinate's energy, noise aside, that the map leaves.</param>
internal sealed record Followers(PolynomialMap? Map, double[] Unexplained);

/// <summary>
/// Orders the coordinates of a basis so that those come first which need modes of their own. Each next one has the most energy
/// that polynomials of the earlier ones leave, as in Schwerdtner and Peherstorfer's greedy quadratic manifolds.
/// </summary>
internal sealed class CurvedBasis
{
    private readonly CurvatureSettings settings;
    private readonly double[] noise;
    private readonly Matrix<double> fitted;
    private readonly Matrix<double> heldOut;

    // For each number of leaders from one up, with the coordinates in their old order.
    private readonly List<Followers> byLeaders = [];

    /// <param name="energies">The mean square of each coordinate, noise aside.</param>
    /// <param name="noise">The variance in each coordinate.</param>
    public CurvedBasis(ProjectedRecord[] records, double[] energies, double[] noise, CurvatureSettings settings)
    {
        this.settings = settings;
        this.noise = noise;
        fitted = SamplesOf(records, record => (0, record.Fitted.Search));
        heldOut = SamplesOf(records, record => (record.Fitted.Search, record.Coordinates.Samples));

        List<int> order = [0];
        while (order.Count < energies.Length)
        {
            if (order.Count <= settings.MaxLeaders)
                byLeaders.Add(FollowersOf([.. order]));
            var unexplained = byLeaders[^1].Unexplained;
            order.Add(Enumerable.Range(0, energies.Length).Except(order).MaxBy(i => unexplained[i] * energies[i]));
        }
        Order = [.. order];
    }

    /// <summary>The old place of each coordinate.</summary>
    public int[] Order { get; }

    public bool IsCurved => byLeaders.Any(followers => followers.Map is not null);

    /// <summary>Of the first so many coordinates in the new order, and in that order.</summary>
    public Followers At(int rank)
    {
        var (map, unexplained) = byLeaders[Math.Min(rank, byLeaders.Count) - 1];
        bool Follows(int place) => place >= rank && unexplained[Order[place]] < 1;
        double[] ordered = [.. Order.Select((old, place) => Follows(place) ? unexplained[old] : 1)];
        if (map is null || ordered.All(part => part == 1))
            return new Followers(null, ordered);

        var rows = CreateMatrix.Dense(Order.Length, map.Factors.Length, (i, k) => Follows(i) ? map.Coefficients[Order[i], k] : 0);
        return new Followers(map with { Coefficients = rows }, ordered);
    }

    private Matrix<double> SamplesOf(ProjectedRecord[] records, Func<ProjectedRecord, (int First, int End)> range)
    {
        IEnumerable<Vector<double>> Chosen(ProjectedRecord record)
        {
            var (first, end) = range(record);
            var values = record.Coordinates.Values;
            var wanted = Math.Max(1, settings.MaxSamples / records.Length);
            return Scatter.Among(end - first, wanted).Select(k => values.Column(first + k).SubVector(0, noise.Length));
        }

        return CreateMatrix.DenseOfColumnVectors(records.SelectMany(Chosen));
    }

    private Followers FollowersOf(int[] leaders)
    {
        Matrix<double> Leading(Matrix<double> samples) => CreateMatrix.DenseOfRowVectors(leaders.Select(samples.Row));
        var ofFitted = Leading(fitted);
        var ofHeldOut = Leading(heldOut);
        var energies = Energies(fitted) + Energies(heldOut);
        var heldOutEnergies = Energies(heldOut - heldOut.RowSums().OuterProduct(Ones(heldOut)) / heldOut.ColumnCount);

        Followers OfDegree(int degree)
        {
            var map = PolynomialMap.Fit(ofFitted, fitted, degree, settings.Penalty);
            var leftHeldOut = Energies(heldOut - map.Apply(ofHeldOut));
            var left = Energies(fitted - map.Apply(ofFitted)) + leftHeldOut;
            var most = 1 - settings.MinExplained;

            // A quiet end tells little, so it may also keep a part of the whole energy.
            var allowedHeldOut = most * heldOutEnergies + Math.Pow(Mechanics.BeyondNoise.QuietMotion, 2) * energies;
            bool Follows(int i) => !leaders.Contains(i) && left[i] < most * energies[i] && leftHeldOut[i] < allowedHeldOut[i];

            double[] unexplained = [.. noise.Select((_, i) => Follows(i) ? left[i] / energies[i] : 1)];
            return new Followers(unexplained.Any(part => part < 1) ? map : null, unexplained);
        }

        // Each coordinate's noise is added, so that a degree is not raised for what no sensor could show.
        double Left(Followers followers) =>
            Enumerable.Range(0, noise.Length).Except(leaders).Sum(i => followers.Unexplained[i] * energies[i] + noise[i]);

        var higher = Enumerable
            .Range(3, settings.MaxDegree - 2)
            .TakeWhile(degree => Monomials.OfDegrees(leaders.Length, 0, degree).Length <= settings.MaxMonomials);
        return higher
            .Select(OfDegree)
            .Aggregate(OfDegree(2), (best, next) => Left(next) < settings.MinDegreeGain * Left(best) ? next : best);
    }

    private static Vector<double> Ones(Matrix<double> samples) => CreateVector.Dense(samples.ColumnCount, 1.0);

    /// <summary>The mean square of each row, noise aside.</summary>
    private Vector<double> Energies(Matrix<double> samples) =>
        samples.RowNorms(2).MapIndexed((i, norm) => Math.Max(0, norm * norm / samples.ColumnCount - noise[i]));
}
