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
            Hdf5.ThroughLibrary(() =>
            {
                var set = Find(Opened(file), path);
                RequireShape(set, dimensions);
                return set.Type.Class is H5DataTypeClass.FloatingPoint or H5DataTypeClass.FixedPoint
                    ? Hdf5.Numbers(set, file.Length)
                    : throw new InvalidDataException($"'{set.Name}' does not hold real numbers");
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
    private static void RequireShape(IH5Dataset set, int[] dimensions)
    {
        double[] stored = [.. set.Space.Dimensions.Where(axis => axis != 1).Select(axis => (double)axis)];
        double[] claimed = [.. dimensions.Where(axis => axis != 1).Select(axis => (double)axis)];
        var count = stored.Aggregate(1.0, (all, axis) => all * axis);
        var isReshaped = stored.Length != claimed.Length && count == claimed.Aggregate(1.0, (all, axis) => all * axis);
        if (!isReshaped && !stored.SequenceEqual(claimed))
            throw new InvalidDataException($"'{set.Name}' is {string.Join(" x ", stored)}, not {string.Join(" x ", claimed)}");
        Limits.Checked(count * set.Type.Size, Limits.Bytes, "bytes");
    }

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
