using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>
/// The residual of the equations of motion after an epoch, relative to the accelerations. Or the errors of a candidate of the
/// search.
/// </summary>
internal readonly record struct Loss(int Epoch, double Training, double Validation);

/// <param name="Done">The part of this stage that is done, from 0 to 1.</param>
internal readonly record struct FitProgress(string Stage, double Done, Loss? Loss = null)
{
    /// <summary>What a stage has done, where its end cannot be foreseen. The part that is done is then only a guess.</summary>
    public string? SoFar { get; init; }

    public static FitProgress OpenEnded(string stage, double done) => new(stage, done) { SoFar = "" };
}

/// <summary>Where neural training keeps its state, so that it can go on to the same result after a stop.</summary>
internal interface ICheckpoints
{
    /// <summary>Asked after each epoch.</summary>
    bool IsDue { get; }

    double[]? Load();

    void Save(double[] state);
}

/// <summary>What a method is given. Progress may throw, to cancel.</summary>
internal sealed record FitProblem(IReadOnlyList<SplitRecord> Records, FitOptions Options, Action<FitProgress> Progress)
{
    public ICheckpoints? Checkpoints { get; init; }

    /// <summary>The neural methods need it.</summary>
    public INetworkTrainer? Networks { get; init; }

    /// <summary>Where the records hold coordinates in place of the channels: channels × coordinates.</summary>
    public MathNet.Numerics.LinearAlgebra.Matrix<double>? Directions { get; init; }

    public Channel[] Channels => Records[0].Record.Channels;

    /// <summary>The data, as messages name it.</summary>
    public string Source =>
        Records.Count == 1 ? Records[0].Record.Source : $"{Records[0].Record.Source} and {Records.Count - 1} more";
}

/// <summary>What a method returns.</summary>
/// <param name="Choices">What it chose and why, a sentence each.</param>
internal sealed record Learned(Model Model, double[] SingularValues, IReadOnlyList<string> Choices)
{
    public IReadOnlyList<Loss> Losses { get; init; } = [];

    /// <summary>The channels that it was not fitted to, since they are derivatives of others.</summary>
    public int[] Derived { get; init; } = [];

    /// <summary>One of its modes that is probably none.</summary>
    public SteadyTone? Tone { get; init; }

    /// <summary>Null where it has no parameters, or too few values of them to spare one.</summary>
    public LeftOut? LeftOut { get; init; }
}

/// <param name="Comparisons">Empty where the model cannot be simulated.</param>
internal sealed record FitResult(Learned Learned, IReadOnlyList<SplitRecord> Records, Comparison[] Comparisons, Verdict Judged)
{
    public Model Model => Learned.Model;

    /// <summary>Why the model is poor and what to try, or null where it is good.</summary>
    public string? Fault => Judged.Fault;

    public string Verdict => Fault is null ? "good" : "poor";

    /// <inheritdoc cref="ErrorsBeyondNoise.Larger"/>
    public double? ErrorBeyondNoise => Finite(Judged.Errors?.Larger ?? double.NaN);

    public double? TrainingError => Finite(Scores.trainingError(Comparisons));

    public double? ValidationError => Finite(Scores.validationError(Comparisons));

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
