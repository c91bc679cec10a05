namespace LOpInf.Formats;

/// <summary>The raw data of a segment, which is any number of chunks of one layout.</summary>
/// <param name="IsUnfinished">Whether it may end anywhere. Only samples that all channels have are then taken.</param>
internal sealed record TdmsRawData(int Start, int Length, bool BigEndian, bool IsUnfinished)
{
    /// <summary>Tells each channel where its values are.</summary>
    public void Distribute(TdmsObject[] channels, bool interleaved)
    {
        var scalers = channels.Count(channel => channel.Index!.Scaler is not null);
        if (channels.Length == 0 || (scalers > 0 && scalers < channels.Length))
            throw Mismatch();
        if (scalers > 0)
            DistributeDaqmx(channels);
        else if (interleaved && channels.Length > 1)
            DistributeInterleaved(channels);
        else
            DistributeContiguous(channels);
    }

    private static bool AreAlike(TdmsObject[] channels) =>
        channels.All(channel => channel.Index!.Type.Size > 0 && channel.Index.Count == channels[0].Index!.Count);

    private void DistributeContiguous(TdmsObject[] channels)
    {
        var chunkLength = channels.Sum(channel => channel.Index!.Length);
        var chunks = (int)(Length / chunkLength);
        var position = Start;
        foreach (var channel in chunks > 0 ? channels : [])
        {
            var index = channel.Index!;
            channel.Add(new TdmsRun(position, (int)index.Count, index.Type.Size, chunks, (int)chunkLength), BigEndian);
            position += (int)index.Length;
        }

        // In a finished segment, a short last chunk has equally many values of each channel.
        var rest = (int)(Length % chunkLength);
        if (rest == 0 || (IsUnfinished && (channels.Length > 1 || !AreAlike(channels))))
            return;
        var count = AreAlike(channels) ? Whole(rest, channels.Sum(channel => channel.Index!.Type.Size)) : throw Mismatch();
        position = Start + Length - rest;
        foreach (var channel in channels)
        {
            var size = channel.Index!.Type.Size;
            channel.Add(new TdmsRun(position, count, size), BigEndian);
            position += count * size;
        }
    }

    private void DistributeInterleaved(TdmsObject[] channels)
    {
        var width = AreAlike(channels) ? channels.Sum(channel => channel.Index!.Type.Size) : throw Mismatch();
        var rows = Whole(Length, width);
        var position = Start;
        foreach (var channel in channels)
        {
            channel.Add(new TdmsRun(position, rows, width), BigEndian);
            position += channel.Index!.Type.Size;
        }
    }

    /// <summary>A chunk has the buffers one after the other. Each has its own number of rows.</summary>
    private void DistributeDaqmx(TdmsObject[] channels)
    {
        var widths = channels[0].Index!.Scaler!.Widths;
        var rows = new long[widths.Length];
        foreach (var index in channels.Select(channel => channel.Index!))
        {
            var buffer = index.Scaler!.Buffer;
            if (!index.Scaler.Widths.AsSpan().SequenceEqual(widths) || (rows[buffer] != 0 && rows[buffer] != index.Count))
                throw Mismatch();
            rows[buffer] = index.Count;
        }
        if (widths is [var width])
            rows[0] = Whole(Length, width);

        var starts = new long[widths.Length + 1];
        for (var buffer = 0; buffer < widths.Length; buffer++)
            starts[buffer + 1] = Math.Min(starts[buffer] + rows[buffer] * widths[buffer], Length + 1L);
        var chunkLength = starts[^1];
        var chunks = chunkLength > 0 ? Whole(Length, chunkLength) : 0;
        foreach (var channel in chunks > 0 ? channels : [])
        {
            var (buffer, offset, _, _) = channel.Index!.Scaler!;
            var first = Start + (int)starts[buffer] + offset;
            channel.Add(new TdmsRun(first, (int)rows[buffer], widths[buffer], chunks, (int)chunkLength), BigEndian);
        }
    }

    /// <summary>How many rows or chunks some bytes hold.</summary>
    private int Whole(int bytes, long each) => bytes % each == 0 || IsUnfinished ? (int)(bytes / each) : throw Mismatch();

    private InvalidDataException Mismatch() => new($"the samples at byte {Start} do not fit the channels that it lists there");
}
