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

        double[] PositionAt(int at) => at < 0 ? new double[ansatz.Rank] : ansatz.EstimatedState(record, at)[..ansatz.Rank];
        var known = byNode[record];
        lock (known)
        {
            while (known.Count <= node)
            {
                double[] travel = [.. PositionAt(known.Count).Zip(PositionAt(known.Count - 1), (to, from) => to - from)];
                known.Add(dynamics.NextMemory(known is [.., var last] ? last : new double[dynamics.MemorySize], travel));
            }
            return known[node];
        }
    }
}
