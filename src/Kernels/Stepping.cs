namespace LOpInf.Kernels;

/// <summary>Relative changes of the acceleration at which a step's iteration ends.</summary>
/// <param name="OfGuess">From the extrapolated guess to the first iterate.</param>
/// <param name="OfIterate">From one iterate to the next.</param>
internal readonly record struct Tolerances(double OfGuess, double OfIterate)
{
    /// <summary>Far below the error of the step itself.</summary>
    public static Tolerances Usual => new(1e-10, 1e-10);
}

/// <summary>How to integrate.</summary>
/// <param name="Interval">The time between recorded rows.</param>
/// <param name="Substeps">The fewest steps from one row to the next.</param>
internal sealed record Stepping(double Interval, int Substeps, double Beta)
{
    /// <summary>β of the trapezoidal rule: second order, and stable at any step on linear systems.</summary>
    public const double AverageAcceleration = 1.0 / 4;

    /// <summary>β of Fox and Goodwin, whose phase error is of fourth order.</summary>
    public const double FoxGoodwin = 1.0 / 12;

    /// <summary>That method errs in phase by (ωh)⁴ over this for each radian.</summary>
    public const double PhaseErrorDivisor = 480;

    /// <summary>It errs in amplitude and in damping by about (ωh)² over this.</summary>
    public const double AmplitudeErrorDivisor = 12;

    /// <summary>The usual <see cref="MinForcedAmplitude"/>, as a part of the largest motion that a model was fitted to.</summary>
    public const double ForcedPartOfRange = 0.3;

    // Each halving asks for a little less accuracy, by this factor and up to this many radians a step.
    private const double Relaxation = 1.2;
    private const double CoarsestResolution = 0.5;

    // Two samples of an input that lie very close, as at a jump, must not make the whole run that fine.
    private const double MaxSubstepsForInput = 1000;

    // An interval may exceed a whole number of the input's by this part of one, which is rounding.
    private const double Slack = 1e-6;

    /// <summary>The most radians that the motion may turn through in a step.</summary>
    public double Resolution { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// An input can start motion from nothing, which no step resolves. So forced motion counts as at least this large.
    /// </summary>
    public double MinForcedAmplitude { get; init; }

    public Tolerances Tolerances { get; init; } = Tolerances.Usual;

    /// <summary>How often a trajectory that fails may start again with twice the substeps.</summary>
    public int Halvings { get; init; } = 16;

    public Backend Backend { get; init; } = Backend.OneCore;

    /// <summary>Told the part of the rows that is done, now and then. It may throw to cancel.</summary>
    public Action<double>? Progress { get; init; }

    public bool CanHalve => Halvings > 0 && Substeps <= int.MaxValue / 2;

    public Stepping On(Backend backend, Action<double>? progress) => this with { Backend = backend, Progress = progress };

    public Stepping WithSubsteps(int substeps) => this with { Substeps = substeps };

    /// <summary>So fine that no step passes over a sample of the input, as it would over a short blow.</summary>
    public Stepping Resolving(InputHistory? input)
    {
        if (input is null)
            return this;
        var needed = Math.Min(MaxSubstepsForInput, Math.Ceiling(Interval / input.ShortestInterval - Slack));
        return WithSubsteps(Math.Max(Substeps, (int)needed));
    }

    public Stepping Halved() =>
        this with
        {
            Substeps = 2 * Substeps,
            Halvings = Halvings - 1,
            Resolution = Math.Max(Resolution, Math.Min(CoarsestResolution, Relaxation * Resolution)),
        };
}
