namespace LOpInf.Formats;

/// <summary>The times of a waveform, in seconds.</summary>
internal sealed record TdmsTiming(double Start, double Step)
{
    /// <summary>Null for a channel that is no waveform.</summary>
    /// <param name="origin">The earliest start in the channel's group.</param>
    /// <exception cref="NotSupportedException">It is not a time history with one step.</exception>
    public static TdmsTiming? Of(TdmsObject channel, TdmsTimestamp origin)
    {
        if (channel.Number(TdmsObject.Increment) is not { } step || !(step > 0 && double.IsFinite(step)))
            return null;
        if (channel.IsRevised(TdmsObject.Increment))
            throw new NotSupportedException("a time step that changes during the recording (--dt gives it one)");
        var unit = channel.Text("wf_xunit_string");
        var seconds = SecondsIn(unit)
            ?? throw new NotSupportedException($"steps in '{Table.Excerpt(unit)}' (--dt gives them in seconds)");
        var delay = StartOf(channel)?.SecondsSince(origin) ?? 0;
        return new TdmsTiming(delay + seconds * (channel.Number(TdmsObject.StartOffset) ?? 0), seconds * step);
    }

    /// <summary>Null for a unit that is not one of time.</summary>
    public static double? SecondsIn(string unit) => unit == "" ? 1 : 1 / TimeUnit.Named(unit)?.PerSecond;

    /// <summary>Null where it is not given. LabVIEW then writes zero.</summary>
    public static TdmsTimestamp? StartOf(TdmsObject channel) =>
        channel.Timestamp(TdmsObject.StartTime) is { } start && start != default ? start : null;

    public static bool IsSpectrum(TdmsObject channel) =>
        channel.Text("wf_xunit_string").EndsWith("Hz", StringComparison.OrdinalIgnoreCase)
        || channel.Text("wf_xname").StartsWith("Frequen", StringComparison.OrdinalIgnoreCase);

    public Clock ClockOf(int samples) => new(RoundedStamps.Even(Start, Step, samples), "time", "s");
}
