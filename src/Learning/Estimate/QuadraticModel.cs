using static TorchSharp.torch;

namespace LOpInf.Learning;

/// <summary>
/// The cost near an ansatz, as a quadratic. Steps are measured in the spreads of the priors, so that neither their
/// damping nor the result depends on units. Its tensors belong to the caller's scope.
/// </summary>
internal sealed class QuadraticModel
{
    private readonly Tensor normal,
        spreads,
        values,
        offsets,
        curvature,
        slope;
    private readonly int count;

    /// <param name="normal">The Gram matrix of the Jacobian with the residual as its last column.</param>
    public QuadraticModel(Tensor normal, ParameterSet parameters, double variance)
    {
        (this.normal, Parameters, Variance, count) = (normal, parameters, variance + 1e-300, parameters.Count);
        var priors = parameters.Priors;
        (values, spreads) = (
            Dense.Copy(parameters.Values, count, 1),
            Dense.Copy([.. priors.Select(prior => prior.Deviation)], count, 1)
        );
        offsets = (values - Dense.Copy([.. priors.Select(prior => prior.Mean)], count, 1)) / spreads;
        var weights = spreads / Dense.Number(Variance);
        curvature = normal
            .narrow(0, 0, count)
            .narrow(1, 0, count)
            .mul(weights)
            .mul_(spreads.t())
            .contiguous()
            .ShiftDiagonal(1 + 1e-13, 1);
        slope = (normal.narrow(0, 0, count).narrow(1, count, 1) * weights).Plus(offsets);
    }

    public ParameterSet Parameters { get; }

    public double Variance { get; }

    /// <summary>
    /// Scales the open spreads of each part to the size of the unknowns that the data determines, which raises the
    /// evidence (MacKay's update). So weak and strong nonlinearity each get the regularisation that suits them.
    /// </summary>
    /// <param name="variancePerSquare">If given, the variance becomes this multiple of the squares that a step would leave.</param>
    public QuadraticModel Adapted(double damping, double? variancePerSquare, EvidenceSettings settings, WorkCounter work)
    {
        if (!Parameters.Priors.Any(prior => prior.IsAdaptive) || Factor(damping, work) is not { } factor)
            return this;
        var step = Dense.SolveFactored(factor, -slope);

        // The diagonal of the inverse, from probes that each cover every so many unknowns.
        var probes = eye(settings.Probes, dtype: float64)
            .repeat(count / settings.Probes + 1, 1)
            .narrow(0, 0, count)
            .narrow(1, 0, Math.Min(settings.Probes, count));
        var uncertainty = (Dense.SolveFactored(factor, probes) * probes).sum(1).Values();
        var (found, first) = (offsets.Plus(step).Values(), 0);
        factor.Dispose();
        var parts = Parameters.Blocks.Select(part =>
        {
            int[] open = [.. Enumerable.Range(first, part.Count).Where(k => part.Priors[k - first].IsAdaptive)];
            first += part.Count;
            var determined = open.Sum(k => Math.Clamp(1 - (1 + damping) * uncertainty[k], 0, 1));

            // Half an unknown of the present size is counted in, so that a few that the data hardly sees keep their spread.
            var change = Math.Clamp(
                Math.Sqrt((open.Sum(k => found[k] * found[k]) + settings.PseudoCount) / (determined + settings.PseudoCount)),
                1 / settings.MaxChange,
                settings.MaxChange
            );
            return part with
            {
                Priors = [.. part.Priors.Select(prior => prior.IsAdaptive ? prior with { Deviation = change * prior.Deviation } : prior)],
            };
        });

        var moved = cat([step * spreads, ones(1, 1, float64)]);
        var left = Math.Max(moved.t().mm(normal.mm(moved)).item<double>(), settings.MinRemainingSquares * normal[count, count].item<double>());
        var adapted = new QuadraticModel(normal, new ParameterSet([.. parts]), variancePerSquare * left ?? Variance);
        curvature.Dispose();
        return adapted;
    }

    /// <summary>The allowed values that minimise the damped model, the gain that they promise, and the step's length.</summary>
    public (ParameterSet Parameters, double PredictedGain, double Length)? Minimise(double damping, ConstraintSettings settings, WorkCounter work)
    {
        if (Factor(damping, work) is not { } factor)
            return null;
        var step = Limited(factor, settings);
        if (!step.isfinite().all().item<bool>())
            return null;
        return (
            Moved(step).Projected(),
            -slope.Plus(slope).Plus(curvature.mm(step)).t().mm(step).item<double>(),
            step.norm().item<double>()
        );
    }

    private Tensor? Factor(double damping, WorkCounter work)
    {
        using var damped = curvature.clone().ShiftDiagonal(1, damping);
        var (factor, info) = linalg.cholesky_ex(damped);
        work.AddCholesky(count);
        return info.item<int>() == 0 ? factor : null;
    }

    private ParameterSet Moved(Tensor step) => Parameters.WithValues(values.Plus(step * spreads).Values());

    /// <summary>Minimises, adding the limits that each answer breaks as linear constraints.</summary>
    private Tensor Limited(Tensor factor, ConstraintSettings settings)
    {
        var free = Dense.SolveFactored(factor, -slope);
        var step = free;
        List<double> normals = [],
            least = [];
        for (var cut = 0; cut < settings.MaxRounds && step.isfinite().all().item<bool>(); cut++)
        {
            var (known, first) = (least.Count, 0);
            foreach (var part in Moved(step).Blocks)
            {
                foreach (var limit in part.ViolatedConstraints())
                {
                    normals.AddRange([.. new double[first], .. limit.Normal, .. new double[count - first - part.Count]]);
                    least.Add(limit.Bound);
                }
                first += part.Count;
            }
            if (least.Count == known)
                break;

            var rows = Dense.Copy([.. normals], least.Count, count);
            var scaled = rows * spreads.t();
            var responses = Dense.SolveFactored(factor, scaled.t());
            var shortfall = Dense.Copy([.. least], least.Count, 1) - rows.mm(values) - scaled.mm(free);
            step = free.Plus(
                responses.mm(Dense.Copy(Multipliers(scaled.mm(responses).Values(), shortfall.Values(), settings.Sweeps), least.Count, 1))
            );
        }
        return step;
    }

    /// <summary>Hildreth's method: the multipliers m ≥ 0 with coupling · m ≥ shortfall, and equality where m is not zero.</summary>
    private static double[] Multipliers(double[] coupling, double[] shortfall, int sweeps)
    {
        var (count, multipliers) = (shortfall.Length, new double[shortfall.Length]);
        for (var sweep = 0; sweep < sweeps; sweep++)
            for (var k = 0; k < count; k++)
            {
                var met = System.Numerics.Tensors.TensorPrimitives.Dot<double>(coupling.AsSpan(k * count, count), multipliers);
                multipliers[k] = Math.Max(0, multipliers[k] + (shortfall[k] - met) / coupling[k * count + k]);
            }
        return multipliers;
    }
}
