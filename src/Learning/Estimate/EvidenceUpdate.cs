namespace LOpInf.Learning;

/// <summary>
/// MacKay's update: scales the adaptive priors of each block to the size of the unknowns that the data determines, which
/// raises the evidence. So weak and strong nonlinearity each get the regularisation that suits them.
/// </summary>
internal static class EvidenceUpdate
{
    /// <param name="variancePerSquare">
    /// If given, the variance becomes this multiple of the squares that a step would leave.
    /// </param>
    public static QuadraticModel Apply(
        QuadraticModel model,
        double damping,
        double? variancePerSquare,
        EvidenceSettings settings,
        WorkCounter work
    )
    {
        if (!model.Parameters.Priors.Any(prior => prior.IsAdaptive) || model.Factor(damping, work) is not { } factor)
            return model;

        // Both are in the deviations of the priors.
        var step = model.UnconstrainedStep(factor);
        var posteriorVariances = InverseDiagonal(factor, step.Length, settings.Probes);

        ParameterBlock Rescaled(ParameterBlock block, int offset)
        {
            int[] adaptive = [.. Enumerable.Range(offset, block.Count).Where(k => block.Priors[k - offset].IsAdaptive)];
            var determined = adaptive.Sum(k => Math.Clamp(1 - (1 + damping) * posteriorVariances[k], 0, 1));
            var squares = adaptive.Sum(k => Math.Pow(model.Offsets[k] + step[k], 2));
            var size = Math.Sqrt((squares + settings.PseudoCount) / (determined + settings.PseudoCount));
            var change = Math.Clamp(size, 1 / settings.MaxChange, settings.MaxChange);
            Prior Scaled(Prior prior) => prior.IsAdaptive ? prior with { Deviation = change * prior.Deviation } : prior;
            return block with { Priors = [.. block.Priors.Select(Scaled)] };
        }

        var parameters = model.Parameters.Map(Rescaled);
        if (variancePerSquare is null)
            return model.With(parameters, model.Variance);
        var remaining = Math.Max(model.SquaresAfter(step), settings.MinRemainingSquares * model.Squares);
        return model.With(parameters, variancePerSquare.Value * remaining);
    }

    /// <summary>
    /// Estimated by probing: each probe covers every so many unknowns, whose covariances are taken to be small.
    /// </summary>
    private static double[] InverseDiagonal(Cholesky factor, int size, int probeCount)
    {
        var probes = new MatrixView(size, Math.Min(probeCount, size));
        for (var k = 0; k < size; k++)
            probes[k, k % probeCount] = 1;
        var solved = factor.Solve(probes);
        return [.. Enumerable.Range(0, size).Select(k => solved[k, k % probeCount])];
    }
}
