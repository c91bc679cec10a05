using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>One size of step of Newmark's method with γ = 1/2.</summary>
/// <param name="Resolution">A step fails where the motion turns through more than this many radians in it.</param>
/// <param name="MinAmplitude">Motion counts as at least this large when its resolution is judged.</param>
internal readonly record struct NewmarkStep(double Length, double Beta, double Resolution, double MinAmplitude = 0)
{
    /// <summary>An iteration that needs more is better served by a smaller step.</summary>
    public const int MaxIterations = 30;

    public Tolerances Tolerances { get; init; } = Tolerances.Usual;

    public double PositionGain => Beta * Length * Length;

    public double VelocityGain => Length / 2;
}

/// <summary>Implicit Newmark steps, one trajectory a lane. Flags that differ between lanes are lanes of 0 and 1.</summary>
internal static class NewmarkKernel<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory<T, TMemory>
{
    // The plain iteration has stalled when a change is more than this part of the one before it.
    private const double SlowestContraction = 0.3;

    // The ratio of two changes foretells the next within a factor of ten. This is its square.
    private const double SquaredMargin = 100;

    // Where forces cancel, the acceleration is mere rounding. This part of q / h² stands in for it then.
    private const double MinAcceleration = 1e-5;

    // Squares between these have neither overflowed nor lost their digits.
    private const double MaxSquare = 1e300;
    private const double MinSquare = 1e-290;

    /// <summary>Ties the memory to the current state, finds the acceleration there, and factors S.</summary>
    /// <param name="input">The slot of u, or -1 in free motion.</param>
    public static void Start(TMemory m, in Layout at, in NewmarkStep step, int input)
    {
        if (at.MemorySize > 0)
            MoveMemoryOn(m, at, hasMoved: false);
        ForceKernel<T, TMemory>.Total(m, at, at.Force);
        if (input >= 0)
            SubtractInput(m, at, input, at.Force);

        Vectors<T, TMemory>.Clear(m, at.Slots - at.Factors, at.Factors);
        BandKernel<T, TMemory>.Add(m, at.Size, 1, at.Mass, at.Tangent, at.Bandwidth);
        BandKernel<T, TMemory>.Factor(m, at.Size, at.Tangent, at.Bandwidth);
        BandKernel<T, TMemory>.Solve(m, at.Size, at.Tangent, at.Bandwidth, at.Force);
        for (var age = 0; age <= Layout.PastAccelerations; age++)
            for (var i = 0; i < at.Size; i++)
                m[at.Acceleration + age * at.Size + i] = 0 - m[at.Force + i];

        // A product with the inverse is as much arithmetic as a dense solve, but its rows do not wait for each other.
        var factors = at.IsDense ? at.Tangent : at.Factors;
        Vectors<T, TMemory>.Clear(m, at.Slots - at.Factors, at.Factors);
        AddLinearTangent(m, at, step, factors);
        BandKernel<T, TMemory>.Factor(m, at.Size, factors, at.Bandwidth);
        if (at.IsDense)
            BandKernel<T, TMemory>.Invert(m, at.Size, factors, at.Bandwidth, at.Factors);
        m[at.Failure] = 0;
    }

    /// <summary>Takes a step. A lane that fails notes the step's number and comes to rest.</summary>
    /// <param name="input">The slot of u at the end of the step, or -1 in free motion.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Advance<TDuals>(TMemory m, in TDuals duals, in Layout at, in NewmarkStep step, long number, int input)
        where TDuals : struct, IMemory<Dual<T>, TDuals>
    {
        var floor = Predict(m, at, step);
        if (input >= 0)
            SubtractInput(m, at, input, at.LinearForce);
        var failed = Iterate(m, at, step, floor);
        if (!T.AllAtMost(failed, 0))
            failed = NewtonKernel<T, TMemory, TDuals>.Solve(m, duals, at, step, floor, failed);
        failed += Correct(m, at, step);
        if (at.MemorySize > 0)
            MoveMemoryOn(m, at, hasMoved: true);
        if (T.AllAtMost(failed, 0))
            return;
        m[at.Failure] = T.IfAtMost(failed, 0, m[at.Failure], T.IfAtMost(m[at.Failure], 0, number, m[at.Failure]));
        for (var slot = at.LastStretch; slot < at.TrialPosition; slot++)
            m[slot] = T.IfAtMost(failed, 0, m[slot], 0);
    }

