using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf;

/// <summary>How well a model predicts one record. Where it diverged, the figures are NaN.</summary>
public sealed class RecordValidation
{
    private readonly ValidatedRecord? result;

    internal RecordValidation(Validation validation, Record record)
    {
        result = validation.ResultOf(record)?.Value;
        Recorded = new(record, UserCuts.From | UserCuts.Until);
        Predicted = result is null ? null : new(result.Comparison.Predicted.At(record.Parameters));
        Reason = Messages.Reworded(validation.FailureOf(record)?.Value ?? "");
        Channels = result is null ? [] : [.. record.Channels.Select((_, i) => new ChannelValidation(result, i))];
    }

    /// <summary>Where it came from, as notes and warnings name it.</summary>
    public string Source => Recorded.Inner.Source;

    /// <summary>The samples that were scored: in the model's channels, and after any cuts and corrections.</summary>
    public Recording Recorded { get; }

    /// <summary>The model's motion at the same times. Null where it diverged.</summary>
    public Recording? Predicted { get; }

    /// <summary>When the model diverged, and what to try. Empty where it did not.</summary>
    public string Reason { get; }

    /// <summary>The norm of the difference, over that of the motion about rest.</summary>
    public double Error => result?.Total.Error ?? double.NaN;

    /// <summary>The part of the error that the record's white noise cannot account for.</summary>
    public double ErrorBeyondNoise => result?.BeyondNoise.Whole ?? double.NaN;

    /// <summary>The largest difference, divided by the largest motion.</summary>
    public double PeakError => result?.Total.PeakError ?? double.NaN;

    /// <summary>The RMS of the white noise, relative to that of the record.</summary>
    public double Noise => result?.BeyondNoise.Noise ?? double.NaN;

    /// <summary>In the order of the model's. Empty where it diverged.</summary>
    public IReadOnlyList<ChannelValidation> Channels { get; }
}

/// <summary>How well a model predicts one channel of a record.</summary>
public sealed class ChannelValidation
{
    internal ChannelValidation(ValidatedRecord record, int channel)
    {
        var sums = record.OfChannels[channel];
        Name = record.Record.Channels[channel].Name;
        Unit = record.Record.Channels[channel].Unit;
        Error = sums.Error;
        RmsError = record.Rms(sums.Misfit);
        RmsMotion = record.Rms(sums.Motion);
    }

    /// <summary>As the record names it.</summary>
    public string Name { get; }

    /// <summary>Empty where it is not known.</summary>
    public string Unit { get; }

    /// <summary><see cref="RmsError"/> over <see cref="RmsMotion"/>. It is not finite for a channel that stays at rest.</summary>
    public double Error { get; }

    /// <summary>Of the difference, in the channel's unit.</summary>
    public double RmsError { get; }

    /// <summary>Of the recorded motion about rest, in the channel's unit.</summary>
    public double RmsMotion { get; }
}
