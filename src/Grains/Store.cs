using System.Security.Cryptography;
using System.Text.Json;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Grains;

/// <summary>The folder that silos and clients share. Objects are named by the hash of their content, and never change.</summary>
internal sealed class Store : IObjects
{
    private Store(string folder, StoreMarker marker)
    {
        Folder = Path.GetFullPath(folder);
        Id = marker.Id;
    }

    public string Folder { get; }

    /// <summary>Null for a store of format version 1 that was only found.</summary>
    public string? Id { get; }

    /// <summary>False once the folder has been unmounted, emptied or replaced.</summary>
    public bool IsInPlace
    {
        get
        {
            try
            {
                return StoreMarker.Read(Folder) is { } marker && marker.Id == Id;
            }
            catch (InputException)
            {
                return false;
            }
        }
    }

    public string Absence => $"{Folder}: the store is no longer there.";

    /// <summary>The store in a folder, unchanged, or null where there is none.</summary>
    public static Store? Find(string folder) => StoreMarker.Read(folder) is { } marker ? new Store(folder, marker) : null;

    /// <summary>
    /// Makes the store where there is none, and gives one of format version 1 its identity. The caller keeps others from
    /// doing so at the same time.
    /// </summary>
    public static Store Open(string folder) =>
        Find(folder) is { Id: not null } store ? store : new Store(folder, StoreMarker.WriteNew(folder));

    public static bool IsName(string text) => text.Length == 32 && text.All(char.IsAsciiHexDigitLower);

    public bool Has(string name) => File.Exists(PathOf(name));

    /// <summary>Whether an object is gone from the store, and not only out of this machine's sight.</summary>
    public bool HasLost(string name)
    {
        if (Has(name))
            return false;
        RequireInPlace();
        return true;
    }

    /// <summary>An object that is there already stays, since Windows cannot replace a file that someone has open.</summary>
    public string Put(Action<Stream> write)
    {
        RequireInPlace();
        var name = "";
        AtomicFiles.WriteThenName(
            Path.Combine(Folder, "objects"),
            stream => PathOf(name = Stored.Copy(write, stream)),
            isThere: () => IsSound(name)
        );
        return name;
    }

    public string Put<T>(T value)
    {
        var name = Stored.Hash(value);
        return IsSound(name) ? name : Put(stream => JsonSerializer.Serialize(stream, value, Stored.Json));
    }

    /// <summary>Tries it, with an object of one byte.</summary>
    public bool IsWritable()
    {
        try
        {
            Put(stream => stream.WriteByte(0));
            return true;
        }
        catch (RunException)
        {
            return false;
        }
    }

    /// <exception cref="IOException">It is missing or damaged.</exception>
    public Stream OpenRead(string name)
    {
        if (!Has(name))
            throw new IOException($"{PathOf(name)} is missing. Running the sweep again makes it anew.");
        var stream = File.OpenRead(PathOf(name));
        if (Stored.Name(SHA256.HashData(stream)) != name)
        {
            stream.Dispose();
            throw new IOException($"{stream.Name} is damaged. Delete it, and running the sweep again makes it anew.");
        }
        stream.Position = 0;
        return stream;
    }

    public T Read<T>(string name, Func<Stream, T> read)
    {
        using var stream = OpenRead(name);
        return read(stream);
    }

    /// <exception cref="InputException">It holds an option that this program does not know.</exception>
    public T Read<T>(string name)
    {
        try
        {
            return Read(name, stream => JsonSerializer.Deserialize<T>(stream, Stored.Json)!);
        }
        catch (JsonException unknown)
        {
            throw new InputException(
                $"{PathOf(name)}: this lopinf does not know {unknown.Path?.Split('.')[^1]}, which a later one wrote. Update "
                    + "lopinf."
            );
        }
    }

    public string CheckpointOf(string run) => Path.Combine(Folder, "checkpoints", Checked(run));

    /// <summary>The plans of a study so far, which a new plan builds on.</summary>
    public IEnumerable<string> PlansOf(string study) =>
        Directory.Exists(LedgerOf(study))
            ? Directory
                .GetFiles(LedgerOf(study))
                .Select(path => Path.GetFileName(path))
                .Where(IsName)
                .Order(StringComparer.Ordinal)
            : [];

    /// <summary>Returns the plan's name, which is that of its sweep.</summary>
    public string Add(Plan plan)
    {
        var name = Put(plan);
        var entry = Path.Combine(LedgerOf(plan.Study), name);
        if (!File.Exists(entry))
            AtomicFiles.Write((entry, _ => { }));
        return name;
    }

    private static string Checked(string name) =>
        IsName(name) ? name : throw new ArgumentException("This is no name of a stored object.", nameof(name));

    /// <summary>Writing would otherwise make the folder again, on whatever disk lies under the mount point.</summary>
    private void RequireInPlace()
    {
        if (!IsInPlace)
            throw new RunException($"{Absence} Check that it is mounted.", new DirectoryNotFoundException(Absence));
    }

    private bool IsSound(string name)
    {
        if (!Has(name))
            return false;
        try
        {
            OpenRead(name).Dispose();
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private string PathOf(string name) => Path.Combine(Folder, "objects", Checked(name)[..2], name);

    private string LedgerOf(string study) => Path.Combine(Folder, "studies", Stored.Hash(study));
}
