namespace LOpInf.Learning;

/// <summary>Which opening stretch of each record a fit minimises its residuals over.</summary>
internal enum FitRange
{
    /// <summary>The shorter stretch that candidates are fitted to, so that the rest can judge them.</summary>
    Search,

    /// <summary>All but the validation samples. The finalists are fitted to these.</summary>
    Training,
}

/// <summary>How many samples, or nodes, of one record each <see cref="FitRange"/> holds.</summary>
internal readonly record struct RangeLengths(int Search, int Training)
{
    public int this[FitRange range] => range == FitRange.Search ? Search : Training;
}
