namespace LOpInf.Kernels;

/// <summary>The names, in snake case, are those of the model file.</summary>
internal enum TermKind
{
    Polynomial,
    Ridge,
    PowerLaw,
    Network,
    Springs,
}

/// <summary>The list of terms. A kernel cannot make virtual calls, so each kind has a line in both switches.</summary>
internal static class TermKinds
{
    /// <exception cref="ArgumentException">The arrays do not make a term of this kind and size.</exception>
    public static Term Restore(TermKind kind, Variable actsOn, int size, IReadOnlyList<TermArray> arrays)
    {
        double[] Named(string name) =>
            arrays.FirstOrDefault(array => array.Name == name)?.Values ?? throw new ArgumentException($"'{name}' is missing");

        int[] Whole(string name) =>
            [.. Named(name).Select(x => (int)x == x ? (int)x : throw new ArgumentException($"'{name}' holds {x}"))];

        return kind switch
        {
            TermKind.Polynomial => new Polynomial(actsOn, size, Whole("exponents"), Named("coefficients")),
            TermKind.Ridge => new Ridge(actsOn, size, Named("directions"), Named("coefficients")),
            TermKind.PowerLaw => new PowerLaw(
                actsOn,
                size,
                Named("directions"),
                Named("coefficients"),
                Named("exponents"),
                Named("smoothing")
            ),
            TermKind.Network => Network.Restore(actsOn, size, arrays.Count / 2, Named),
            TermKind.Springs => new Springs(actsOn, size, Whole("ends"), Named("coefficients")),
            _ => throw new ArgumentException($"{kind} is no kind of term"),
        };
    }

    public static void AddForce<T, TMemory>(TermKind kind, TMemory m, in TermCall call)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        switch (kind)
        {
            case TermKind.Polynomial:
                Polynomial.AddForce<T, TMemory>(m, call);
                break;
            case TermKind.Ridge:
                Ridge.AddForce<T, TMemory>(m, call);
                break;
            case TermKind.PowerLaw:
                PowerLaw.AddForce<T, TMemory>(m, call);
                break;
            case TermKind.Network:
                Network.AddForce<T, TMemory>(m, call);
                break;
            case TermKind.Springs:
                Springs.AddForce<T, TMemory>(m, call);
                break;
        }
    }
}
