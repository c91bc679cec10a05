namespace LOpInf.Kernels;

/// <summary>
/// One formula for the force of a local spring, damper or joint. Its kernel, its exact derivatives, its printed equation
/// and its exports all follow from it. A law is an empty struct, and is listed in <see cref="Laws"/>.
/// </summary>
internal interface ILaw
{
    static abstract LawDescription Description { get; }

    /// <summary>It is zero at rest.</summary>
    static abstract T Force<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T>;

    /// <summary>What is stored, from zero at rest. It never grows faster than the force works.</summary>
    static abstract T Energy<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T>;

    /// <summary>z', which defines a law with memory. It must be rate-independent: twice s' gives twice z'.</summary>
    static virtual T MemoryRate<T, TCoefficients>(LawState<T> at, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> => 0;

    /// <summary>
    /// z after the stretch has moved by <paramref name="travel"/> without turning back. It is the exact integral of
    /// <see cref="MemoryRate"/>, and so stable at any step. A z that the law does not allow is brought within its bounds.
    /// </summary>
    static virtual T NextMemory<T, TCoefficients>(T memory, T travel, TCoefficients c)
        where T : IReal<T> where TCoefficients : struct, ICoefficients<T> => 0;
}

/// <summary>What a law sees of the motion. Only an element that acts on the whole state has a rate and a memory.</summary>
internal readonly struct LawState<T>(T stretch, T rate, T memory)
{
    /// <summary>s: the position along the element's direction, or the velocity where the element acts on that.</summary>
    public readonly T Stretch = stretch;

    /// <summary>s'.</summary>
    public readonly T Rate = rate;

    /// <summary>z.</summary>
    public readonly T Memory = memory;
}

/// <summary>A law's coefficients, in the order of its description.</summary>
internal interface ICoefficients<T>
{
    int Count { get; }

    T this[int index] { get; }
}

/// <param name="Name">Its kind in the model file.</param>
internal sealed record LawDescription(string Name, params Coefficient[] Coefficients)
{
    /// <summary>The force of such a law depends on z alone.</summary>
    public bool HasMemory { get; init; }

    /// <summary>
    /// False where the slope at rest says nothing about small motion, as with friction. Linear modes leave it out.
    /// </summary>
    public bool HasLinearLimit { get; init; } = true;
}

/// <param name="Name">That of its array in the model file.</param>
internal sealed record Coefficient(string Name, double Min = double.NegativeInfinity, double Max = double.PositiveInfinity)
{
    /// <summary>The least value of a coefficient that must be positive. Its square and its inverse are still safe.</summary>
    public const double Positive = 1e-30;

    /// <summary>Multiplying all such coefficients by a number multiplies the force by it.</summary>
    public bool ScalesForce { get; init; }

    /// <summary>Whether it stands for any number of coefficients. Only a law's last may.</summary>
    public bool IsSeries { get; init; }
}
