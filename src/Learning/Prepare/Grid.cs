using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>The first coordinates, smoothed and thinned to an even step that just resolves their motion.</summary>
internal sealed record Grid
{
    public required int Rank { get; init; }

    /// <summary>The time from node to node.</summary>
    public required double Step { get; init; }

    /// <summary>The order of the derivative that was measured.</summary>
    public required int MeasuredOrder { get; init; }

    /// <summary>In the main period. The shortest shots have this length.</summary>
    public required int NodesPerPeriod { get; init; }

    /// <summary>Of the longest record.</summary>
    public required double Duration { get; init; }

    /// <summary>Of each coordinate's residuals.</summary>
    public required double[] CoordinateWeights { get; init; }

    public required GridRecord[] Records { get; init; }

    /// <summary>The motion at those nodes of the search range, in all records, where its derivatives are reliable.</summary>
    public required Kinematics Interior { get; init; }
}

/// <summary>One record on the grid. Matrices have a column for each node, also for those in gaps.</summary>
/// <param name="Measured">The smoothed coordinates, of whatever quantity was measured.</param>
/// <param name="Motion">Estimates, by differentiating or integrating what was measured.</param>
/// <param name="Weights">Of each node's residuals. Zero in a gap.</param>
internal sealed record GridRecord(Matrix<double> Measured, Kinematics Motion, double[] Weights, RangeLengths Fitted)
{
    // Half of the narrowest smoothing window, which has five samples.
    private const int GapMargin = 2;

    public int Nodes => Weights.Length;

    /// <summary>Whether the node lies outside the gaps.</summary>
    public bool HasData(int node) => Weights[node] > 0;

    /// <summary>Whether the node's derivatives come from a window that is centred on it.</summary>
    public bool IsInterior(int node) =>
        node >= Differences.HalfWidth
        && node + Differences.HalfWidth < Nodes
        && HasData(node - GapMargin)
        && HasData(node)
        && HasData(node + GapMargin);
}
