using System.Buffers.Binary;
using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>Walks the segments of a TDMS file. Each has a lead-in, the metadata that has changed, and raw data.</summary>
internal sealed partial class TdmsSegments(ReadOnlyMemory<byte> content)
{
    private const int LeadInLength = 28;
    private const uint FirstVersion = 4712;
    private const uint SecondVersion = 4713;

    private readonly TdmsObject root = new("", null);
    private readonly OrderedDictionary<string, TdmsObject> objects = [];

    // An object keeps its place in the list through segments in which it has no values.
    private readonly Dictionary<TdmsObject, int> places = [];
    private readonly SortedDictionary<int, TdmsObject> withValues = [];

    [Flags]
    private enum Contents : uint
    {
        Metadata = 1 << 1,
        NewObjectList = 1 << 2,
        Interleaved = 1 << 5,
        BigEndian = 1 << 6,
    }

    /// <summary>Whether the file ends before its last segment does, as when the recording program has crashed.</summary>
    public bool IsUnfinished { get; private set; }

    /// <summary>The channels that have values, in the order of the file.</summary>
    public TdmsObject[] ReadChannels()
    {
        for (var position = 0; position < content.Length;)
            position = ReadSegment(position);
        return [.. objects.Values.Where(channel => channel.Count > 0)];
    }

    /// <returns>Where the next begins.</returns>
    private int ReadSegment(int start)
    {
        var rest = content[start..];
        if (rest.Length < LeadInLength || !rest.Span.ContainsAnyExcept((byte)0))
            return Unfinished(start);
        var contents = (Contents)BinaryPrimitives.ReadUInt32LittleEndian(rest.Span[4..]);
        var bigEndian = contents.HasFlag(Contents.BigEndian);
        var leadIn = new ByteCursor(rest[8..], bigEndian);
        if (!rest.Span.StartsWith(Tdms.Mark) || leadIn.UInt32() is not (FirstVersion or SecondVersion))
            throw new InvalidDataException($"no segment of version 1.0 or 2.0 begins at byte {start}");
        var length = leadIn.UInt64();
        var metadataLength = leadIn.UInt64();
        var available = (ulong)leadIn.Rest.Length;
        if (metadataLength > length)
            throw new InvalidDataException($"the segment at byte {start} is shorter than its metadata");

        var end = length > available ? Unfinished(start) : start + LeadInLength + (int)length;
        if (metadataLength > available)
            return end;
        if (contents.HasFlag(Contents.Metadata))
            ReadMetadata(new ByteCursor(leadIn.Rest[..(int)metadataLength], bigEndian), contents);
        var rawStart = start + LeadInLength + (int)metadataLength;
        if (rawStart < end)
        {
            var raw = new TdmsRawData(rawStart, end - rawStart, bigEndian, IsUnfinished);
            raw.Distribute([.. withValues.Values], contents.HasFlag(Contents.Interleaved));
        }
        return end;
    }

    /// <summary>Only the last segment can be unfinished. The lead-ins of later ones must not be taken for samples.</summary>
    private int Unfinished(int start)
    {
        var rest = content.Span[(start + 1)..];
        for (int found; (found = rest.IndexOf(Tdms.Mark)) >= 0; rest = rest[(found + 1)..])
        {
            // Samples may spell the mark by chance, but hardly the empty bytes of a table of contents too.
            if (rest[found..] is [_, _, _, _, _, 0, 0, 0, ..])
                throw new InvalidDataException($"the length of the segment at byte {start} is damaged");
        }
        IsUnfinished = true;
        return content.Length;
    }

    private void ReadMetadata(ByteCursor fields, Contents contents)
    {
        if (contents.HasFlag(Contents.NewObjectList))
        {
            places.Clear();
            withValues.Clear();
        }
        for (var count = fields.UInt32(); count > 0; count--)
        {
            var item = ObjectAt(TdmsType.ReadText(fields));
            ReadIndex(item, fields);
            for (var properties = fields.UInt32(); properties > 0; properties--)
            {
                var key = TdmsType.ReadText(fields);
                item.Set(key, TdmsType.Of(fields.UInt32()).ReadValue(fields));
            }
        }
    }

    private void ReadIndex(TdmsObject item, ByteCursor fields)
    {
        places.TryAdd(item, places.Count);
        withValues.Remove(places[item]);
        var kind = fields.UInt32();
        if (kind == TdmsIndex.NoData)
            return;
        if (kind != TdmsIndex.AsBefore)
            item.Index = TdmsIndex.Read(kind, fields);
        if (item.Parent?.Parent is null && !(item.Index?.Length > 0))
            return;
        if (item.Parent?.Parent is null || item.Index is null)
            throw new InvalidDataException($"'{Table.Excerpt(item.Name)}' has values, but is not described as a channel");
        if (item.Index.Length > 0)
            withValues[places[item]] = item;
    }

    private TdmsObject ObjectAt(string path)
    {
        if (path == "/")
            return root;
        if (objects.TryGetValue(path, out var known))
            return known;
        Limits.Checked(objects.Count, Limits.Variables, "groups and channels");
        var names = ObjectPath().Match(path);
        if (!names.Success)
            throw new InvalidDataException($"'{Table.Excerpt(path)}' is not the path of a group or a channel");
        var group = names.Groups["group"];
        var channel = names.Groups["channel"];
        var parent = channel.Success ? ObjectAt($"/'{group.Value}'") : root;
        var item = new TdmsObject((channel.Success ? channel : group).Value.Replace("''", "'"), parent);
        objects.Add(path, item);
        return item;
    }

    [GeneratedRegex(@"^/'(?<group>(?>[^']+|'')*)'(/'(?<channel>(?>[^']+|'')*)')?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex ObjectPath();
}
