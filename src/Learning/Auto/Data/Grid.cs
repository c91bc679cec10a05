using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>One record on the grid. Matrices have a column for each node, also for those in gaps.</summary>
/// <param name="Measured">The smoothed coordinates, of whatever quantity was measured.</param>
/// <param name="Motion">Estimates of the positions and their first two derivatives.</param>
/// <param name="Weights">Of each node's misfit. Zero in a gap.</param>
/// <param name="Search">The number of nodes that candidates are fitted to.</param>
internal sealed record Track(Matrix<double> Measured, Matrix<double>[] Motion, double[] Weights, int Search, int Training)
{
    /// <summary>Whether the node's derivatives come from a window that is centred on it.</summary>
    public bool IsInterior(int node) =>
        node >= Differences.Reach
        && node + Differences.Reach < Weights.Length
        && Weights[node - 2] > 0
        && Weights[node] > 0
        && Weights[node + 2] > 0;
}

/// <summary>The first coordinates, smoothed and thinned to an even step that just resolves their motion.</summary>
internal sealed class Grid
{
    private const int FewestNodes = 100;

    // A prediction takes its state from the first period, so the fitted state must not stray from it to cover for the model.
    private const double OpeningWeight = 4;

    public Grid(Measurements data, int rank)
    {
        (Data, Rank) = (data, rank);
        var (finest, span) = (data.Records.Max(r => r.Coordinates.Step), data.Records.Sum(r => r.Search * r.Coordinates.Step));
        var shortest = data.Records.Min(record => record.Coordinates.Duration);

        // Without noise to average away, finer nodes make the smoothing more exact.
        var resolving = Math.Min(
            (data.CoordinateNoise[rank - 1] < 1e-5 * data.SignalEnergy(rank - 1) ? 0.6 : 1)
                / data.Bands.Take(rank).Max(band => band.Highest),
            data.Period / 10
        );
        Step = finest * Math.Max(1, Math.Floor(Math.Min(resolving, Math.Min(span / FewestNodes, shortest / 16)) / finest));
        Tracks = [.. data.Records.Select(TrackOf)];

        (int Track, int Node)[] Nodes(Func<Track, int, bool> wanted) =>
            [
                .. Tracks.SelectMany(
                    (track, k) => Enumerable.Range(0, track.Search).Where(node => wanted(track, node)).Select(node => (k, node))
                ),
            ];
        var nodes = Nodes((track, node) => track.IsInterior(node)) is { Length: >= 12 } interior
            ? interior
            : Nodes((track, node) => track.Weights[node] > 0);
        Interior =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(order =>
                    CreateMatrix.Dense(rank, nodes.Length, (i, k) => Tracks[nodes[k].Track].Motion[order].At(i, nodes[k].Node))
                ),
        ];
    }

    public Measurements Data { get; }

    public int Rank { get; }

    public double Step { get; }

    public Track[] Tracks { get; }

    /// <summary>Positions, velocities and accelerations at the search nodes of all tracks, where they are reliable.</summary>
    public Matrix<double>[] Interior { get; }

    public int NodesPerPeriod => Math.Max(6, (int)Math.Round(Data.Period / Step));

    private Track TrackOf(Projection projection)
    {
        var record = projection.Coordinates.Select([.. Enumerable.Range(0, Rank)]);
        var smooth = Smoothing.onGrid(Step, record);
        if (smooth.Samples.Length == 0)
            throw new InputException(
                $"{record.Source}: its gaps leave no stretch of five samples. Give a record with fewer dropouts."
            );

        var count = smooth.Samples[^1] + 1;
        Matrix<double> Spread(Matrix<double> known)
        {
            var all = CreateMatrix.Dense<double>(Rank, count);
            foreach (var (column, node) in smooth.Samples.Index())
                all.SetColumn(node, known.Column(column));
            return all;
        }

        Matrix<double>[] derivatives = [Spread(smooth.Positions), Spread(smooth.Velocities), Spread(smooth.Accelerations)];
        Matrix<double> Integrated(int times) =>
            CreateMatrix.DenseOfRowArrays(
                derivatives[0]
                    .ToRowArrays()
                    .Select(
                        (row, i) =>
                            Filter.integrate(times, 0.7 * (Data.Bands[i].Lowest > 0 ? Data.Bands[i].Lowest : 1 / Step), Step, row)
                    )
            );

        int NodesOf(int samples) =>
            samples == 0 ? 0 : Math.Min(count, 1 + (int)((record.Times[samples - 1] - record.Times[0]) / Step + 1e-3));
        return new Track(
            derivatives[0],
            [
                .. Enumerable
                    .Range(0, 3)
                    .Select(order => order < Data.Order ? Integrated(Data.Order - order) : derivatives[order - Data.Order]),
            ],
            WeightsOf(count, smooth.Samples),
            NodesOf(projection.Search),
            NodesOf(projection.Training)
        );
    }

    private double[] WeightsOf(int count, int[] known)
    {
        var weights = new double[count];
        foreach (var node in known)
            weights[node] = node * Step <= Data.Period ? OpeningWeight : 1;
        return weights;
    }
}
