using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LOpInf.Kernels;
using static TorchSharp.torch;

namespace LOpInf.Learning;

/// <summary>How far simulated shots are from the data. Their starting states are unknowns too, which each step solves for.</summary>
internal sealed class TrajectoryMisfit : Misfit<TrajectoryMisfit>
{
    // Where a Jacobian would have more entries than this, it takes only every so many nodes.
    private const double MostEntries = 1e7;

    private readonly Dynamics dynamics;
    private readonly CompiledSystem system;
    private readonly double[][] residuals,
        strays;

    /// <param name="starts">For each shot, the position and then the velocity.</param>
    public TrajectoryMisfit(Shooting shooting, Ansatz ansatz, double[][] starts)
        : base(ansatz)
    {
        (Shooting, Starts, dynamics) = (shooting, starts, ansatz.ToDynamics());
        system = new CompiledSystem(dynamics);
        Runs = Newmark.Integrate(
            system,
            [
                .. shooting.Shots.Zip(starts, (shot, state) =>
                    new Start(state[..Rank], state[Rank..], (shot.Nodes - 1) * shooting.Substeps + 1)
                ),
            ],
            shooting.Stepping
        );
        residuals = [.. shooting.Shots.Zip(Runs, Residuals)];
        strays = [.. shooting.Shots.Zip(starts, (shot, state) => Strays(shot, state))];
        Count = residuals.Sum(shot => shot.Length);
        Squares = Runs.Any(run => run.FailedAt is not null)
            ? double.PositiveInfinity
            : residuals.Concat(strays).Sum(shot => TensorPrimitives.SumOfSquares<double>(shot));
        Effort.Add(Steps / (double)Math.Min(Runs.Length, 4) * StepEffort);
    }

    public Shooting Shooting { get; }

    public double[][] Starts { get; }

    public Trajectory[] Runs { get; }

    /// <summary>The misfit as a part of the motion.</summary>
    public double Relative => Math.Sqrt(Squares / Shooting.Motion);

    public override bool IsDirect => false;

    private int Rank => Shooting.Frame.Rank;

    private int Order => Shooting.Frame.Grid.Data.Order;

    private double Steps => Runs.Sum(run => (double)run.Positions.Length) / Rank;

    private double StepEffort => Effort.OfStep(dynamics);

    /// <summary>Starts each shot from the states that the data suggests.</summary>
    public static TrajectoryMisfit FromData(Shooting shooting, Ansatz ansatz) =>
        new(shooting, ansatz, [.. shooting.Shots.Select(shot => ansatz.EstimatedState(shot.Track, shot.First))]);

    /// <summary>Other shots, or another model, starting where these trajectories pass.</summary>
    public TrajectoryMisfit Continued(Shooting shooting, Ansatz ansatz) =>
        new(
            shooting,
            ansatz,
            [
                .. shooting.Shots.Select(shot =>
                {
                    var k = Array.FindIndex(Shooting.Shots, old =>
                        old.Track == shot.Track && old.First <= shot.First && shot.First < old.First + old.Nodes
                    );
                    if (k < 0 || Runs[k].FailedAt is not null)
                        return ansatz.EstimatedState(shot.Track, shot.First);
                    var at = (shot.First - Shooting.Shots[k].First) * Shooting.Substeps * Rank;
                    return [.. Runs[k].Positions.AsSpan(at, Rank), .. Runs[k].Velocities.AsSpan(at, Rank)];
                }),
            ]
        );

    /// <summary>The state at a track's first sample: the fitted one, or an estimate where the track has no such shot.</summary>
    public double[] StartOf(int track) =>
        Array.FindIndex(Shooting.Shots, shot => shot.Track == track && shot.First == 0) is >= 0 and var k
            ? Starts[k]
            : Ansatz.EstimatedState(track, 0);

