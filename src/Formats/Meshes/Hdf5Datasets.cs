using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace LOpInf.Formats;

/// <summary>Reads arrays of HDF5 files by their paths, and keeps the files open from one to the next.</summary>
internal sealed class Hdf5Datasets : IDisposable
{
    // Enough for a mesh and some fields. A series may have a file for each time, more than a process may hold open.
    private const int MaxOpenFiles = 16;

    private readonly Dictionary<LinkedFile, NativeFile> open = [];

    // The library reads all the names of a group for each that it looks up, and a group may have an array for each time.
    private readonly Dictionary<IH5Group, Dictionary<string, IH5Object>> members = [];

    /// <param name="dimensions">What the array is said to have.</param>
    public double[] Read(LinkedFile file, string path, int[] dimensions) =>
        file.Blamed(() =>
            FileFormats.ThroughLibrary(() =>
            {
                var set = Find(Opened(file), path);
                RequireShape(set, dimensions, file.Length);
                var type = TypeOf(set);
                return RawNumbers.Widen(BytesOf(set), type, bigEndian: false);
            })
        );

    public void Dispose()
    {
        foreach (var root in open.Values)
            root.Dispose();
        open.Clear();
        members.Clear();
    }

    /// <summary>Either side may call the array flat. Otherwise a difference would mix up nodes and components.</summary>
    private static void RequireShape(IH5Dataset set, int[] dimensions, long fileLength)
    {
        double[] stored = [.. set.Space.Dimensions.Where(axis => axis != 1).Select(axis => (double)axis)];
        double[] claimed = [.. dimensions.Where(axis => axis != 1).Select(axis => (double)axis)];
        var count = stored.Aggregate(1.0, (all, axis) => all * axis);
        var isReshaped = stored.Length != claimed.Length && count == claimed.Aggregate(1.0, (all, axis) => all * axis);
        if (!isReshaped && !stored.SequenceEqual(claimed))
            throw new InvalidDataException($"'{set.Name}' is {string.Join(" x ", stored)}, not {string.Join(" x ", claimed)}");
        if (count * set.Type.Size > (double)Limits.Compression * fileLength)
            throw new InvalidDataException($"'{set.Name}' claims more than the file can hold");
        Limits.Checked(count * set.Type.Size, Limits.Bytes, "bytes");
    }

    /// <summary>The library refuses big-endian numbers only when it is asked for numbers of their own width.</summary>
    private static ReadOnlySpan<byte> BytesOf(IH5Dataset set) =>
        set.Type.Size switch
        {
            8 => MemoryMarshal.AsBytes<ulong>(set.Read<ulong[]>()),
            4 => MemoryMarshal.AsBytes<uint>(set.Read<uint[]>()),
            2 => MemoryMarshal.AsBytes<ushort>(set.Read<ushort[]>()),
            _ => set.Read<byte[]>(),
        };

    private static string TypeOf(IH5Dataset set) =>
        (set.Type.Class, set.Type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 2 or 4 or 8) => $"f{set.Type.Size}",
            (H5DataTypeClass.FixedPoint, 1 or 2 or 4 or 8) => $"{(set.Type.FixedPoint.IsSigned ? 'i' : 'u')}{set.Type.Size}",
            _ => throw new InvalidDataException($"'{set.Name}' does not hold real numbers"),
        };

    private IH5Dataset Find(IH5Group root, string path)
    {
        IH5Object? found = root;
        foreach (var name in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
            found = found is IH5Group group ? MembersOf(group).GetValueOrDefault(name) : null;
        return found as IH5Dataset ?? throw new InvalidDataException($"there is no array '{Table.Excerpt(path)}'");
    }

    private Dictionary<string, IH5Object> MembersOf(IH5Group group)
    {
        if (!members.TryGetValue(group, out var named))
            members[group] = named = group.Children().ToDictionary(member => member.Name);
        return named;
    }

    private NativeFile Opened(LinkedFile file)
    {
        if (open.TryGetValue(file, out var root))
            return root;
        if (open.Count == MaxOpenFiles)
            Dispose();
        var stream = file.Open();
        try
        {
            return open[file] = H5File.Open(stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }
}
