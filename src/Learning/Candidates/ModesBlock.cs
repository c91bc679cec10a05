using System.Runtime.CompilerServices;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// M, C, K and B of identified modes, each of which obeys m (q'' + 2ζω q' + ω² q − b·u) = 0. The unknowns of a mode are
/// log m, ω, ζ and b. Its mass matters only beside nonlinear forces.
/// </summary>
/// <remarks>
/// The derivatives leave out what the guard does to C where nonlinear dampers would add energy. No good model goes there.
/// </remarks>
internal sealed record ModesBlock(int Inputs, Prior[] Priors) : ParameterBlock(Priors)
{
    // The places of the unknowns within a mode.
    public const int LogMass = 0;
    public const int Omega = 1;
    public const int DampingRatio = 2;
    public const int FirstInput = 3;

    // As a part of a frequency. Its own prior is far narrower, since that is centred on an identified pole.
    private const double OmegaVariation = 0.3;

    public override string Name => "modes";

    public int UnknownsPerMode => FirstInput + Inputs;

    public int Rank => Count / UnknownsPerMode;

    public double[] Omegas => Each(Omega);

    public double[] DampingRatios => Each(DampingRatio);

    public ReadOnlySpan<double> Mode(int mode) => Values.AsSpan(mode * UnknownsPerMode, UnknownsPerMode);

    /// <summary>The scale of the equations does not show in the motion, so one mass is held.</summary>
    public ModesBlock HoldingMassOf(int mode) =>
        this with
        {
            Priors = [.. Priors.Select((prior, k) => k == mode * UnknownsPerMode + LogMass ? Prior.Fixed(Values[k]) : prior)],
        };

    /// <summary>A change of mass shows in the frequency, the input's gain and the terms, and needs no trend.</summary>
    public override double VariationSize(int unknown) =>
        (unknown % UnknownsPerMode) switch
        {
            LogMass => 0,
            Omega => OmegaVariation * Values[unknown],
            _ => base.VariationSize(unknown),
        };

    public override Dynamics AddTo(Dynamics dynamics)
    {
        double[] masses = [.. Each(LogMass).Select(Math.Exp)];
        var omegas = Omegas;
        var ratios = DampingRatios;
        BandMatrix Diagonal(Func<int, double> perMass) => new(Rank, 0, (i, _) => masses[i] * perMass(i));
        return dynamics with
        {
            Mass = Diagonal(_ => 1),
            Damping = Diagonal(i => 2 * ratios[i] * omegas[i]),
            Stiffness = Diagonal(i => omegas[i] * omegas[i]),
            InputMatrix = [.. masses.SelectMany((mass, i) => Mode(i)[FirstInput..].ToArray().Select(gain => mass * gain))],
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Derivative(in Instants motion, Span<Lane512> rows, int stride)
    {
        var width = UnknownsPerMode;
        for (var i = 0; i < motion.Position.Length; i++)
        {
            var mode = Mode(i);
            var row = rows.Slice(i * stride + i * width, width);
            var mass = Math.Exp(mode[LogMass]);
            var omega = mode[Omega];
            var spring = omega * motion.Position[i];
            var damper = mode[DampingRatio] * motion.Velocity[i];
            Lane512 load = default;
            for (var j = 0; j < motion.Input.Length; j++)
                load += mode[FirstInput + j] * motion.Input[j];

            row[LogMass] = mass * (motion.Acceleration[i] + omega * (2 * damper + spring) - load);
            row[Omega] = 2 * mass * (damper + spring);
            row[DampingRatio] = 2 * mass * omega * motion.Velocity[i];
            for (var j = 0; j < motion.Input.Length; j++)
                row[FirstInput + j] = -mass * motion.Input[j];
        }
    }

    private double[] Each(int unknown) => [.. Values.Chunk(UnknownsPerMode).Select(mode => mode[unknown])];
}