    public override Linearised<TrajectoryMisfit> Linearise()
    {
        var sensitivity = new Sensitivity(Ansatz, dynamics, system);
        int unknowns = Ansatz.Count,
            width = sensitivity.Width,
            stride = (int)Math.Ceiling((double)Count * width / MostEntries);
        var counts = Shooting
            .Shots.Select(shot => (long)Rank * ((shot.Nodes - 1) / Math.Min(stride, 1 + shot.Nodes / 8) + 3))
            .ToArray();
        var jacobian = empty(counts.Sum(), width, float64);

        // Each shot's state is solved for and projected out. What remains is the Jacobian of the unknowns that all share.
        var responses = jacobian
            .split(counts)
            .Select(
                (rows, k) =>
                {
                    Fill(rows.Span(), k, Math.Min(stride, 1 + Shooting.Shots[k].Nodes / 8), sensitivity);
                    var (shared, own) = (rows.narrow(1, 0, unknowns + 1), rows.narrow(1, unknowns + 1, 2 * Rank));
                    var gram = own.t().mm(own).ShiftDiagonal(1 + 1e-6, 1e-300);
                    var response = Dense.SolveFactored(linalg.cholesky_ex(gram).L, own.t().mm(shared));
                    shared.addmm_(own.contiguous(), response, beta: 1, alpha: -1);
                    return response;
                }
            )
            .ToArray();

        Effort.Add(Steps * (8000 + (3.0 * Rank + 40) * Rank * width + Rank * StepEffort / 10) + 3e6 * Runs.Length);
        var normal = Dense.Gram(jacobian.narrow(1, 0, unknowns + 1)).mul_(Dense.Number((double)Count / counts.Sum()));
        var response = cat(responses);
        jacobian.Dispose();
        return new(normal, (other, part) =>
        {
            var change = response
                .mv(Dense.Copy([.. other.Values.Zip(Ansatz.Values, (after, before) => after - before), part], unknowns + 1))
                .Values();
            return new TrajectoryMisfit(
                Shooting,
                other,
                [.. Starts.Select((state, k) => state.Select((x, i) => x - change[2 * Rank * k + i]).ToArray())]
            );
        });
    }

    // The data's own estimate of a state counts as one more measurement. Without it, the part of a state that stiff
    // terms wipe out at once would be free to run away.
    private double[] Strays(Shot shot, double[] state) =>
        [
            .. Ansatz
                .EstimatedState(shot.Track, shot.First)
                .Select((estimate, i) => Shooting.StateWeights[i] * (state[i] - estimate)),
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Residuals(Shot shot, Trajectory run)
    {
        var (track, simulated, rank) = (Shooting.Frame.Grid.Tracks[shot.Track], run.Derivative(Order), Rank);
        var (result, measured, rest) = (
            new double[shot.Nodes * rank],
            Mechanics.Operators.flat(track.Measured),
            Ansatz.RestInBasis.ToArray()
        );
        for (var node = 0; node < shot.Nodes; node++)
            for (var i = 0; i < rank; i++)
            {
                var sum = Shooting.Weights[i] * (rest[i] - measured[(shot.First + node) * rank + i]);
                for (var j = 0; j < rank; j++)
                    sum += Shooting.Output[i * rank + j] * simulated[node * Shooting.Substeps * rank + j];
                result[node * rank + i] = track.Weights[shot.First + node] * sum;
            }
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Span<double> jacobian, int index, int stride, Sensitivity sensitivity)
    {
        var (shot, rank, width, unknowns, order) = (Shooting.Shots[index], Rank, sensitivity.Width, Ansatz.Count, Order);
        var (weights, output) = (Shooting.Frame.Grid.Tracks[shot.Track].Weights, new double[rank * rank]);
        var step = new NewmarkStep(Shooting.Stepping.Interval, Shooting.Stepping.Beta, 0);
        for (int node = 0, row = 0; node < shot.Nodes; node += stride, jacobian = jacobian[(rank * width)..])
        {
            for (; row <= node * Shooting.Substeps; row++)
                sensitivity.Reach(Runs[index], row, step);
            TensorPrimitives.Multiply(Shooting.Output, weights[shot.First + node], output);
            Product.Multiply(output, sensitivity.Of(order), jacobian[..(rank * width)], width);
            for (var i = 0; i < rank; i++)
            {
                output.AsSpan(i * rank, rank).CopyTo(jacobian[(i * width)..]);
                jacobian[i * width + unknowns] = residuals[index][node * rank + i];
            }
        }

        jacobian.Clear();
        for (var i = 0; i < 2 * rank; i++)
        {
            var weight = Shooting.StateWeights[i] / Math.Sqrt(stride);
            jacobian[i * width + unknowns + 1 + i] = weight;
            jacobian[i * width + unknowns] = strays[index][i] / Math.Sqrt(stride);
            if (i < rank && order == 0)
                jacobian[i * width + i] = weight;
        }
    }
}
