namespace LOpInf.Learning;

/// <summary>All unknowns of a fit as one vector: those of each block, in order.</summary>
internal sealed record ParameterSet(IReadOnlyList<ParameterBlock> Blocks)
{
    public int Count => Blocks.Sum(block => block.Count);

    public double[] Values => [.. Blocks.SelectMany(block => block.Values)];

    public Prior[] Priors => [.. Blocks.SelectMany(block => block.Priors)];

    /// <summary>The squared distance of the values from the priors' means, in deviations.</summary>
    public double PriorCost => Blocks.Sum(block => block.PriorCost);

    /// <inheritdoc cref="ParameterBlock.IsLinear"/>
    public bool IsLinear => Blocks.All(block => block.IsLinear);

    /// <summary>Each block, with the place of its first unknown in the vector.</summary>
    public IEnumerable<(ParameterBlock Block, int Offset)> Layout()
    {
        var offset = 0;
        foreach (var block in Blocks)
        {
            yield return (block, offset);
            offset += block.Count;
        }
    }

    /// <summary>The place of the first unknown of the block of a type. Null where there is none.</summary>
    public int? OffsetOf<TBlock>() =>
        Layout().Where(at => at.Block is TBlock).Select(at => (int?)at.Offset).SingleOrDefault();

    public ParameterSet WithValues(double[] values) =>
        new([.. Layout().Select(at => at.Block with { Values = values[at.Offset..(at.Offset + at.Block.Count)] })]);

    public ParameterSet WithPriors(Prior[] priors) =>
        new([.. Layout().Select(at => at.Block with { Priors = priors[at.Offset..(at.Offset + at.Block.Count)] })]);

    /// <inheritdoc cref="ParameterBlock.Projected"/>
    public ParameterSet Projected() => new([.. Blocks.Select(block => block.Projected())]);

    /// <summary>Those of all blocks, as constraints on the whole vector.</summary>
    public IEnumerable<LinearConstraint> ViolatedConstraints()
    {
        foreach (var (block, offset) in Layout())
        {
            foreach (var constraint in block.ViolatedConstraints())
            {
                var normal = new double[Count];
                constraint.Normal.CopyTo(normal, offset);
                yield return constraint with { Normal = normal };
            }
        }
    }
}
