using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// -S⁻¹ [K C I] at some <see cref="Instants"/>, with the tangents K and C and S = M + γh C + βh² K. It turns the derivatives of a
/// step's predicted position and velocity, and the force's own, into those of its acceleration.
/// </summary>
internal sealed class NewmarkGains(BandMatrix massMatrix)
{
    private readonly int n = massMatrix.Size;
    private readonly double[] mass = massMatrix.Entries();
    private readonly AlignedBuffer left = AlignedBuffer.OfLanes(massMatrix.Size * massMatrix.Size);
    private readonly AlignedBuffer right = AlignedBuffer.OfLanes(3 * massMatrix.Size * massMatrix.Size);
    private readonly AlignedBuffer byInstant = AlignedBuffer.OfLanes(3 * massMatrix.Size * massMatrix.Size);

    /// <summary>Rank × 3 rank, by rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> At(int instant) => byInstant.Values.Slice(instant * 3 * n * n, 3 * n * n);

    public void SetStiffness(ReadOnlySpan<Lane512> tangent) => Set(0, tangent);

    public void SetDamping(ReadOnlySpan<Lane512> tangent) => Set(n, tangent);

    /// <summary>By Gauss-Jordan elimination.</summary>
    /// <param name="beginsWithStart">Whether the first instant is the start, to which no step leads.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(in NewmarkStep step, bool beginsWithStart)
    {
        var s = left.Lanes;
        var gains = right.Lanes;
        var width = 3 * n;
        var stepped = Instants.Stepped(beginsWithStart);
        var positionGain = step.PositionGain * stepped;
        var velocityGain = step.VelocityGain * stepped;
        for (var i = 0; i < n; i++)
        {
            var row = gains.Slice(i * width, width);
            for (var j = 0; j < n; j++)
            {
                s[i * n + j] = 0 - (mass[i * n + j] + velocityGain * row[n + j] + positionGain * row[j]);
                row[2 * n + j] = i == j ? 1.0 : 0.0;
            }
        }

        for (var pivot = 0; pivot < n; pivot++)
        {
            // Columns of S up to the pivot are done with, and those of the identity beyond it are still zero in its row.
            var restOfS = s.Slice(pivot * n + pivot + 1, n - pivot - 1);
            var known = gains.Slice(pivot * width, 2 * n + pivot + 1);
            var inverse = 1 / s[pivot * n + pivot];
            Scale(restOfS, inverse);
            Scale(known, inverse);
            for (var i = 0; i < n; i++)
            {
                if (i == pivot)
                    continue;
                var factor = 0 - s[i * n + pivot];
                AddMultiple(s[(i * n + pivot + 1)..], factor, restOfS);
                AddMultiple(gains[(i * width)..], factor, known);
            }
        }
        Instants.ToRows(gains, byInstant.Values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scale(Span<Lane512> row, Lane512 factor)
    {
        foreach (ref var entry in row)
            entry *= factor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddMultiple(Span<Lane512> target, Lane512 factor, ReadOnlySpan<Lane512> source)
    {
        for (var k = 0; k < source.Length; k++)
            target[k] = Lane512.MultiplyAdd(factor, source[k], target[k]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Set(int firstColumn, ReadOnlySpan<Lane512> tangent)
    {
        var gains = right.Lanes;
        for (var i = 0; i < n; i++)
            for (var j = 0; j < n; j++)
                gains[3 * n * i + firstColumn + j] = tangent[i * n + j];
    }
}
