using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using LOpInf.Client;
using LOpInf.Formats;

namespace LOpInf.Tests;

internal sealed record Outcome(int Status, string Output, string Errors);

/// <summary>A test with a folder of its own, and the means to run lopinf and other programs.</summary>
public abstract class Scratch : IDisposable
{
    private static string? python;

    protected string Folder { get; } = Directory.CreateTempSubdirectory("lopinf-test-").FullName;

    /// <summary>For a test to collect what a reader says.</summary>
    internal List<string> Notes { get; } = [];

    internal static string Repository { get; } = FindRepository();

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    internal static string Shared(string path)
    {
        var root = Environment.GetEnvironmentVariable("LOPINF_SHARED");
        Skip.If(string.IsNullOrEmpty(root), "LOPINF_SHARED does not name the folder of public data sets.");
        return Path.Combine(root, path);
    }

    internal static Outcome Lopinf(params object[] arguments)
    {
        var (output, errors) = (new MemoryStream(), new StringWriter());
        var status = Cli.Run([.. arguments.Select(argument => $"{argument}")], new Terminal(output, errors, interactive: false));
        return new Outcome(status, Encoding.UTF8.GetString(output.ToArray()), errors.ToString());
    }

    internal static string Succeed(params object[] arguments)
    {
        var outcome = Lopinf(arguments);
        Assert.True(outcome.Status == 0, outcome.Errors);
        return outcome.Output;
    }

    internal static Record ReadRecord(string path, DataOptions? options = null) =>
        DataReader.Read([path], options ?? new()).Single();

    /// <summary>Where a program lies on the search path, in each folder that has it.</summary>
    internal static IEnumerable<string> Programs(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .Where(File.Exists);

    internal Outcome Execute(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Folder,
        };
        using var process = Process.Start(start)!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        return new Outcome(process.ExitCode, output.Result, errors.Result);
    }

    /// <summary>Runs a script in the test's folder, with numpy imported as np.</summary>
    internal string NumPy(string script)
    {
        python ??= Programs("python3").FirstOrDefault(own => Execute(own, "-c", "import scipy, h5py, openpyxl").Status == 0);
        Skip.If(python is null, "No python3 with SciPy, h5py and openpyxl is installed.");
        var outcome = Execute(python, "-c", "import numpy as np\n" + script);
        Assert.True(outcome.Status == 0, outcome.Errors);
        return outcome.Output.Trim();
    }

    internal string Octave(string script)
    {
        Skip.If(!Programs("octave-cli").Any(), "Octave is not installed.");
        var outcome = Execute("octave-cli", "--norc", "--eval", script);
        Assert.True(outcome.Status == 0, outcome.Errors);
        return outcome.Output.Trim();
    }

    /// <summary>Puts the stored sweep of a format version, with its study and its results, into the folder "old".</summary>
    internal void UnpackSweep(int version) =>
        ZipFile.ExtractToDirectory(Path.Combine(Repository, $"tests/Fixtures/sweep-v{version}.zip"), In("old"));

    internal void AssertNoted(string words) => Assert.Contains(Notes, note => note.Contains(words));

    internal string In(string name) => Path.Combine(Folder, name);

    internal string Save(string name, string text, Encoding? encoding = null)
    {
        File.WriteAllText(In(name), text, encoding ?? new UTF8Encoding(false));
        return In(name);
    }

    internal string Save(string name, Record record)
    {
        DataWriter.To(In(name))(RecordStream.Of(record));
        return In(name);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder!.FullName, "Sweeps.sln")))
            folder = folder.Parent;
        return folder.FullName;
    }
}
