using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>The file, a group or a channel, with the properties and the values that the segments have given it.</summary>
/// <param name="parent">A channel's group, or a group's file.</param>
internal sealed partial class TdmsObject(string name, TdmsObject? parent)
{
    public const string StartTime = "wf_start_time";
    public const string StartOffset = "wf_start_offset";
    public const string Increment = "wf_increment";

    private readonly Dictionary<string, object?> properties = [];
    private readonly HashSet<string> revised = [];
    private readonly List<TdmsRun> runs = [];
    private bool bigEndian;

    /// <summary>To set the property "name" is to rename the object.</summary>
    public string Name => Text("name") is [_, ..] renamed ? renamed : name;

    public TdmsObject? Parent => parent;

    /// <summary>One more than the highest number of a scale that has a type.</summary>
    public int ScaleCount { get; private set; }

    /// <summary>The latest, which a segment may use again.</summary>
    public TdmsIndex? Index { get; set; }

    /// <summary>The index of the first values. All others are of the same type.</summary>
    public TdmsIndex? Stored { get; private set; }

    public int Count { get; private set; }

    /// <summary>Whether a later segment gave a start at which the samples before it do not end.</summary>
    public bool Restarts { get; private set; }

    public string Text(string key) => properties.GetValueOrDefault(key) as string ?? "";

    public double? Number(string key) => properties.GetValueOrDefault(key) as double?;

    public TdmsTimestamp? Timestamp(string key) => properties.GetValueOrDefault(key) as TdmsTimestamp?;

    /// <summary>Whether a property took another value once there were samples.</summary>
    public bool IsRevised(string key) => revised.Contains(key);

    public void Set(string key, object? value)
    {
        if (Count > 0 && properties.TryGetValue(key, out var earlier) && !Equals(earlier, value))
        {
            if (key is StartTime or StartOffset)
            {
                Restarts |= !FollowsOn(earlier, value);
                return;
            }
            revised.Add(key);
        }
        properties[key] = value;
        if (ScaleType().Match(key) is { Success: true } scale)
            ScaleCount = Math.Max(ScaleCount, int.Parse(scale.Groups[1].ValueSpan) + 1);
    }

    public void Add(TdmsRun run, bool isBigEndian)
    {
        if (Stored is not null && (Stored.Type != Index!.Type || bigEndian != isBigEndian))
            throw new InvalidDataException($"its channel '{Table.Excerpt(Name)}' changes its data type or byte order");
        Stored ??= Index;
        bigEndian = isBigEndian;
        Count = Limits.Checked(Count + (double)run.Count * run.Chunks, Limits.Numbers, "numbers");
        runs.Add(run);
    }

    /// <summary>The values as they are stored, before any scale.</summary>
    public void ReadNumbers(ReadOnlySpan<byte> content, Span<double> values) =>
        RawNumbers.Widen(Gathered(content), Stored!.Type.Name, bigEndian, values);

    /// <summary>Timestamps, as seconds since the first.</summary>
    public double[] ReadSeconds(ReadOnlySpan<byte> content)
    {
        var stamps = new ByteCursor(Gathered(content), bigEndian);
        var origin = TdmsTimestamp.Read(stamps);
        var seconds = new double[Count];
        for (var k = 1; k < Count; k++)
            seconds[k] = TdmsTimestamp.Read(stamps).SecondsSince(origin);
        return seconds;
    }

    private bool FollowsOn(object? first, object? later)
    {
        var passed = (first, later) switch
        {
            (TdmsTimestamp origin, TdmsTimestamp stamp) => stamp.SecondsSince(origin),
            (double origin, double offset) => offset - origin,
            _ => double.NaN,
        };
        return Number(Increment) is not { } step || Math.Round(passed / step) == Count;
    }

    private byte[] Gathered(ReadOnlySpan<byte> content)
    {
        var size = Stored!.Type.Size;
        var bytes = GC.AllocateUninitializedArray<byte>(Limits.Checked((double)Count * size, content.Length, "bytes"));
        var filled = 0;
        foreach (var run in runs)
        {
            run.CopyTo(content, size, bytes.AsSpan(filled));
            filled += run.Count * run.Chunks * size;
        }
        return bytes;
    }

    [GeneratedRegex(@"^NI_Scale\[([0-9]{1,9})\]_Scale_Type$")]
    private static partial Regex ScaleType();
}

/// <summary>Where a channel's values lie in a segment: so many in each chunk, a stride apart. Places are in bytes.</summary>
internal readonly record struct TdmsRun(int Start, int Count, int Stride, int Chunks = 1, int ChunkLength = 0)
{
    public void CopyTo(ReadOnlySpan<byte> content, int size, Span<byte> packed)
    {
        var piece = Stride == size ? Count * size : size;
        var pieces = Stride == size ? 1 : Count;
        for (var chunk = 0; chunk < Chunks; chunk++)
        {
            for (var k = 0; k < pieces; k++)
            {
                content.Slice(Start + chunk * ChunkLength + k * Stride, piece).CopyTo(packed);
                packed = packed[piece..];
            }
        }
    }
}
