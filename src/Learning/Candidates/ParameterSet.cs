namespace LOpInf.Learning;

/// <summary>All unknowns of a fit as one vector: those of each block, in order, and then those of the blocks' trends.</summary>
internal sealed record ParameterSet(IReadOnlyList<ParameterBlock> Blocks)
{
    public int Count => Parts.Sum(block => block.Count);

    public double[] Values => [.. Parts.SelectMany(block => block.Values)];

    public Prior[] Priors => [.. Parts.SelectMany(block => block.Priors)];

    /// <summary>The squared distance of the values from the priors' means, in deviations.</summary>
    public double PriorCost => Parts.Sum(block => block.PriorCost);

    /// <inheritdoc cref="ParameterBlock.IsLinear"/>
    public bool IsLinear => Blocks.All(block => block.IsLinear);

    /// <summary>Of all trends. It is zero where nothing changes with the parameters.</summary>
    public int TrendDegree => Blocks.Max(block => block.Trends.Length);

    private IEnumerable<ParameterBlock> Parts => Blocks.Concat(Blocks.SelectMany(block => block.Trends));

    /// <summary>Each block and each trend, with the place of its first unknown in the vector.</summary>
    public IEnumerable<(ParameterBlock Block, int Offset)> Layout()
    {
        var offset = 0;
        foreach (var block in Parts)
        {
            yield return (block, offset);
            offset += block.Count;
        }
    }

    /// <summary>The place of the first unknown of the block of a type. Null where there is none.</summary>
    public int? OffsetOf<TBlock>() =>
        Layout().Where(at => at.Block is TBlock).Select(at => (int?)at.Offset).SingleOrDefault();

    public ParameterSet WithValues(double[] values) =>
        Map((block, offset) => block with { Values = values[offset..(offset + block.Count)] });

    public ParameterSet WithPriors(Prior[] priors) =>
        Map((block, offset) => block with { Priors = priors[offset..(offset + block.Count)] });

    /// <param name="change">Is given each block and each trend, as <see cref="Layout"/> lists them.</param>
    public ParameterSet Map(Func<ParameterBlock, int, ParameterBlock> change)
    {
        ParameterBlock[] parts = [.. Layout().Select(at => change(at.Block, at.Offset))];
        var trends = new Queue<TrendBlock>(parts.OfType<TrendBlock>());
        ParameterBlock Rejoined(ParameterBlock block) =>
            block.Trends is [] ? block : block with { Trends = [.. block.Trends.Select(_ => trends.Dequeue())] };
        return new([.. parts.Take(Blocks.Count).Select(Rejoined)]);
    }

    /// <inheritdoc cref="ParameterBlock.Projected"/>
    public ParameterSet Projected() => new([.. Blocks.Select(block => block.Projected())]);

    /// <summary>The feasible set without trends, where the polynomials of the parameters have some values.</summary>
    public ParameterSet At(double[] polynomials) =>
        new([.. Blocks.Select(block => block.Trends is [] ? block : block.At(polynomials).Projected())]);

    /// <summary>The chain rule: from the normal equations of the set <see cref="At"/> some values to those of this one.</summary>
    /// <param name="normal">With the residuals as its last column.</param>
    public MatrixView NormalFrom(MatrixView normal, double[] polynomials)
    {
        if (TrendDegree == 0)
            return normal;
        (int Unknown, double Factor)[] links = [.. Links(polynomials), (normal.Rows - 1, 1)];
        var whole = new MatrixView(links.Length, links.Length);
        for (var i = 0; i < links.Length; i++)
            for (var j = 0; j < links.Length; j++)
                whole[i, j] = links[i].Factor * links[j].Factor * normal[links[i].Unknown, links[j].Unknown];
        return whole;
    }

    /// <summary>
    /// Those of all blocks, as constraints on the whole vector. A block with trends must meet its own in every control model, and
    /// then does at all values in the parameters' ranges.
    /// </summary>
    public IEnumerable<LinearConstraint> ViolatedConstraints()
    {
        foreach (var (block, offset) in Layout().Take(Blocks.Count))
        {
            var basis = block.Trends is [var trend, ..] ? trend.Basis : TrendBasis.None;
            foreach (var polynomials in basis.AtControls)
            {
                foreach (var constraint in block.At(polynomials).ViolatedConstraints())
                {
                    double Entry((int Unknown, double Factor) link) =>
                        link.Factor * constraint.Normal.ElementAtOrDefault(link.Unknown - offset);
                    yield return constraint with { Normal = [.. Links(polynomials).Select(Entry)] };
                }
            }
        }
    }

    /// <summary>For each unknown, the one of the set without trends that it changes, and by what factor.</summary>
    private IEnumerable<(int Unknown, double Factor)> Links(double[] polynomials)
    {
        var own = Enumerable.Range(0, Blocks.Sum(block => block.Count)).Select(unknown => (unknown, 1.0));
        var ofTrends =
            from at in Layout()
            from trend in at.Block.Trends
            from link in trend.Links(polynomials)
            select (at.Offset + link.Unknown, link.Factor);
        return own.Concat(ofTrends);
    }
}
