namespace LOpInf.Kernels;

/// <summary>The inputs u(t) of a case, from samples or from a formula.</summary>
internal abstract class InputSignal
{
    public abstract int Inputs { get; }

    /// <summary>A longer step of the integration would pass over some of the signal.</summary>
    public abstract double ShortestInterval { get; }

    /// <summary>Fills rows × inputs. Row k is at the time origin + (first + k) · step.</summary>
    /// <param name="delay">Each row is that of so much earlier.</param>
    public abstract void Sample(double origin, double step, long first, double delay, Span<double> rows);

    /// <summary>The inputs at some times, as times × inputs.</summary>
    public double[] At(double[] wanted, double delay = 0)
    {
        var rows = new double[wanted.Length * Inputs];
        for (var k = 0; k < wanted.Length; k++)
            Sample(wanted[k], 0, 0, delay, rows.AsSpan(k * Inputs, Inputs));
        return rows;
    }
}
