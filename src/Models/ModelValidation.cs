using LOpInf.Formats;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf;

/// <summary>How well a model predicts recordings. It never changes.</summary>
public sealed class ModelValidation
{
    private readonly Validation validation;

    private ModelValidation(Validation validation, List<string> notes, List<string> warnings)
    {
        this.validation = validation;
        Records = [.. validation.Records.Select(record => new RecordValidation(validation, record))];
        Notes = [.. notes];
        Warnings = [.. warnings, .. validation.Warnings.Select(Messages.Reworded)];
    }

    /// <summary>
    /// The norm of the difference over that of the motion about rest, in all records. NaN where the model diverged, like the
    /// other errors.
    /// </summary>
    public double Error => validation.Error;

    /// <summary>The part of the error that the records' white noise cannot account for.</summary>
    public double ErrorBeyondNoise => validation.BeyondNoise?.Value.Whole ?? double.NaN;

    /// <summary>The largest difference, divided by the largest motion.</summary>
    public double PeakError => validation.PeakError;

    /// <summary>Whether the model could not be simulated through some record. The others are still scored.</summary>
    public bool HasDiverged => validation.Failed is not [];

    /// <summary>In the order of the recordings. One that holds several decays or pauses becomes several records.</summary>
    public IReadOnlyList<RecordValidation> Records { get; }

    /// <summary>What was assumed, cut or removed, a sentence each.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Where a parameter or the motion leaves the range that the model was learned over.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal static ModelValidation Of(Model model, Recording[] recordings)
    {
        List<string> notes = [];
        List<string> warnings = [];
        var note = Messages.To(notes.Add);
        var numbered = recordings is [_] ? recordings : recordings.Select((recording, k) => recording.Numbered(k + 1));
        Record[] records = [.. numbered.Select(recording => recording.WithInputsOf(model).MatchedTo(model, note))];
        RequireOneQuantity(records);
        foreach (var record in records.DistinctBy(record => ParameterLists.describe(record.Parameters)))
            ParameterSettings.For(model, record, Messages.To(warnings.Add));
        if (model.Inputs is not [])
            RecordInputs.NoteFree(records, note);

        return new(Validations.run(model, Recording.CutsOf(recordings), records, note), notes, warnings);
    }

    private static void RequireOneQuantity(Record[] records)
    {
        var first = QuantityNames.Of(records[0].Channels);
        if (Array.Find(records, record => !QuantityNames.Of(record.Channels).SequenceEqual(first)) is { } other)
            throw new InputException($"{other.Source}: it measures another quantity than the first. Validate it on its own.");
    }
}
