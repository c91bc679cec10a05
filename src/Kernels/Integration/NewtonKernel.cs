using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Newton's method for the acceleration of a Newmark step, where the plain iteration stalls.</summary>
internal static class NewtonKernel<T, TMemory, TDuals>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
    where TDuals : struct, IMemory<Dual<T>, TDuals>
{
    // A tangent costs an evaluation for each coordinate, and changes little from one iteration to the next.
    private const int IterationsPerTangent = 4;

    /// <summary>Solves the lanes that are <paramref name="moving"/>. Returns those that do not converge.</summary>
    /// <param name="floor">The squared acceleration counts as at least this large.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Solve(TMemory m, TDuals duals, in Layout at, in NewmarkStep step, T floor, T moving)
    {
        var n = at.Size;
        var a = at.Acceleration;
        var change = at.Force;
        for (var i = 0; i < n; i++)
            m[a + i] = T.IfAtMost(moving, 0, m[a + i], m[at.LastAcceleration + i]);
        for (var iteration = 0; iteration < NewmarkStep.MaxIterations && !T.AllAtMost(moving, 0); iteration++)
        {
            Residual(m, at, step, change);
            if (iteration % IterationsPerTangent == 0)
                FactorTangent(m, duals, at, step);
            BandKernel<T, TMemory>.Solve(m, n, at.Tangent, at.Bandwidth, change);
            for (var i = 0; i < n; i++)
                m[a + i] = T.IfAtMost(moving, 0, m[a + i], m[a + i] - m[change + i]);
            var size = floor + Vectors<T, TMemory>.Dot(m, n, a, a);
            var tolerance = step.Tolerances.OfIterate;
            moving = T.IfAtMost(Vectors<T, TMemory>.Dot(m, n, change, change), tolerance * tolerance * size, 0, moving);
        }
        return moving;
    }

    /// <summary>
    /// Writes what the equations lack at the current acceleration, and leaves the trial state where that leads.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Residual(TMemory m, in Layout at, in NewmarkStep step, int residual)
    {
        var n = at.Size;
        for (var i = 0; i < n; i++)
        {
            m[at.TrialPosition + i] = step.PositionGain * m[at.Acceleration + i];
            m[at.TrialVelocity + i] = step.VelocityGain * m[at.Acceleration + i];
        }
        Vectors<T, TMemory>.Clear(m, n, at.BaseForce);
        BandKernel<T, TMemory>.AddProduct(m, n, at.Mass, at.Acceleration, at.BaseForce);
        BandKernel<T, TMemory>.AddProduct(m, n, at.Damping, at.TrialVelocity, at.BaseForce);
        BandKernel<T, TMemory>.AddProduct(m, n, at.Stiffness, at.TrialPosition, at.BaseForce);
        NewmarkKernel<T, TMemory>.TrialForce(m, at, step, residual);
        for (var i = 0; i < n; i++)
            m[residual + i] += m[at.BaseForce + i];
    }

    private static void FactorTangent(TMemory m, TDuals duals, in Layout at, in NewmarkStep step)
    {
        TangentKernel<T, TMemory, TDuals>.Banded(m, duals, at, step, at.Tangent);
        NewmarkKernel<T, TMemory>.AddLinearTangent(m, at, step, at.Tangent);
        BandKernel<T, TMemory>.Factor(m, at.Size, at.Tangent, at.Bandwidth);
    }
}
