using LOpInf.Formats;
using LOpInf.Learning;
using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>How to fit. Each is the command line's option of that meaning, and nothing needs setting.</summary>
public sealed class FitSettings
{
    /// <summary>auto, lopinf, lopinf-spml or pod-spml.</summary>
    public string Method { get; set; } = "auto";

    /// <summary>The number of coordinates. Null lets the method choose.</summary>
    public int? Rank { get; set; }

    /// <summary>What the channels measure: displacement, velocity or acceleration.</summary>
    public string Quantity { get; set; } = "displacement";

    /// <summary>Whether to learn no damping.</summary>
    public bool Conservative { get; set; }

    /// <summary>Holds out the samples after this time. Null takes the last tenth of each record.</summary>
    public double? ValidateFrom { get; set; }

    /// <summary>Seeds all random choices.</summary>
    public int Seed { get; set; }

    /// <summary>Of neural training. Null takes enough for 10,000 steps.</summary>
    public int? Epochs { get; set; }

    internal FitOptions ToInner() =>
        new()
        {
            Method = Method,
            Rank = Rank,
            Quantity = Enum.GetValues<Quantity>().Any(known => Json.Word(known) == Quantity)
                ? Json.Parse<Quantity>(Quantity)
                : throw new InputException($"Quantity is '{Quantity}', but must be displacement, velocity or acceleration."),
            Conservative = Conservative,
            ValidateFrom = ValidateFrom,
            Seed = Seed,
            Neural = new() { Epochs = Epochs },
        };
}

/// <summary>A model, and how well it retraces the records that it was learned from.</summary>
public sealed class FittedModel
{
    private readonly FitResult result;

    private FittedModel(FitResult result) => (this.result, Model) = (result, new ReducedModel(result.Model));

    /// <summary>What was learned.</summary>
    public ReducedModel Model { get; }

    /// <summary>The relative error of simulating the training samples, or NaN where that fails.</summary>
    public double TrainingError => result.TrainingError ?? double.NaN;

    /// <summary>The same for the samples that were held out.</summary>
    public double ValidationError => result.ValidationError ?? double.NaN;

    /// <summary>Whether the model can be relied on.</summary>
    public bool IsGood => result.Fault is null;

    /// <summary>Why it cannot, and what to try. Empty for a good model.</summary>
    public string Reason => result.Fault ?? "";

    /// <summary>What was chosen and why, a sentence each.</summary>
    public IReadOnlyList<string> Choices => [.. result.Learned.Choices];

    /// <summary>Learns a model from records of free vibration, whose channels are matched by name.</summary>
    /// <exception cref="ArgumentException">The records or the settings cannot be used. The message gives the cause and the remedy.</exception>
    /// <exception cref="InvalidOperationException">Training diverged.</exception>
    /// <exception cref="DllNotFoundException">The method is neural, and libtorch is missing or cannot be loaded.</exception>
    public static FittedModel Fit(
        IEnumerable<Recording> recordings,
        FitSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        if (recordings.Select(recording => recording.Inner).ToArray() is not [var first, ..] records)
            throw new ArgumentException("Give at least one recording.", nameof(recordings));
        return new(
            Failures.Translated(() =>
                Fitter.Fit(
                    [.. records.Select(record => record.Matching(first.Channels, first.Source, _ => { }))],
                    (settings ?? new()).ToInner(),
                    _ => cancellation.ThrowIfCancellationRequested(),
                    networks: new Neural.NetworkTrainer()
                )
            )
        );
    }
}
