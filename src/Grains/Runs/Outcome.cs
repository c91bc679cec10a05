using System.Text.Json.Serialization;
using LOpInf.Learning;

namespace LOpInf.Grains;

internal enum Status
{
    Waiting,
    Running,
    Ok,
    Diverged,
    Failed,
    Cancelled,
}

/// <summary>How a run ended.</summary>
internal sealed record Outcome(Status Status, string? Reason = null)
{
    /// <summary>Whether running it again may end otherwise. Resuming a sweep does so.</summary>
    [JsonPropertyName("may_pass")]
    public bool IsRetryable { get; init; }

    /// <summary>Whether the user must first remove the cause, so that the sweep does not try again by itself.</summary>
    public bool WaitsForUser { get; init; }

    /// <summary>The object that the run stored: records, a model, or the responses to loads.</summary>
    public string? Product { get; init; }

    public Trained? Trained { get; init; }

    /// <summary>For each model of a generalization, a score for each case. A simulation has one row.</summary>
    public CaseResult[][]? Scores { get; init; }

    /// <summary>
    /// The <see cref="Grains.Numerics.Version"/> that computed it, or that of an outdated outcome which it builds on. Format
    /// version 1 has none.
    /// </summary>
    public string? Numerics { get; init; }

    /// <summary>Whether it is final, and this program might compute another.</summary>
    public bool IsOutdated() => !IsRetryable && Numerics != Grains.Numerics.Version;

    /// <summary>Whether the fault lay with the machine, and not with the run.</summary>
    public bool IsPassingFault() => Status == Status.Failed && IsRetryable;

    /// <summary>All the objects that it refers to.</summary>
    public string[] Products() => [.. new[] { Product, Trained?.Details }.OfType<string>()];
}

/// <param name="Details">An object that holds the <see cref="TrainingDetails"/>.</param>
internal sealed record Trained(
    int Rank,
    double? TrainingError,
    double? ValidationError,
    string Verdict,
    string? Fault,
    string Details
)
{
    /// <summary>Null where the model cannot be simulated, and in stores from before it was measured.</summary>
    public double? ErrorBeyondNoise { get; init; }

    /// <summary>What models are ranked by.</summary>
    public double? RankedError() => ErrorBeyondNoise ?? ValidationError;
}

/// <summary>What a report needs beside the model and the data.</summary>
internal sealed record TrainingDetails(double[] SingularValues, IReadOnlyList<string> Choices, IReadOnlyList<Loss> Losses)
{
    public StoredLeftOut? LeftOut { get; init; }
}

/// <summary>A <see cref="Learning.LeftOut"/> as it is stored. Each parameter has one value.</summary>
internal sealed record StoredLeftOut(StoredParameter[] Setting, double Error, double BeyondNoise, double Distance, bool IsPlainer)
{
    public static StoredLeftOut? Of(LeftOut? test)
    {
        if (test is null)
            return null;
        StoredParameter[] setting = [.. test.Setting.Select(one => new StoredParameter(one.Name, [one.Value]))];
        return new(setting, test.Error, test.ErrorBeyondNoise, test.Distance, test.IsPlainer);
    }

    public LeftOut ToLeftOut()
    {
        var setting = Setting.Select(one => new Mechanics.ParameterValue(one.Name, one.Values[0]));
        return new([.. setting], Error, BeyondNoise, Distance, IsPlainer);
    }
}

internal sealed record CaseResult(Status Status, string? Reason = null, double? Error = null, double? PeakError = null);

/// <summary>What a worker says of a run while it works.</summary>
/// <param name="Losses">Some of the epochs so far.</param>
internal sealed record Activity(string Stage, double Done, Loss[]? Losses = null)
{
    public static Activity Starting { get; } = new("Starting", 0);
}

/// <param name="Attempts">How often it was begun since it was last opened.</param>
/// <param name="Silo">Where it runs, or ended.</param>
internal sealed record RunSummary(
    Status Status,
    string? Reason,
    [property: JsonPropertyName("may_pass")] bool IsRetryable,
    int Attempts,
    double Seconds,
    string? Silo,
    Activity? Activity
)
{
    /// <inheritdoc cref="Outcome.Numerics"/>
    public string? Numerics { get; init; }

    /// <summary>The objects that its outcome refers to.</summary>
    public string[]? Products { get; init; }

    /// <summary>The silos on which it has failed, while it waits for another attempt.</summary>
    public string[]? FailedOn { get; init; }

    public bool IsSettled() => Status is not (Status.Waiting or Status.Running);

    /// <summary>Whether it has ended, and would end alike if it ran again.</summary>
    public bool IsFinal() => IsSettled() && !IsRetryable;

    public bool IsOutdated() => IsFinal() && Numerics != Grains.Numerics.Version;

    /// <summary>To the millisecond.</summary>
    public double RoundedSeconds() => Math.Round(Seconds, 3);
}
