namespace LOpInf.Silo;

/// <summary>What a silo may use.</summary>
internal sealed record Resources(int Cores, long Bytes)
{
    private const double BytesPerGigabyte = 1e9;

    // The rest is for the silo itself, and for estimates that are too low.
    private const double DefaultMemoryShare = 0.8;

    /// <summary>Where batches of cases are integrated.</summary>
    public Kernels.Backend Backend { get; init; } = Kernels.Backend.OneCore;

    /// <summary>By default, all cores and four fifths of the memory, within a container's limits.</summary>
    public static Resources Of(int? cores, double? gigabytes)
    {
        var bytes = gigabytes * BytesPerGigabyte ?? DefaultMemoryShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        return new(cores ?? Environment.ProcessorCount, (long)bytes);
    }
}
