using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>A stretch of nodes of one track, simulated from a starting state of its own.</summary>
internal readonly record struct Shot(int Track, int First, int Nodes);

/// <summary>How trajectories are compared with the data: which stretches, at what step, and with what weights.</summary>
internal sealed class Shooting
{
    /// <summary>A model that needs finer steps than this has left the data, and its step is refused.</summary>
    private const double CoarsestTurn = 0.7;
    private const double MostForStiffness = 6;

    // A coordinate's weight is its share of the energy to minus this power.
    private const double WeakCoordinates = 0.12;

    // The weight of an estimated starting state, in nodes.
    private const double TrustInDifferences = 0.5,
        TrustInIntegrals = 0.03;

    /// <param name="nodes">How many nodes of a track may be used.</param>
    /// <param name="horizon">The most nodes in one shot.</param>
    /// <param name="fineness">Multiplies the number of steps.</param>
    public Shooting(Ansatz ansatz, Func<Track, int> nodes, int horizon, double fineness = 1)
    {
        var grid = ansatz.Frame.Grid;
        (Frame, Nodes, Horizon, Fineness) = (ansatz.Frame, nodes, Math.Min(horizon, grid.Tracks.Max(nodes)), fineness);
        Shots = [.. grid.Tracks.SelectMany((track, k) => Cut(track, k, nodes(track)))];
        Substeps = (int)Math.Clamp(Math.Ceiling(fineness * grid.Step / LongestStep(ansatz)), 1, 200);
        Stepping = new Stepping(grid.Step / Substeps, 1, Stepping.FoxGoodwin)
        {
            Resolution = CoarsestTurn,
            Halvings = 0,
            Backend = grid.Data.Problem.Options.Backend,
        };

        // Weak coordinates tell more about the forces than their share of the motion, unless noise hides that.
        var data = grid.Data;
        var weights = Enumerable
            .Range(0, grid.Rank)
            .Select(i =>
                Math.Pow(
                    (data.SignalEnergy(0) + 1e4 * data.CoordinateNoise[0])
                        / (data.SignalEnergy(i) + 1e4 * data.CoordinateNoise[i] + 1e-300),
                    WeakCoordinates
                )
            );
        Weights = [.. weights];
        Motion = Shots.Sum(shot =>
            Enumerable
                .Range(shot.First, shot.Nodes)
                .Sum(node =>
                    Enumerable
                        .Range(0, grid.Rank)
                        .Sum(i =>
                            Math.Pow(
                                grid.Tracks[shot.Track].Weights[node] * Weights[i] * grid.Tracks[shot.Track].Measured.At(i, node),
                                2
                            )
                        )
                )
        );
        var output = CreateMatrix.DenseOfDiagonalArray(Weights) * Frame.Shapes;
        Output = output.ToRowMajorArray();
        var trust = data.Order == 0 ? TrustInDifferences : TrustInIntegrals;
        StateWeights =
        [
            .. Enumerable
                .Range(0, 2)
                .SelectMany(order =>
                    output.ColumnNorms(2).Select((norm, i) => trust * norm * Math.Pow(Frame.Omegas[i], data.Order - order))
                ),
        ];
    }

    public Frame Frame { get; }

    public Func<Track, int> Nodes { get; }

    public int Horizon { get; }

    public double Fineness { get; }

    public bool IsWhole => Horizon == Frame.Grid.Tracks.Max(Nodes);

    public Shot[] Shots { get; }

    /// <summary>Steps from node to node. Trajectories have a row for each step.</summary>
    public int Substeps { get; }

    public Stepping Stepping { get; }

    /// <summary>Of each coordinate of the basis.</summary>
    public double[] Weights { get; }

    /// <summary>The weighted squares of the data in all shots.</summary>
    public double Motion { get; }

    /// <summary>Rank × rank, by rows: from the frame's coordinates to the weighted ones of the basis.</summary>
    public double[] Output { get; }

    /// <summary>Of the difference between a shot's starting state and the data's estimate of it.</summary>
    public double[] StateWeights { get; }

    /// <summary>Each coordinate's error in phase, and in amplitude, counts by its share of the motion.</summary>
    private static double LongestStep(Ansatz ansatz)
    {
        var frame = ansatz.Frame;
        var (total, duration) = (
            Math.Sqrt(frame.Sizes.Sum(size => size * size)),
            frame.Grid.Data.Records.Max(record => record.Coordinates.Duration)
        );
        var steps = frame.Omegas.Zip(frame.Sizes, (omega, size) =>
            Math.Min(
                0.45,
                Math.Min(Math.Pow(480 * 5e-4 * total / size / (omega * duration), 0.25), Math.Sqrt(12e-3 * total / size))
            ) / omega
        );
        var usual = Math.Min(steps.Min(), ansatz.Parts.Min(part => part.LargestTurn) / frame.Omega);
        return Math.Clamp(StiffStep(ansatz), usual / MostForStiffness, usual);
    }

    /// <summary>Nonlinear terms can act far faster than the motion shows. This step resolves them where the motion is largest.</summary>
    private static double StiffStep(Ansatz ansatz)
    {
        var (frame, rank, dynamics) = (ansatz.Frame, ansatz.Frame.Rank, ansatz.ToDynamics());
        var (system, inverseMass) = (new CompiledSystem(dynamics), Operators.toMatrix(dynamics.Mass).Inverse());
        var still = new double[rank * rank];
        double Rate(Measure measure) =>
            measure.Extremes.Max(state =>
            {
                double[] At(double nudge) =>
                    [
                        .. Enumerable
                            .Range(0, rank * rank)
                            .Select(k => state[k % rank] + (k / rank == k % rank ? nudge / measure.Scale[k % rank] : 0)),
                    ];
                Matrix<double> Force(double[] x) =>
                    Operators.columns(
                        rank,
                        measure.Variable == Variable.Position ? Forces.Of(system, x, still) : Forces.Of(system, still, x)
                    );
                var tangent =
                    inverseMass * (Force(At(1e-6)) - Force(At(0))) * CreateMatrix.DenseOfDiagonalArray(measure.Scale) / 1e-6;
                return Math.Pow((tangent * tangent).Power(4).FrobeniusNorm(), 1 / 8.0);
            });

        return Math.Min(0.5 / Math.Sqrt(Rate(frame.Position)), 1 / Rate(frame.Velocity)) is > 0 and var step ? step : 0;
    }

    /// <summary>Shots of equal length, none of which starts in a gap.</summary>
    private IEnumerable<Shot> Cut(Track track, int index, int nodes)
    {
        var count = (nodes + Horizon - 1) / Horizon;
        for (var k = 0; k < count; k++)
        {
            var (first, end) = ((int)((long)k * nodes / count), (int)((k + 1L) * nodes / count));
            while (first < end && track.Weights[first] == 0)
                first++;
            if (end - first >= 3)
                yield return new Shot(index, first, end - first);
        }
    }
}
