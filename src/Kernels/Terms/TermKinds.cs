using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>The ways in which a term is put together. A new law needs no new kind: it is an element.</summary>
internal enum TermKind
{
    Polynomial,
    Network,
    Springs,
    Element,
    Stretching,
}

/// <summary>The list of terms. A kernel cannot make virtual calls, so each kind has a line here and in a kernel.</summary>
internal static class TermKinds
{
    /// <param name="name">A <see cref="Term.Name"/>.</param>
    /// <returns>Null where no term or law has that name.</returns>
    /// <exception cref="ArgumentException">The arrays do not make a term of this kind and size.</exception>
    public static Term? Restore(string name, Variable actsOn, int size, IReadOnlyList<TermArray> arrays)
    {
        double[] Named(string wanted) =>
            arrays.FirstOrDefault(array => array.Name == wanted)?.Values ?? throw new ArgumentException($"'{wanted}' is missing");

        int[] Whole(string wanted) =>
            [.. Named(wanted).Select(x => (int)x == x ? (int)x : throw new ArgumentException($"'{wanted}' holds {x}"))];

        return name switch
        {
            "polynomial" => new Polynomial(actsOn, size, Whole("exponents"), Named("coefficients")),
            "network" => Network.Restore(actsOn, size, arrays.Count / 2, Named),
            "springs" => new Springs(actsOn, size, Whole("ends"), Named("coefficients")),
            "stretching" => new Stretching(actsOn, size, Named("strain"), Named("stiffness"), Named("damping")),
            _ => Law.All.FirstOrDefault(law => law.Name == name) is { } law ? Element.Restore(law, actsOn, size, Named) : null,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddForce<T, TMemory>(TermKind kind, TMemory m, in TermCall call)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        switch (kind)
        {
            case TermKind.Polynomial: HornerForm.AddForce<T, TMemory>(m, call); break;
            case TermKind.Network: Network.AddForce<T, TMemory>(m, call); break;
            case TermKind.Springs: Springs.AddForce<T, TMemory>(m, call); break;
            case TermKind.Element: ElementKernel<T, TMemory>.AddForce(m, call); break;
        }
    }

    /// <summary>For a term on the state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddForce<T, TMemory>(TermKind kind, TMemory m, in TermCall call, in StateCall state)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        if (kind == TermKind.Stretching)
            Stretching.AddForce<T, TMemory>(m, call, state.Velocity);
        else
            ElementKernel<T, TMemory>.AddForce(m, call, state);
    }
}
