using System.ComponentModel;
using System.Diagnostics;

namespace LOpInf.Formats;

/// <summary>A C compiler that makes shared libraries.</summary>
/// <param name="Command">The program, and any arguments that belong to it.</param>
/// <param name="Platform">Of its libraries, as FMI 2.0 names it.</param>
internal sealed record CCompiler(string[] Command, string Platform)
{
    private const string Windows = "win64";
    private const string MacOS = "darwin64";
    private const string Linux = "linux64";

    // A message quotes so many lines of what a failing compiler said.
    private const int QuotedLines = 5;

    public string Extension =>
        Platform switch
        {
            Windows => ".dll",
            MacOS => ".dylib",
            _ => ".so",
        };

    private static string ThisPlatform =>
        OperatingSystem.IsWindows() ? Windows
        : OperatingSystem.IsMacOS() ? MacOS
        : Linux;

    /// <summary>The one that CC names or else the first on the path, and MinGW, which serves Windows from any platform.</summary>
    public static IEnumerable<CCompiler> Installed()
    {
        string[] own = Environment.GetEnvironmentVariable("CC")?.Trim() switch
        {
            null or "" => OnPath("cc", "gcc", "clang", "cl"),
            var named when File.Exists(named) => [Path.GetFullPath(named)],
            var command => command.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        };
        var isForWindows = own.Any(word => word.Contains("mingw32", StringComparison.Ordinal));
        CCompiler[] compilers = [new(own, isForWindows ? Windows : ThisPlatform), new(OnPath("x86_64-w64-mingw32-gcc"), Windows)];
        return compilers.Where(compiler => compiler.Command is not []);
    }

    /// <summary>Compiles one of some sources. Null, after a warning, where that fails.</summary>
    public byte[]? Library(IReadOnlyDictionary<string, byte[]> sources, string main, Action<string> warn)
    {
        var folder = Directory.CreateTempSubdirectory("lopinf-").FullName;
        try
        {
            foreach (var (name, code) in sources)
                File.WriteAllBytes(Path.Combine(folder, name), code);
            var library = Fmu.Identifier + Extension;
            var (status, said) = Run(folder, Arguments(main, library));
            if (status == 0 && File.Exists(Path.Combine(folder, library)))
                return File.ReadAllBytes(Path.Combine(folder, library));
            var quoted = string.Join('\n', said.Trim().Split('\n').Take(QuotedLines));
            var cause = quoted == "" ? $"it ended with the status {status}." : quoted;
            warn($"'{string.Join(' ', Command)}' could not make the binary for {Platform}: {cause}");
            return null;
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string[] OnPath(params string[] names)
    {
        var suffix = OperatingSystem.IsWindows() ? ".exe" : "";
        var path = Environment.GetEnvironmentVariable("PATH") ?? "";
        var folders = path.Split(Path.PathSeparator).Where(Path.IsPathFullyQualified).ToArray();
        var programs = names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name + suffix)));
        return [.. programs.Where(File.Exists).Take(1)];
    }

    /// <summary>The library must load where no compiler is installed, and its functions have their plain names.</summary>
    private string[] Arguments(string main, string library)
    {
        const string plainNames = "-DFMI2_OVERRIDE_FUNCTION_PREFIX";
        if (Path.GetFileNameWithoutExtension(Command[0]).Equals("cl", StringComparison.OrdinalIgnoreCase))
            return ["/nologo", "/O2", "/MT", "/LD", plainNames, main, $"/Fe{library}"];
        string[] own = Platform switch
        {
            Windows => ["-static", "-s", "-Wl,--no-insert-timestamp"],
            MacOS => ["-arch", "x86_64", "-arch", "arm64"],
            _ => ["-fPIC", "-s", "-lm"],
        };
        return ["-std=c99", "-O2", "-shared", plainNames, main, "-o", library, .. own];
    }

    private (int Status, string Said) Run(string folder, string[] arguments)
    {
        var start = new ProcessStartInfo(Command[0], [.. Command[1..], .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            CreateNoWindow = true,
        };
        try
        {
            using var process = Process.Start(start)!;
            var output = process.StandardOutput.ReadToEndAsync();
            var errors = process.StandardError.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, errors + output.Result);
        }
        catch (Win32Exception failure)
        {
            return (-1, new Win32Exception(failure.NativeErrorCode).Message);
        }
    }
}
