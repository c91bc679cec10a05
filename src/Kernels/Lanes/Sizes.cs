namespace LOpInf.Kernels;

/// <summary>
/// A number of coordinates as a type, for which the kernels are compiled anew. In small systems, loops cost more than their
/// arithmetic does. The compiler unrolls those of up to four rounds.
/// </summary>
internal interface ISize
{
    /// <param name="size">That of the system, which must be this one's.</param>
    static abstract int Of(int size);
}

internal readonly struct AnySize : ISize
{
    public static int Of(int size) => size;
}

internal readonly struct Size1 : ISize
{
    public static int Of(int size) => 1;
}

internal readonly struct Size2 : ISize
{
    public static int Of(int size) => 2;
}

internal readonly struct Size3 : ISize
{
    public static int Of(int size) => 3;
}

internal readonly struct Size4 : ISize
{
    public static int Of(int size) => 4;
}

/// <summary>Its loops stay, but it is the usual rank above four, and fills one of the <see cref="Blocks"/>.</summary>
internal readonly struct Size6 : ISize
{
    public static int Of(int size) => 6;
}
