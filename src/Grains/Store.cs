using System.Security.Cryptography;
using System.Text.Json;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Grains;

/// <summary>The folder that silos and clients share. Objects are named by the hash of their content, and never change.</summary>
internal sealed class Store : IObjects
{
    private const string Marker = "store.json";

    private Store(string folder)
    {
        Folder = Path.GetFullPath(folder);
        var path = Path.Combine(Folder, Marker);
        try
        {
            var about = InputFile.Read(path, stream => JsonSerializer.Deserialize<About>(stream, Stored.Json))
                ?? throw new JsonException();
            Stored.RequireReadable(about.FormatVersion, Folder);
        }
        catch (JsonException)
        {
            throw new InputException($"{path}: it is damaged. Restore it from a copy, or start again in a new folder.");
        }
    }

    public string Folder { get; }

    public static bool IsAt(string folder) => File.Exists(Path.Combine(folder, Marker));

    /// <summary>Makes the store where there is none.</summary>
    public static Store Open(string folder)
    {
        if (!IsAt(folder))
            AtomicFiles.Write(
                (Path.Combine(folder, Marker), stream =>
                    JsonSerializer.Serialize(stream, new About(Stored.FormatVersion), Stored.Json)
                )
            );
        return new Store(folder);
    }

    public bool Has(string name) => File.Exists(PathOf(name));

    public string Put(Action<Stream> write)
    {
        var name = "";
        AtomicFiles.WriteThenName(Path.Combine(Folder, "objects"), stream => PathOf(name = Stored.Copy(write, stream)));
        return name;
    }

    public string Put<T>(T value)
    {
        var name = Stored.Hash(value);
        return Has(name) ? name : Put(stream => JsonSerializer.Serialize(stream, value, Stored.Json));
    }

    /// <exception cref="IOException">It is missing or damaged.</exception>
    public Stream OpenRead(string name)
    {
        var stream = File.OpenRead(PathOf(name));
        if (Stored.Name(SHA256.HashData(stream)) != name)
        {
            stream.Dispose();
            throw new IOException($"{stream.Name} is damaged. Restore it from a copy, or start again in a new folder.");
        }
        stream.Position = 0;
        return stream;
    }

    public T Read<T>(string name, Func<Stream, T> read)
    {
        using var stream = OpenRead(name);
        return read(stream);
    }

    public T Read<T>(string name) => Read(name, stream => JsonSerializer.Deserialize<T>(stream, Stored.Json)!);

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
        AtomicFiles.Write((Path.Combine(LedgerOf(plan.Study), name), _ => { }));
        return name;
    }

    public static bool IsName(string text) => text.Length == 32 && text.All(char.IsAsciiHexDigitLower);

    private static string Checked(string name) =>
        IsName(name) ? name : throw new ArgumentException("This is no name of a stored object.", nameof(name));

    private string PathOf(string name) => Path.Combine(Folder, "objects", Checked(name)[..2], name);

    private string LedgerOf(string study) => Path.Combine(Folder, "studies", Stored.Hash(study));

    private sealed record About(int FormatVersion);
}
