using System.Numerics.Tensors;

namespace LOpInf.Learning;

/// <summary>Minimises a convex quadratic over a convex set, by adding the linear constraints that each answer breaks.</summary>
internal static class CuttingPlanes
{
    // A relative change of the multipliers that is mere rounding.
    private const double Settled = 1e-15;

    /// <summary>The last answer. It may still lie slightly outside a curved set.</summary>
    /// <param name="curvature">The factored curvature of the quadratic.</param>
    /// <param name="unconstrained">Its minimum without constraints.</param>
    /// <param name="brokenBy">Constraints that a point breaks, and that all of the set meets.</param>
    public static double[] Minimise(
        Cholesky curvature,
        double[] unconstrained,
        Func<double[], IEnumerable<LinearConstraint>> brokenBy,
        ConstraintSettings settings
    )
    {
        var point = unconstrained;
        List<LinearConstraint> constraints = [];
        for (var round = 0; round < settings.MaxRounds && point.All(double.IsFinite); round++)
        {
            LinearConstraint[] broken = [.. brokenBy(point)];
            if (broken is [])
                break;
            constraints.AddRange(broken);
            point = MinimiseWithin(constraints, curvature, unconstrained, settings.Sweeps);
        }
        return point;
    }

    /// <summary>By the dual problem, which has only one unknown for each constraint.</summary>
    private static double[] MinimiseWithin(
        List<LinearConstraint> constraints,
        Cholesky curvature,
        double[] unconstrained,
        int sweeps
    )
    {
        var normals = new MatrixView(constraints.Count, unconstrained.Length);
        foreach (var (k, constraint) in constraints.Index())
            constraint.Normal.CopyTo(normals.Row(k));
        double[] shortfalls = [.. constraints.Zip(normals.Times(unconstrained), (constraint, met) => constraint.Bound - met)];

        // Column k is how the minimum moves with the multiplier of constraint k.
        var responses = curvature.Solve(normals.Transposed);
        var point = responses.Times(Multipliers(normals.Times(responses), shortfalls, sweeps));
        TensorPrimitives.Add(point, unconstrained, point);
        return point;
    }

    /// <summary>
    /// Hildreth's method: the multipliers m ≥ 0 with coupling · m ≥ shortfalls, and equality where m is not zero.
    /// </summary>
    private static double[] Multipliers(MatrixView coupling, double[] shortfalls, int sweeps)
    {
        var multipliers = new double[shortfalls.Length];
        var before = new double[shortfalls.Length];
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            multipliers.CopyTo(before, 0);
            for (var k = 0; k < multipliers.Length; k++)
            {
                var met = TensorPrimitives.Dot<double>(coupling.Row(k), multipliers);
                multipliers[k] = Math.Max(0, multipliers[k] + (shortfalls[k] - met) / coupling[k, k]);
            }
            if (TensorPrimitives.Distance<double>(multipliers, before) <= Settled * TensorPrimitives.Norm<double>(multipliers))
                break;
        }
        return multipliers;
    }
}
