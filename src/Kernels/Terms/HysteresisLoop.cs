namespace LOpInf.Kernels;

/// <summary>
/// The loop that the memory of one direction of an element settles on under a periodic stretch, with its exact derivatives.
/// Arrays have an entry for each sample of the period. Step k leads to sample k from the one before it.
/// </summary>
internal sealed class HysteresisLoop
{
    // A period that forgets less than this part of a change in z leaves z as loading set it, as a slider that sticks does.
    private const double MinForgetting = 1e-6;

    // Newton's method has closed the loop at this part of the largest stretch. It takes two or three iterations.
    private const double Closed = 1e-13;
    private const int MaxIterations = 20;

    private static readonly Dual<Lane64> Nudge = new(0, 1);

    private readonly Law law;
    private readonly Dual<Lane64>[] coefficients;
    private readonly double[] stretches;

    // From rest, the element is loaded to the last sample, and then taken through a first period.
    private readonly Dual<Lane64> loaded;
    private readonly Period first;
    private readonly Period steady;

    public HysteresisLoop(Law law, Dual<Lane64>[] coefficients, double[] direction, double[] stretches)
    {
        this.law = law;
        this.coefficients = coefficients;
        this.stretches = stretches;
        Direction = direction;
        loaded = law.NextMemory(0, stretches[^1] + Nudge, coefficients);
        first = March(loaded.Value.Value);
        steady = Settle(first.Memory[^1]);

        var forces = Array.ConvertAll(steady.Memory, z => law.Force(new(0, 0, z + Nudge), coefficients));
        Forces = Array.ConvertAll(forces, force => force.Value.Value);
        ForceByMemory = Array.ConvertAll(forces, force => force.Slope.Value);
    }

    public double[] Direction { get; }

    /// <summary>f, which acts along the direction.</summary>
    public double[] Forces { get; }

    /// <summary>∂f/∂z.</summary>
    public double[] ForceByMemory { get; }

    /// <summary>The derivative of z after each step by z before it.</summary>
    public double[] ByMemory => steady.ByMemory;

    /// <summary>The derivative of z after each step by the travel in it.</summary>
    public double[] ByTravel => steady.ByTravel;

    /// <summary>How the forces of the settled loop change with a small periodic change of the stretch.</summary>
    public double[] ForceChanges(double[] stretchChanges)
    {
        var start = steady.IsNeutral
            ? first.Changes(loaded.Slope.Value * stretchChanges[^1], stretchChanges)[^1]
            : steady.Changes(0, stretchChanges)[^1] / steady.Forgetting;
        var changes = steady.Changes(start, stretchChanges);
        for (var k = 0; k < changes.Length; k++)
            changes[k] *= ForceByMemory[k];
        return changes;
    }

    private static double Travel(double[] periodic, int step) => periodic[step] - (step == 0 ? periodic[^1] : periodic[step - 1]);

    /// <summary>Newton's method for the z that a period brings back. Small motion needs many periods to reach it.</summary>
    private Period Settle(double start)
    {
        var tolerance = Closed * stretches.Max(Math.Abs);
        var period = March(start);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var opening = period.Memory[^1] - start;
            if (period.IsNeutral || Math.Abs(opening) <= tolerance)
                break;
            start += opening / period.Forgetting;
            period = March(start);
        }
        return period;
    }

    private Period March(double z)
    {
        var memory = new double[stretches.Length];
        var byMemory = new double[stretches.Length];
        var byTravel = new double[stretches.Length];
        for (var k = 0; k < stretches.Length; k++)
        {
            var travel = Travel(stretches, k);
            var next = law.NextMemory(z + Nudge, travel, coefficients);
            byMemory[k] = next.Slope.Value;
            byTravel[k] = law.NextMemory(z, travel + Nudge, coefficients).Slope.Value;
            z = next.Value.Value;
            memory[k] = z;
        }
        return new(memory, byMemory, byTravel);
    }

    private sealed record Period(double[] Memory, double[] ByMemory, double[] ByTravel)
    {
        /// <summary>The part of a change in the starting z that is gone at the end.</summary>
        public double Forgetting { get; } = 1 - ByMemory.Aggregate((product, factor) => product * factor);

        public bool IsNeutral => Math.Abs(Forgetting) < MinForgetting;

        /// <summary>Those of z, from small changes of its start and of the stretches.</summary>
        public double[] Changes(double change, double[] stretchChanges)
        {
            var changes = new double[Memory.Length];
            for (var k = 0; k < changes.Length; k++)
            {
                change = ByMemory[k] * change + ByTravel[k] * Travel(stretchChanges, k);
                changes[k] = change;
            }
            return changes;
        }
    }
}
