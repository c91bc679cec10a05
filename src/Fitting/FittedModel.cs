using LOpInf.Formats;
using LOpInf.Learning;

namespace LOpInf;

/// <summary>A model, and how well it retraces the records that it was learned from.</summary>
public sealed class FittedModel
{
    private readonly FitResult result;

    private FittedModel(FitResult result)
    {
        this.result = result;
        Model = new(result.Model);
    }

    /// <summary>What was learned.</summary>
    public ReducedModel Model { get; }

    /// <summary>The relative error of simulating the training samples, or NaN where that fails.</summary>
    public double TrainingError => result.TrainingError ?? double.NaN;

    /// <summary>The same for the samples that were held out.</summary>
    public double ValidationError => result.ValidationError ?? double.NaN;

    /// <summary>The larger of those two, without the part that the records' white noise accounts for.</summary>
    public double ErrorBeyondNoise => result.ErrorBeyondNoise ?? double.NaN;

    /// <summary>The RMS of that noise, relative to that of the records.</summary>
    public double Noise => result.Judged.Errors?.Noise ?? double.NaN;

    /// <summary>The error at values of the parameters that a further fit left out. NaN where none could be spared.</summary>
    public double LeftOutError => result.Learned.LeftOut?.Error ?? double.NaN;

    /// <summary>Whether the model can be relied on.</summary>
    public bool IsGood => result.Fault is null;

    /// <summary>Why it cannot, and what to try. Empty for a good model.</summary>
    public string Reason => Messages.Reworded(result.Fault ?? "");

    /// <summary>Why the model is good although an error is large. Usually empty.</summary>
    public string Remark => Messages.Reworded(result.Judged.Remark ?? "");

    /// <summary>What was chosen and why, a sentence each.</summary>
    public IReadOnlyList<string> Choices => [.. result.Learned.Choices.Select(Messages.Reworded)];

    /// <summary>
    /// Learns a model from records of free or forced vibration, whose channels and inputs are matched by name. Where they have
    /// values of parameters, from <see cref="Recording.At"/>, the model depends on those.
    /// </summary>
    /// <exception cref="ArgumentException">The records or the settings cannot be used.</exception>
    /// <exception cref="InvalidOperationException">Training diverged.</exception>
    /// <exception cref="DllNotFoundException">The method is neural, and libtorch is missing or cannot be loaded.</exception>
    public static FittedModel Fit(
        IEnumerable<Recording> recordings,
        FitSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        var given = Recording.AtLeastOne(recordings);
        FitResult Fitted()
        {
            var records = DataReader.Alike([.. given.Select(recording => recording.Inner)], new());
            RecordInputs.RequireExcited(records);
            return Fitter.Fit(
                records,
                (settings ?? new()).ToInner() with { Cuts = Recording.CutsOf(given) },
                _ => cancellation.ThrowIfCancellationRequested(),
                networks: new Neural.NetworkTrainer()
            );
        }

        return new(Failures.Translated(Fitted));
    }
}
