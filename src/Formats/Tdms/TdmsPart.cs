using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>A channel of numbers that can be read.</summary>
internal sealed record TdmsSignal(TdmsObject Source, TdmsScale Scale, TdmsTiming? Timing)
{
    public Channel Channel => new(Source.Name, Source.Text("unit_string").Trim());
}

/// <summary>The channels of a group that have the same times, and so make a table.</summary>
/// <param name="Timing">Null where a channel holds the times, or nothing does.</param>
/// <param name="Stamps">The group's channels of as many timestamps.</param>
internal sealed record TdmsPart(TdmsSignal[] Signals, TdmsTiming? Timing, TdmsObject[] Stamps)
{
    public TdmsObject Group => Signals[0].Source.Parent!;

    public int Samples => Signals[0].Source.Count;

    public string Description => $"{Samples} samples of {Selection.List(Channels)}";

    private Channel[] Channels => Array.ConvertAll(Signals, signal => signal.Channel);

    /// <summary>Divides equally long channels of one group.</summary>
    public static IEnumerable<TdmsPart> Of(TdmsSignal[] signals, TdmsObject[] stamps, DataOptions options)
    {
        // LabVIEW gives a step to values that never had one, so a channel of times is believed first.
        if (signals.Any(signal => IsTime(signal.Channel, options)))
            return [new TdmsPart(signals, null, [])];
        if (stamps.Length > 0)
            return [new TdmsPart(signals, null, stamps)];
        if (options.TimeStep is not null)
            return [new TdmsPart(signals, signals[0].Timing, [])];

        // Cards that share a clock note starts that differ by less than a sample.
        var first = signals.Min(signal => signal.Timing?.Start) ?? 0;
        return signals
            .GroupBy(signal => (signal.Timing?.Step, Math.Round((signal.Timing?.Start - first) / signal.Timing?.Step ?? 0)))
            .Select(same => new TdmsPart([.. same], same.First().Timing, []));
    }

    public Table Read(DataFile file)
    {
        var count = Limits.Checked((double)Samples * Signals.Length, Math.Min(Limits.Numbers, file.Content.Length), "numbers");
        var values = GC.AllocateUninitializedArray<double>(count);
        foreach (var (place, signal) in Signals.Index())
        {
            var column = values.AsSpan(place * Samples, Samples);
            signal.Source.ReadNumbers(file.Content.Span, column);
            signal.Scale.Apply(column);
        }
        NoteDoubts(file);
        return new Table(file.Path, Channels, new Sheet(values, Samples).Transposed())
        {
            Clock = Stamps.Length > 0 ? StampedClock(file) : Timing?.ClockOf(Samples),
        };
    }

    private static bool IsTime(Channel channel, DataOptions options) =>
        options.Time is { } wanted
            ? channel.Name == wanted || channel.Label == wanted
            : ColumnNames.IsTime(channel.Name) && TdmsTiming.SecondsIn(channel.Unit) is not null;

    private Clock StampedClock(DataFile file)
    {
        var named = Array.FindAll(Stamps, stamps => file.Options.Time is null || stamps.Name == file.Options.Time);
        var seconds = named.FirstOrDefault()?.ReadSeconds(file.Content.Span);
        if (seconds is null || named.Skip(1).Any(other => !other.ReadSeconds(file.Content.Span).SequenceEqual(seconds)))
        {
            var names = Selection.List([.. Stamps.Select(stamps => new Channel(stamps.Name, ""))]);
            throw file.Choice($"it is not clear which channel holds the time. Give --time one of {names}.");
        }
        file.Note($"the time is its channel '{Table.Excerpt(named[0].Name)}', in seconds since the first timestamp.");
        return new Clock(seconds, named[0].Name, "s");
    }

    private void NoteDoubts(DataFile file)
    {
        void Note(Func<TdmsSignal, bool> applies, Func<string, string> doubt)
        {
            if (Signals.Where(applies).Select(signal => signal.Channel).ToArray() is [_, ..] channels)
                file.Note(doubt(Selection.List(channels)));
        }

        Note(signal => signal.Scale.IsMissing, names => $"warning: it has no scale for {names}, so those are raw values.");
        if (Timing is null)
            return;
        Note(
            signal => signal.Source.Restarts,
            names => $"warning: later blocks of {names} give other start times, but are read as if they followed on."
        );
        Note(signal => signal.Timing?.Start != Timing.Start, names => $"{names} are taken to start with the first channel.");
        if (Timing.Step == 1 && file.Options.TimeStep is null)
            file.Note("warning: its step is 1 s, which LabVIEW also writes where it knows none. If that is wrong, give --dt.");
    }
}
