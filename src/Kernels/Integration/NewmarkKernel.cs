using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>One size of step of Newmark's method with γ = 1/2.</summary>
/// <param name="Resolution">A step fails where the motion turns through more than this many radians in it.</param>
/// <param name="Origin">The time of the start, on the clock of the load.</param>
/// <param name="Smallest">Motion counts as at least this large when its resolution is judged.</param>
internal readonly record struct NewmarkStep(double Length, double Beta, double Resolution, double Origin = 0, double Smallest = 0)
{
    public double PositionGain => Beta * Length * Length;

    public double VelocityGain => Length / 2;
}

/// <summary>Implicit Newmark steps, one trajectory a lane. Flags that differ between lanes are lanes of 0 and 1.</summary>
internal static class NewmarkKernel<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
{
    private const double Tolerance = 1e-10;
    private const int MostIterations = 30;
    private const int IterationsPerTangent = 4;

    // The plain iteration has stalled when a change is more than this part of the one before it.
    private const double SlowestContraction = 0.3;

    // Where forces cancel, the acceleration is mere rounding. This part of q / h² stands in for it then.
    private const double SmallestAcceleration = 1e-5;

    /// <summary>Finds the acceleration from the slots Force, and factors S.</summary>
    public static void Start(TMemory m, in Layout at, in NewmarkStep step)
    {
        if (at.Load.Samples > 0)
            LoadKernel<T, TMemory>.Subtract(m, at.Size, at.Load, step.Origin, at.Force);
        Vectors<T, TMemory>.Clear(m, at.Slots - at.Factors, at.Factors);
        BandKernel<T, TMemory>.Add(m, at.Size, 1, at.Mass, at.Tangent, at.Bandwidth);
        BandKernel<T, TMemory>.Factor(m, at.Size, at.Tangent, at.Bandwidth);
        BandKernel<T, TMemory>.Solve(m, at.Size, at.Tangent, at.Bandwidth, at.Force);
        for (var i = 0; i < at.Size; i++)
            m[at.LastAcceleration + i] = m[at.Acceleration + i] = 0 - m[at.Force + i];
        AddLinearTangent(m, at, step, at.Factors);
        BandKernel<T, TMemory>.Factor(m, at.Size, at.Factors, at.Bandwidth);
        m[at.Failure] = 0;
    }

    /// <summary>Takes a step. A lane that fails notes the step's number and comes to rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Advance(TMemory m, in Layout at, in NewmarkStep step, long number)
    {
        var floor = Predict(m, at, step);
        if (at.Load.Samples > 0)
            LoadKernel<T, TMemory>.Subtract(m, at.Size, at.Load, step.Origin + number * step.Length, at.LinearForce);
        var failed = Iterate(m, at, step, floor);
        if (!T.AllAtMost(failed, 0))
            failed = Newton(m, at, step, floor, failed);
        failed += Correct(m, at, step);
        if (T.AllAtMost(failed, 0))
            return;
        m[at.Failure] = T.IfAtMost(failed, 0, m[at.Failure], T.IfAtMost(m[at.Failure], 0, number, m[at.Failure]));
        for (var slot = at.Position; slot < at.TrialPosition; slot++)
            m[slot] = T.IfAtMost(failed, 0, m[slot], 0);
    }

    /// <summary>Moves the state as far as it is known without the new acceleration, and guesses that. Returns the floor of its square.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Predict(TMemory m, in Layout at, in NewmarkStep step)
    {
        int n = at.Size,
            q = at.Position,
            v = at.Velocity,
            a = at.Acceleration,
            last = at.LastAcceleration,
            linear = at.LinearForce;
        T h = step.Length,
            ahead = step.Length * step.Length / 2 - step.PositionGain,
            half = step.VelocityGain,
            squares = default;
        for (var i = 0; i < n; i++)
        {
            T now = m[a + i],
                velocity = m[v + i],
                position = m[q + i] + T.MultiplyAdd(h, velocity, ahead * now);
            (m[q + i], m[v + i], squares) = (
                position,
                T.MultiplyAdd(half, now, velocity),
                T.MultiplyAdd(position, position, squares)
            );
            m[a + i] = now + (now - m[last + i]);
            (m[last + i], m[linear + i]) = (now, default);
        }
        ForceKernel<T, TMemory>.AddLinear(m, at, linear);
        var scale = SmallestAcceleration / (step.Length * step.Length);
        return scale * scale * squares;
    }

