using System.Numerics.Tensors;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// The memory that a model's joints would have at each node, had they been loaded from rest to a record's first position and then
/// followed the estimated ones.
/// </summary>
internal sealed class MemoryEstimate(Ansatz ansatz)
{
    private readonly Dynamics? dynamics = ansatz.MemorySize == 0 ? null : ansatz.ToDynamics();

    // For each record, as far as it has been asked for.
    private readonly List<double[]>[] byNode = [.. ansatz.Frame.States.Select(_ => new List<double[]>())];

    public double[] At(int record, int node)
    {
        if (dynamics is null)
            return [];

        var known = byNode[record];
        lock (known)
        {
            // The rest position cancels in all but the first travel.
            var states = Mechanics.Operators.flat(ansatz.Frame.States[record]);
            var rank = ansatz.Rank;
            ReadOnlySpan<double> PositionAt(int at) => states.AsSpan(2 * rank * at, rank);
            if (known is [])
                known.Add(dynamics.MemoryAfterLoading(ansatz.EstimatedState(record, 0)[..rank]));

            var travel = new double[rank];
            while (known.Count <= node)
            {
                TensorPrimitives.Subtract(PositionAt(known.Count), PositionAt(known.Count - 1), travel);
                known.Add(dynamics.NextMemory(known[^1], travel));
            }
            return known[node];
        }
    }
}
