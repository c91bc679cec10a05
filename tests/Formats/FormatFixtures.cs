using LOpInf.Formats;

namespace LOpInf.Tests;

/// <summary>A test of the files that tests/Fixtures/formats/make.py has other programs write.</summary>
public abstract class FormatFixtures : Scratch
{
    private protected static string Fixture(string path) => Path.Combine(Repository, "tests", "Fixtures", "formats", path);

    /// <summary>Copies a fixture to the test's folder, with the files beside it.</summary>
    private protected string Copied(string path)
    {
        foreach (var file in Directory.GetFiles(Path.GetDirectoryName(Fixture(path))))
            File.Copy(file, In(Path.GetFileName(file)), overwrite: true);
        return In(Path.GetFileName(path));
    }

    private protected string Save(string name, byte[] bytes)
    {
        File.WriteAllBytes(In(name), bytes);
        return In(name);
    }

    private protected Record Read(string path, DataOptions? options = null) =>
        ReadRecord(path, (options ?? new()) with { Note = Notes.Add });

    private protected string Refusal(string path, DataOptions? options = null) =>
        Assert.ThrowsAny<InputException>(() => Read(path, options)).Message;

    /// <summary>A refusal that takes next to no memory, whatever the file claims.</summary>
    private protected void AssertRefusedCheaply(string cause, string path)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(cause, Refusal(path));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }
}