    /// <summary>Adds S to a lower band.</summary>
    public static void AddLinearTangent(TMemory m, in Layout at, in NewmarkStep step, int band)
    {
        BandKernel<T, TMemory>.Add(m, at.Size, 1, at.Mass, band, at.Bandwidth);
        BandKernel<T, TMemory>.Add(m, at.Size, step.VelocityGain, at.Damping, band, at.Bandwidth);
        BandKernel<T, TMemory>.Add(m, at.Size, step.PositionGain, at.Stiffness, band, at.Bandwidth);
    }

    /// <summary>
    /// Writes the linear force, plus the terms at the trial state: the one that the current acceleration leads to.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void TrialForce(TMemory m, in Layout at, in NewmarkStep step, int force)
    {
        var n = m.Size(at.Size);
        var q = m.From(at.Position);
        var a = m.From(at.Acceleration);
        var linear = m.From(at.LinearForce);
        var trialPosition = m.From(at.TrialPosition);
        var sum = m.From(force);
        T positionGain = step.PositionGain;
        for (var i = 0; i < n; i++)
        {
            trialPosition[i] = T.MultiplyAdd(positionGain, a[i], q[i]);
            sum[i] = linear[i];
        }
        if (at.TermsSeeVelocity)
        {
            var v = m.From(at.Velocity);
            var trialVelocity = m.From(at.TrialVelocity);
            T velocityGain = step.VelocityGain;
            for (var i = 0; i < n; i++)
                trialVelocity[i] = T.MultiplyAdd(velocityGain, a[i], v[i]);
        }
        ForceKernel<T, TMemory>.AddNonlinear(m, at, at.TrialPosition, at.TrialVelocity, hasMoved: true, force);
    }

    private static void SubtractInput(TMemory m, in Layout at, int input, int force) =>
        Blocks.AddForce<T, TMemory>(m, at.Size, at.Inputs, at.InputMatrix, input, force);

    /// <summary>Brings z and its stretch to the current state. The force that comes with that is not needed.</summary>
    private static void MoveMemoryOn(TMemory m, in Layout at, bool hasMoved)
    {
        Vectors<T, TMemory>.Clear(m, at.Size, at.BaseForce);
        ForceKernel<T, TMemory>.AddStateElements(m, at, at.Position, at.Velocity, hasMoved, completes: true, at.BaseForce);
    }

    /// <summary>
    /// Moves the state as far as it is known without the new acceleration, and guesses that. Returns the floor of its
    /// square.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Predict(TMemory m, in Layout at, in NewmarkStep step)
    {
        var n = m.Size(at.Size);
        var q = m.From(at.Position);
        var v = m.From(at.Velocity);
        var a = m.From(at.Acceleration);
        var linear = m.From(at.LinearForce);
        T h = step.Length;
        T ahead = step.Length * step.Length / 2 - step.PositionGain;
        T half = step.VelocityGain;
        T squares = default;
        for (var i = 0; i < n; i++)
        {
            var now = a[i];
            var velocity = v[i];
            var position = q[i] + T.MultiplyAdd(h, velocity, ahead * now);
            squares = T.MultiplyAdd(position, position, squares);
            q[i] = position;
            v[i] = T.MultiplyAdd(half, now, velocity);
            Extrapolate(a.From(i), n);
            linear[i] = default;
        }
        ForceKernel<T, TMemory>.AddLinear(m, at, at.LinearForce);
        var scale = MinAcceleration / (step.Length * step.Length);
        return scale * scale * squares;
    }

    /// <summary>Continues the polynomial through six values, the latest first, and makes each of them a step older.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Extrapolate(TMemory values, int stride)
    {
        T first = values[0], second = values[stride], third = values[2 * stride];
        T fourth = values[3 * stride], fifth = values[4 * stride], sixth = values[5 * stride];
        var older = T.MultiplyAdd(20, third, T.MultiplyAdd(-15, second + fourth, T.MultiplyAdd(6, fifth, 0 - sixth)));
        values[0] = T.MultiplyAdd(6, first, older);
        values[stride] = first;
        values[2 * stride] = second;
        values[3 * stride] = third;
        values[4 * stride] = fourth;
        values[5 * stride] = fifth;
    }

