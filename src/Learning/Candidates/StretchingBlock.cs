using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// <see cref="Stretching"/>, which gives all the cubic forces of a thin structure with the unknowns of one matrix. They are the
/// stiffness, the damping, and the lower triangle of G in the scaled position.
/// </summary>
/// <param name="Omega">The damping is in the time of one radian at this angular frequency.</param>
internal sealed record StretchingBlock(Scaling Scaling, double Omega, Prior[] Priors) : ParameterBlock(Priors)
{
    private const int Stiffness = 0;
    private const int Damping = 1;
    private const int FirstEntry = 2;

    public override bool IsLinear => false;

    public override bool IsNonlinearForce => true;

    /// <summary>G starts as that of a beam, in which a mode of unit size stretches in proportion to its frequency.</summary>
    /// <param name="coupling">The first guess for the entries of G off its diagonal, relative to those on it.</param>
    public static StretchingBlock Of(ModalFrame frame, Prior stiffness, Prior damping, double coupling)
    {
        // The square of a scaled position holds that of the frequency.
        double[] diagonal = [.. frame.Omegas.Select(omega => frame.OverallOmega / omega)];
        Prior PriorOf(int i, int j) =>
            i == j ? new Prior(diagonal[i], diagonal[i]) : Prior.Adaptive(coupling * Math.Sqrt(diagonal[i] * diagonal[j]));

        var entries = Enumerable.Range(0, frame.Rank).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => PriorOf(i, j)));
        Prior[] priors = [stiffness, damping, .. entries];

        // G could trade its size with the stiffness, so the entry of the strongest coordinate is held.
        var strongest = Array.IndexOf(frame.Sizes, frame.Sizes.Max());
        priors[PlaceOf(strongest, strongest)] = Prior.Fixed(diagonal[strongest]);
        return new StretchingBlock(frame.Position, frame.OverallOmega, priors);
    }

    /// <summary>G is geometry, which stays as it is.</summary>
    public override double VariationSize(int unknown) => unknown < FirstEntry ? base.VariationSize(unknown) : 0;

    public override Dynamics AddTo(Dynamics dynamics)
    {
        var factors = Scaling.Factors;
        double[] strain =
        [
            .. factors.SelectMany((row, i) => factors.Select((column, j) => Values[PlaceOf(i, j)] * (row * column))),
        ];
        var stiffness = Scaling.EnergyUnit * Math.Max(0, Values[Stiffness]);
        var damping = Scaling.EnergyUnit * Math.Max(0, Values[Damping]) / Omega;
        return dynamics with
        {
            Terms = [.. dynamics.Terms, new Stretching(Variable.State, Scaling.Rank, strain, [stiffness], [damping])],
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Derivative(in Instants motion, Span<Lane512> rows, int stride)
    {
        var rank = Scaling.Rank;
        Span<Lane512> x = stackalloc Lane512[rank];
        Scaling.Normalise(motion, x);

        // The scaled force is the tension times the slopes G x, and the tension is xᵀ G loads.
        Span<Lane512> slopes = stackalloc Lane512[rank];
        Span<Lane512> ofTension = stackalloc Lane512[Count];
        Lane512 tension = default;
        for (var i = 0; i < rank; i++)
        {
            var rate = Scaling.Factors[i] / Omega * motion.Velocity[i];
            var load = Values[Stiffness] / 2 * x[i] + Values[Damping] * rate;
            for (var j = 0; j < rank; j++)
            {
                slopes[i] += Values[PlaceOf(i, j)] * x[j];
                ofTension[PlaceOf(i, j)] += load * x[j];
            }
            tension += slopes[i] * load;
            ofTension[Stiffness] += 0.5 * slopes[i] * x[i];
            ofTension[Damping] += slopes[i] * rate;
        }

        for (var i = 0; i < rank; i++)
        {
            var unit = Scaling.EnergyUnit * Scaling.Factors[i];
            var row = rows.Slice(i * stride, Count);
            var spread = unit * slopes[i];
            for (var k = 0; k < row.Length; k++)
                row[k] = spread * ofTension[k];
            for (var j = 0; j < rank; j++)
                row[PlaceOf(i, j)] += unit * tension * x[j];
        }
    }

    private static int PlaceOf(int i, int j) => FirstEntry + MatrixBlock.IndexOf(i, j);
}