    /// <summary>Iterates a = -S⁻¹(linear force + terms at a), and returns the lanes where that stalls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Iterate(TMemory m, in Layout at, in NewmarkStep step, T floor)
    {
        int n = at.Size,
            a = at.Acceleration,
            force = at.Force;
        T moving = 1,
            stalled = 0,
            before = double.MaxValue;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            TrialForce(m, at, step, force, 0, 0, 0);
            BandKernel<T, TMemory>.Solve(m, n, at.Factors, at.Bandwidth, force);
            T change = default,
                size = floor;
            for (var i = 0; i < n; i++)
            {
                T next = 0 - m[force + i],
                    difference = next - m[a + i];
                (change, size) = (T.MultiplyAdd(difference, difference, change), T.MultiplyAdd(next, next, size));

                // A converged lane is frozen, so that a trajectory never depends on its neighbours in the batch.
                m[a + i] = T.IfAtMost(moving, 0, m[a + i], next);
            }
            if (at.IsLinear)
                return 0;

            // From the second change on, their ratio tells how large the next would be. It is trusted within a factor of ten.
            var left = iteration == 0 ? change : change * T.IfAtMost(100 * change, before, 100 * change / before, 1);
            moving = T.IfAtMost(left, Tolerance * Tolerance * size, 0, T.IfAtMost(change, 0, 0, moving));
            var limit = SlowestContraction * SlowestContraction * before;
            stalled = T.IfAtMost(change, limit, stalled, stalled + moving);
            moving = T.IfAtMost(change, limit, moving, 0);
            if (T.AllAtMost(moving, 0))
                break;
            before = change;
        }
        return stalled + moving;
    }

    /// <summary>Newton's method on the lanes that are <paramref name="moving"/>. Returns those that do not converge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Newton(TMemory m, in Layout at, in NewmarkStep step, T floor, T moving)
    {
        int n = at.Size,
            a = at.Acceleration,
            force = at.Force;
        for (var i = 0; i < n; i++)
            m[a + i] = T.IfAtMost(moving, 0, m[a + i], m[at.LastAcceleration + i]);
        for (var iteration = 0; iteration < MostIterations && !T.AllAtMost(moving, 0); iteration++)
        {
            if (iteration % IterationsPerTangent == 0)
                FactorTangent(m, at, step, floor);
            for (var i = 0; i < n; i++)
            {
                m[at.TrialPosition + i] = step.PositionGain * m[a + i];
                m[at.TrialVelocity + i] = step.VelocityGain * m[a + i];
            }
            Vectors<T, TMemory>.Clear(m, n, at.BaseForce);
            BandKernel<T, TMemory>.AddProduct(m, n, at.Mass, a, at.BaseForce);
            BandKernel<T, TMemory>.AddProduct(m, n, at.Damping, at.TrialVelocity, at.BaseForce);
            BandKernel<T, TMemory>.AddProduct(m, n, at.Stiffness, at.TrialPosition, at.BaseForce);
            TrialForce(m, at, step, force, 0, 0, 0);
            for (var i = 0; i < n; i++)
                m[force + i] += m[at.BaseForce + i];
            BandKernel<T, TMemory>.Solve(m, n, at.Tangent, at.Bandwidth, force);
            for (var i = 0; i < n; i++)
                m[a + i] = T.IfAtMost(moving, 0, m[a + i], m[a + i] - m[force + i]);
            var size = floor + Vectors<T, TMemory>.Dot(m, n, a, a);
            moving = T.IfAtMost(Vectors<T, TMemory>.Dot(m, n, force, force), Tolerance * Tolerance * size, 0, moving);
        }
        return moving;
    }

    // The terms are differenced, so no term needs a Hessian. Columns two bandwidths apart share one evaluation.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FactorTangent(TMemory m, in Layout at, in NewmarkStep step, T floor)
    {
        int n = at.Size,
            b = at.Bandwidth,
            stride = Math.Min(n, 2 * b + 1);
        var squares =
            Vectors<T, TMemory>.Dot(m, n, at.Acceleration, at.Acceleration)
            + floor
            + Vectors<T, TMemory>.Dot(m, n, at.Velocity, at.Velocity) / (step.Length * step.Length);
        var nudge = 1e-7 * T.Sqrt(squares / n) + 1e-150;
        var inverse = 1 / nudge;
        TrialForce(m, at, step, at.BaseForce, 0, 0, 0);
        for (var first = 0; first < stride; first++)
        {
            TrialForce(m, at, step, at.Force, nudge, first, stride);
            for (var j = first; j < n; j += stride)
                for (var i = j; i <= Math.Min(n - 1, j + b); i++)
                    m[BandKernel<T, TMemory>.Row(at.Tangent, b, i) + j] = (m[at.Force + i] - m[at.BaseForce + i]) * inverse;
        }
        AddLinearTangent(m, at, step, at.Tangent);
        BandKernel<T, TMemory>.Factor(m, n, at.Tangent, b);
    }

    private static void AddLinearTangent(TMemory m, in Layout at, in NewmarkStep step, int band)
    {
        BandKernel<T, TMemory>.Add(m, at.Size, 1, at.Mass, band, at.Bandwidth);
        BandKernel<T, TMemory>.Add(m, at.Size, step.VelocityGain, at.Damping, band, at.Bandwidth);
        BandKernel<T, TMemory>.Add(m, at.Size, step.PositionGain, at.Stiffness, band, at.Bandwidth);
    }

    /// <summary>
    /// The linear force, plus the terms at the state that the current acceleration leads to. With a stride,
    /// every stride-th acceleration from the first is nudged.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TrialForce(TMemory m, in Layout at, in NewmarkStep step, int force, T nudge, int first, int stride)
    {
        int n = at.Size,
            q = at.Position,
            v = at.Velocity,
            a = at.Acceleration,
            linear = at.LinearForce;
        int trialQ = at.TrialPosition,
            trialV = at.TrialVelocity;
        T positionGain = step.PositionGain,
            velocityGain = step.VelocityGain;
        for (var i = 0; i < n; i++)
        {
            m[trialQ + i] = T.MultiplyAdd(positionGain, m[a + i], m[q + i]);
            m[force + i] = m[linear + i];
        }
        for (var i = at.Dissipation.Count > 0 ? 0 : n; i < n; i++)
            m[trialV + i] = T.MultiplyAdd(velocityGain, m[a + i], m[v + i]);
        for (var i = first; stride > 0 && i < n; i += stride)
        {
            m[trialQ + i] += positionGain * nudge;
            if (at.Dissipation.Count > 0)
                m[trialV + i] += velocityGain * nudge;
        }
        ForceKernel<T, TMemory>.AddNonlinear(m, at, trialQ, trialV, force);
    }

    /// <summary>Completes the step, and returns the lanes that it did not resolve or that are not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Correct(TMemory m, in Layout at, in NewmarkStep step)
    {
        int n = at.Size,
            q = at.Position,
            v = at.Velocity,
            a = at.Acceleration,
            last = at.LastAcceleration;
        T positionGain = step.PositionGain,
            velocityGain = step.VelocityGain,
            positions = step.Smallest * step.Smallest,
            velocities = default,
            jerk = default;
        for (var i = 0; i < n; i++)
        {
            T position = T.MultiplyAdd(positionGain, m[a + i], m[q + i]),
                velocity = T.MultiplyAdd(velocityGain, m[a + i], m[v + i]);
            var difference = m[a + i] - m[last + i];
            (m[q + i], m[v + i]) = (position, velocity);
            positions = T.MultiplyAdd(position, position, positions);
            velocities = T.MultiplyAdd(velocity, velocity, velocities);
            jerk = T.MultiplyAdd(difference, difference, jerk);
        }

        // For a sinusoid of amplitude A that turns through κ in a step, h²|Δa| peaks at κ³A, and |κq|² + |hv|² is (κA)².
        double h2 = step.Length * step.Length,
            k2 = step.Resolution * step.Resolution;
        var unresolved = k2 < 1e300 ? T.IfAtMost(h2 * h2 * jerk, k2 * k2 * (k2 * positions + h2 * velocities) + 1e-290, 0, 1) : 0;
        return T.IfAtMost(positions + velocities + jerk, 1e300, unresolved, 1);
    }
}
