using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>Does something with a law's type. A kernel cannot make virtual calls, so this is how it reaches a law.</summary>
internal interface ILawVisitor
{
    void Visit<TLaw>() where TLaw : struct, ILaw;
}

/// <summary>The list of laws. Their numbers run on without a gap, and are not stored anywhere.</summary>
internal static class Laws
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Visit<TVisitor>(int number, ref TVisitor visitor) where TVisitor : struct, ILawVisitor
    {
        switch (number)
        {
            case 0: visitor.Visit<Ridge>(); break;
            case 1: visitor.Visit<PowerLaw>(); break;
            case 2: visitor.Visit<Swish>(); break;
            case 3: visitor.Visit<Dahl>(); break;
            case 4: visitor.Visit<Stop>(); break;
            case 5: visitor.Visit<Clearance>(); break;
            case 6: visitor.Visit<Jenkins>(); break;
            case 7: visitor.Visit<BoucWen>(); break;
        }
    }
}
