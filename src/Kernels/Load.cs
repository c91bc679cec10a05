using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>A force on the right of the equations. It runs straight from sample to sample, and is zero before the first and after the last.</summary>
/// <param name="Forces">Samples × size.</param>
internal sealed record Load(double[] Times, double[] Forces);

/// <summary>Where a load's times lie among the constants. Its forces follow them.</summary>
internal readonly record struct LoadTable(int Reals, int Samples);

internal static class LoadKernel<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Subtract(TMemory m, int n, LoadTable load, double time, int force)
    {
        int before = 0,
            after = load.Samples - 1;
        double first = m.Real(load.Reals),
            last = m.Real(load.Reals + after),
            slack = 1e-12 * (last - first);
        if (time < first - slack || time > last + slack)
            return;
        while (after - before > 1)
        {
            var middle = (before + after) / 2;
            if (m.Real(load.Reals + middle) > time)
                after = middle;
            else
                before = middle;
        }

        var part = (time - m.Real(load.Reals + before)) / (m.Real(load.Reals + after) - m.Real(load.Reals + before));
        for (int i = 0, row = load.Reals + load.Samples + before * n; i < n; i++)
            m[force + i] -= (1 - part) * m.Real(row + i) + part * m.Real(row + n + i);
    }
}
