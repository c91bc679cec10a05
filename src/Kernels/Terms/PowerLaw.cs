using System.Runtime.CompilerServices;

namespace LOpInf.Kernels;

/// <summary>
/// With s = wⱼ·x, each pulls along wⱼ with cⱼ s (s² + εⱼ²)^((pⱼ - 1) / 2), which is cⱼ |s|^pⱼ sign s away from zero.
/// On the velocity, p = 0 is dry friction and p = 2 is drag. Joints lie between 1 and 2.
/// </summary>
internal sealed class PowerLaw : Term
{
    private readonly double[] directions,
        coefficients,
        exponents,
        smoothing;

    /// <param name="directions">Laws × size.</param>
    public PowerLaw(Variable actsOn, int size, double[] directions, double[] coefficients, double[] exponents, double[] smoothing)
        : base(actsOn, size)
    {
        var count = coefficients.Length;
        Require(
            directions.Length == (long)count * size && exponents.Length == count && smoothing.Length == count,
            "a power law needs a direction, an exponent and a smoothing for each coefficient"
        );
        Require(
            exponents.All(p => p is >= 0 and <= 8) && smoothing.All(e => e > 1e-30),
            "an exponent is from 0 to 8, and a smoothing is positive"
        );
        (this.directions, this.coefficients, this.exponents, this.smoothing) = (directions, coefficients, exponents, smoothing);
    }

    public override TermKind Kind => TermKind.PowerLaw;

    public override IReadOnlyList<TermArray> Arrays =>
        [
            new("directions", directions, Count, Size),
            new("coefficients", coefficients, Count),
            new("exponents", exponents, Count),
            new("smoothing", smoothing, Count),
        ];

    private int Count => coefficients.Length;

    public override double Energy(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (var j = 0; j < Count; j++)
        {
            var power = exponents[j] + 1;
            sum +=
                coefficients[j]
                * (Math.Pow(double.Hypot(Project(directions, j, x), smoothing[j]), power) - Math.Pow(smoothing[j], power))
                / power;
        }
        return sum;
    }

    public override Summand[] Summands(string[] names, double[] range) =>
        [
            .. directions
                .Chunk(Size)
                .SelectMany(
                    (direction, j) =>
                    {
                        var (lead, p) = (
                            direction.Select((w, i) => (Weight: w, Size: Math.Abs(w) * range[i])).MaxBy(entry => entry.Size),
                            exponents[j]
                        );
                        var parts = direction
                            .Select((w, i) => (Ratio: w / lead.Weight, Name: names[i], Size: Math.Abs(w) * range[i]))
                            .Where(part => part.Size > 1e-3 * lead.Size);
                        var s = string.Join(
                                " + ",
                                parts.Select(part => part.Ratio == 1 ? part.Name : $"{part.Ratio:G4} {part.Name}")
                            )
                            .Replace("+ -", "- ");
                        var pull = coefficients[j] * Math.Sign(lead.Weight) * Math.Pow(Math.Abs(lead.Weight), p);
                        var factor = p == 0 ? $"sign({s})" : $"|{s}|^{p:G3} sign({s})";
                        return direction.Select(
                            (w, row) => new Summand(row, w * pull, factor, Math.Pow(lead.Size / Math.Abs(lead.Weight), p))
                        );
                    }
                ),
        ];

    public override int Compile(List<int> integers, List<double> reals)
    {
        integers.Add(Count);
        for (var j = 0; j < Count; j++)
            reals.AddRange([coefficients[j], exponents[j], smoothing[j] * smoothing[j], .. directions.AsSpan(j * Size, Size)]);
        return 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddForce<T, TMemory>(TMemory m, in TermCall call)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<T, TMemory>
    {
        int n = call.Size,
            count = m.Integer(call.Integers);
        for (int j = 0, law = call.Reals; j < count; j++, law += n + 3)
        {
            var exponent = m.Real(law + 1);
            T s = Vectors<T, TMemory>.Project(m, n, law + 3, call.Input),
                square = T.MultiplyAdd(s, s, m.Real(law + 2)),
                factor;
            if (exponent == 0)
            {
                factor = 1 / T.Sqrt(square);
            }
            else if (exponent == 2)
            {
                factor = T.Sqrt(square);
            }
            else
            {
                var logarithm = (exponent - 1) / 2 * Elementary<T>.Log(square);
                factor = Elementary<T>.Exp(T.IfAtMost(logarithm, 700, logarithm, 700));
            }
            Vectors<T, TMemory>.Spread(m, n, m.Real(law) * s * factor, law + 3, call.Force);
        }
    }
}
