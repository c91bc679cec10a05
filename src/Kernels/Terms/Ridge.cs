using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// Polynomial springs or dampers along directions wⱼ, which is how local ones look in any basis.
/// With s = wⱼ·x, each pulls along wⱼ with cⱼ₀ s² + cⱼ₁ s³ + ...
/// </summary>
internal sealed class Ridge : Term
{
    private readonly double[] directions;
    private readonly double[] coefficients;
    private readonly int count;
    private readonly int powers;

    /// <param name="directions">Ridges × size.</param>
    /// <param name="coefficients">Ridges × powers.</param>
    public Ridge(Variable actsOn, int size, double[] directions, double[] coefficients) : base(actsOn, size)
    {
        count = directions.Length / size;
        Require(count > 0 && directions.Length == count * size, "a ridge needs a direction with an entry for each coordinate");
        powers = coefficients.Length / count;
        Require(powers > 0 && coefficients.Length == count * powers, "a ridge needs a row of coefficients for each direction");
        (this.directions, this.coefficients) = (directions, coefficients);
    }

    public override TermKind Kind => TermKind.Ridge;

    public override IReadOnlyList<TermArray> Arrays =>
        [new("directions", directions, count, Size), new("coefficients", coefficients, count, powers)];

    public override double Energy(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (var j = 0; j < count; j++)
        {
            var s = Project(directions, j, x);
            for (var k = 0; k < powers; k++) sum += coefficients[j * powers + k] * Math.Pow(s, k + 3) / (k + 3);
        }
        return sum;
    }

    public override int Compile(List<int> integers, List<double> reals)
    {
        integers.AddRange([count, powers]);
        Blocks.Append(reals, count, Size, (j, i) => directions[j * Size + i]);
        reals.AddRange(coefficients);
        Blocks.Append(reals, Size, count, (i, j) => directions[j * Size + i]);
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddForce<T, TMemory>(TMemory m, in TermCall call)
        where T : unmanaged, ILane<T> where TMemory : struct, IMemory<T, TMemory>
    {
        int n = call.Size, count = m.Integer(call.Integers), powers = m.Integer(call.Integers + 1), pulls = call.Scratch;
        Vectors<T, TMemory>.Clear(m, count, pulls);
        Blocks.AddProduct<T, TMemory>(m, count, n, call.Reals, call.Input, pulls);
        var coefficient = call.Reals + Blocks.Length(count, n);
        for (var j = 0; j < count; j++, coefficient += powers)
        {
            T s = m[pulls + j], pull = default;
            for (var k = powers - 1; k >= 0; k--) pull = T.MultiplyAdd(pull, s, m.Real(coefficient + k));
            m[pulls + j] = pull * s * s;
        }
        Blocks.AddProduct<T, TMemory>(m, n, count, coefficient, pulls, call.Force);
    }
}
