using LOpInf.Formats;
using LOpInf.Learning;
using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>How to fit. Each is the command line's option of that meaning, and nothing needs setting.</summary>
public sealed class FitSettings
{
    private string? quantity;

    /// <summary>auto, lopinf, lopinf-spml or pod-spml.</summary>
    public string Method { get; set; } = "auto";

    /// <summary>The number of coordinates. Null lets the method choose.</summary>
    public int? Rank { get; set; }

    /// <summary>What all channels measure: displacement, velocity or acceleration. Until it is set, each keeps its own.</summary>
    public string Quantity
    {
        get => quantity ?? "displacement";
        set => quantity = value;
    }

    /// <summary>Whether to learn no damping.</summary>
    public bool Conservative { get; set; }

    /// <summary>The only kinds of term to use, as "cubic" or "stop". Null allows all, and "none" gives a linear model.</summary>
    public IReadOnlyList<string>? Terms { get; set; }

    /// <summary>Kinds of term never to use.</summary>
    public IReadOnlyList<string>? Without { get; set; }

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
            Quantity = quantity is null ? null : QuantityNames.Parse(quantity),
            Conservative = Conservative,
            Terms = Terms,
            Without = Without,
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

    /// <summary>The same at values of the parameters that a further fit left out. NaN where none could be spared.</summary>
    public double LeftOutError => result.Learned.LeftOut?.Error ?? double.NaN;

    /// <summary>Whether the model can be relied on.</summary>
    public bool IsGood => result.Fault is null;

    /// <summary>Why it cannot, and what to try. Empty for a good model.</summary>
    public string Reason => result.Fault ?? "";

    /// <summary>What was chosen and why, a sentence each.</summary>
    public IReadOnlyList<string> Choices => [.. result.Learned.Choices];

    /// <summary>
    /// Learns a model from records of free or forced vibration, whose channels and inputs are matched by name. Where they have
    /// values of parameters, from <see cref="Recording.At"/>, the model depends on those.
    /// </summary>
    /// <exception cref="ArgumentException">The records or the settings cannot be used. The message gives the cause and the remedy.</exception>
    /// <exception cref="InvalidOperationException">Training diverged.</exception>
    /// <exception cref="DllNotFoundException">The method is neural, and libtorch is missing or cannot be loaded.</exception>
    public static FittedModel Fit(
        IEnumerable<Recording> recordings,
        FitSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        Recording[] given = [.. recordings];
        if (given.Length == 0)
            throw new ArgumentException("Give at least one recording.", nameof(recordings));
        var cuts = given.Aggregate(UserCuts.None, (all, recording) => all | recording.Cuts);
        FitResult Fitted()
        {
            var records = DataReader.Alike([.. given.Select(recording => recording.Inner)], new());
            RecordInputs.RequireExcited(records);
            return Fitter.Fit(
                records,
                (settings ?? new()).ToInner() with { Cuts = cuts },
                _ => cancellation.ThrowIfCancellationRequested(),
                networks: new Neural.NetworkTrainer()
            );
        }

        return new(Failures.Translated(Fitted));
    }
}
