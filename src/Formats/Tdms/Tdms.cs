namespace LOpInf.Formats;

/// <summary>NI's TDMS files, which hold groups of channels. One group is read.</summary>
internal sealed class Tdms(DataFile file)
{
    // A message names this many of the channels that are left out.
    private const int MaxNamed = 6;

    private readonly List<(TdmsObject Channel, string Reason)> leftOut = [];

    public static ReadOnlySpan<byte> Mark => "TDSm"u8;

    private static ReadOnlySpan<byte> IndexMark => "TDSh"u8;

    public static bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith(Mark) || head.StartsWith(IndexMark);

    public static IReadOnlyList<Table> Read(DataFile file)
    {
        if (file.ReadOrMap().Span.StartsWith(IndexMark))
            throw file.Refusal("it is the index of a TDMS file, and holds no samples. Name the .tdms file beside it.");
        var segments = new TdmsSegments(file.Content);
        TdmsObject[] channels;
        try
        {
            channels = segments.ReadChannels();
        }
        catch (NotSupportedException type)
        {
            throw file.Refusal($"it holds {type.Message}, which are not read. Save them as DBL.");
        }

        if (segments.IsUnfinished && channels.Length == 0)
            throw Limits.Truncated();
        if (segments.IsUnfinished)
            file.Note("warning: its last segment is unfinished, as after a crash or a partial copy. What is complete is read.");
        return [new Tdms(file).Chosen(channels).Read(file)];
    }

    private TdmsPart Chosen(TdmsObject[] channels)
    {
        List<(string Name, TdmsPart Part)> parts = [];
        foreach (var group in channels.GroupBy(channel => channel.Parent!))
        {
            var own = PartsOf([.. group]);
            parts.AddRange(own.Select((part, k) => (own.Length > 1 ? $"{group.Key.Name}#{k + 1}" : group.Key.Name, part)));
        }
        if (parts.Count == 0 && channels.Any(TdmsTiming.IsSpectrum))
            throw file.NoHistory("a spectrum");
        if (parts.Count == 0 && leftOut.Count > 0)
            throw file.Refusal($"none of its channels can be read: {Reasons(leftOut)}. Save scaled, real samples over time.");

        var chosen = parts[Selection.Variable(file, [.. parts.Select(part => (part.Name, part.Part.Description))])].Part;

        // Where the group was not a choice, the signals that the user expects may be in one that had nothing to offer.
        var missed = parts.Count == 1 ? leftOut : leftOut.FindAll(item => item.Channel.Parent == chosen.Group);
        if (missed.Count > 0)
            file.Note($"these channels are left out: {Reasons(missed)}.");
        return chosen;
    }

    private TdmsPart[] PartsOf(TdmsObject[] group)
    {
        var origin = group.Select(TdmsTiming.StartOf).MinBy(start => start?.Ticks) ?? default;
        var stamps = group.Where(channel => channel.Stored!.Type == TdmsType.Timestamp).ToLookup(channel => channel.Count);
        List<TdmsSignal> signals = [];
        foreach (var channel in group.Where(channel => channel.Stored!.Type != TdmsType.Timestamp))
        {
            try
            {
                signals.Add(SignalOf(channel, origin));
            }
            catch (NotSupportedException reason)
            {
                leftOut.Add((channel, reason.Message));
            }
        }
        var lengths = signals.GroupBy(signal => signal.Source.Count);
        return [.. lengths.SelectMany(same => TdmsPart.Of([.. same], [.. stamps[same.Key]], file.Options))];
    }

    /// <exception cref="NotSupportedException">With what the channel has that keeps it from being read.</exception>
    private TdmsSignal SignalOf(TdmsObject channel, TdmsTimestamp origin)
    {
        if (!channel.Stored!.Type.IsReal)
            throw new NotSupportedException(channel.Stored.Type.Name);
        if (channel.Count == 1)
            throw new NotSupportedException("a single value");
        if (TdmsTiming.IsSpectrum(channel))
            throw new NotSupportedException("a spectrum");
        var scale = new TdmsScale(channel);
        try
        {
            return new TdmsSignal(channel, scale, TdmsTiming.Of(channel, origin));
        }
        catch (NotSupportedException) when (file.Options.TimeStep is not null)
        {
            return new TdmsSignal(channel, scale, null);
        }
    }

    private static string Reasons(List<(TdmsObject Channel, string Reason)> channels) =>
        string.Join(", ", channels.Take(MaxNamed).Select(item => $"'{Table.Excerpt(item.Channel.Name)}' has {item.Reason}"))
        + (channels.Count > MaxNamed ? ", ..." : "");
}
