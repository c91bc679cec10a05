namespace LOpInf.Kernels;

/// <summary>Some functions of time, from samples or from a formula.</summary>
internal interface ISignal
{
    /// <summary>The number of functions.</summary>
    int Width { get; }

    /// <summary>A longer step of the integration would pass over some of the signal.</summary>
    double ShortestInterval { get; }

    /// <summary>Fills rows × width. Row k is at the time origin + (first + k) · step.</summary>
    /// <param name="delay">Each row is that of so much earlier.</param>
    void Sample(double origin, double step, long first, double delay, Span<double> rows);
}