    /// <summary>Iterates a = -S⁻¹(linear force + terms at a), and returns the lanes where that stalls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Iterate(TMemory m, in Layout at, in NewmarkStep step, T floor)
    {
        var n = m.Size(at.Size);
        var a = m.From(at.Acceleration);
        T moving = 1;
        T stalled = 0;
        T before = double.MaxValue;
        for (var iteration = 0; iteration < NewmarkStep.MaxIterations; iteration++)
        {
            TrialForce(m, at, step, at.Force);
            var solved = m.From(Solve(m, at));
            T change = default;
            var size = floor;
            for (var i = 0; i < n; i++)
            {
                var next = 0 - solved[i];
                var difference = next - a[i];
                change = T.MultiplyAdd(difference, difference, change);
                size = T.MultiplyAdd(next, next, size);

                // A converged lane is frozen, so that a trajectory never depends on its neighbours in the batch.
                a[i] = T.IfAtMost(moving, 0, a[i], next);
            }
            if (at.IsLinear)
                return 0;

            // From the second change on, their ratio tells how large the next would be.
            var left =
                iteration == 0 ? change : change * T.IfAtMost(SquaredMargin * change, before, SquaredMargin * change / before, 1);
            var tolerance = iteration == 0 ? step.Tolerances.OfGuess : step.Tolerances.OfIterate;
            moving = T.IfAtMost(left, tolerance * tolerance * size, 0, T.IfAtMost(change, 0, 0, moving));
            var limit = SlowestContraction * SlowestContraction * before;
            stalled = T.IfAtMost(change, limit, stalled, stalled + moving);
            moving = T.IfAtMost(change, limit, moving, 0);
            if (T.AllAtMost(moving, 0))
                break;
            before = change;
        }
        return stalled + moving;
    }

    /// <summary>Returns the slot of S⁻¹ times the force.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Solve(TMemory m, in Layout at)
    {
        var n = m.Size(at.Size);
        if (!at.IsDense)
        {
            BandKernel<T, TMemory>.Solve(m, n, at.Factors, at.Bandwidth, at.Force);
            return at.Force;
        }

        var solved = m.From(at.BaseForce);
        var inverse = at.Factors;
        var force = at.Force;
        for (var i = 0; i < n; i++)
            solved[i] = Vectors<T, TMemory>.Dot(m, n, inverse + i * n, force);
        return at.BaseForce;
    }

    /// <summary>Completes the step, and returns the lanes that it did not resolve or that are not finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Correct(TMemory m, in Layout at, in NewmarkStep step)
    {
        var n = m.Size(at.Size);
        var q = m.From(at.Position);
        var v = m.From(at.Velocity);
        var a = m.From(at.Acceleration);
        var last = m.From(at.LastAcceleration);
        T positionGain = step.PositionGain;
        T velocityGain = step.VelocityGain;
        T positions = step.MinAmplitude * step.MinAmplitude;
        T velocities = default;
        T jerk = default;
        for (var i = 0; i < n; i++)
        {
            var position = T.MultiplyAdd(positionGain, a[i], q[i]);
            var velocity = T.MultiplyAdd(velocityGain, a[i], v[i]);
            var difference = a[i] - last[i];
            q[i] = position;
            v[i] = velocity;
            positions = T.MultiplyAdd(position, position, positions);
            velocities = T.MultiplyAdd(velocity, velocity, velocities);
            jerk = T.MultiplyAdd(difference, difference, jerk);
        }

        // For a sinusoid of amplitude A that turns through κ in a step, h²|Δa| peaks at κ³A, and |κq|² + |hv|² is (κA)².
        var h2 = step.Length * step.Length;
        var k2 = step.Resolution * step.Resolution;
        var unresolved =
            k2 < MaxSquare ? T.IfAtMost(h2 * h2 * jerk, k2 * k2 * (k2 * positions + h2 * velocities) + MinSquare, 0, 1) : 0;
        return T.IfAtMost(positions + velocities + jerk, MaxSquare, unresolved, 1);
    }
}
