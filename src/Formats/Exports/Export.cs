using System.Text;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Something that a model can be written as.</summary>
internal interface IExportTarget
{
    /// <summary>The names of the files that it writes.</summary>
    IReadOnlyList<string> Files { get; }

    /// <summary>The content of each of those, and a sentence on how to use them.</summary>
    (byte[][] Contents, string Usage) Make(ExportedModel model, Action<string> warn);
}

internal static class Export
{
    public static IReadOnlyDictionary<string, IExportTarget> Targets { get; } =
        new Dictionary<string, IExportTarget>
        {
            ["python"] = new CodeTarget(new PythonLanguage()),
            ["matlab"] = new CodeTarget(new MatlabLanguage()),
            ["c"] = new CodeTarget(new CLanguage()),
            ["fmu"] = new Fmu(CCompiler.Installed),
        };

    /// <summary>No file takes its name until all are on disk.</summary>
    /// <returns>The paths of the files, and a sentence on how to use them.</returns>
    public static (string[] Paths, string Usage) Write(
        ExportedModel model,
        IExportTarget target,
        string folder,
        Action<string> warn
    )
    {
        string[] paths = [.. target.Files.Select(name => Path.Combine(folder, name))];
        AtomicFiles.CheckWritable(paths[0]);
        var (contents, usage) = target.Make(model, warn);
        AtomicFiles.Write([.. paths.Zip(contents, (path, bytes) => (path, new Action<Stream>(stream => stream.Write(bytes))))]);
        return (paths, usage);
    }

    private sealed class CodeTarget(ILanguage language) : IExportTarget
    {
        public IReadOnlyList<string> Files => language.Files;

        public (byte[][] Contents, string Usage) Make(ExportedModel model, Action<string> warn)
        {
            var call = model.Defaults.Inputs.Length == 0
                ? "simulate(q0, v0, dt, steps)"
                : $"{language.ForcedFunction}(q0, v0, dt, steps, inputs)";
            byte[][] contents = [.. SourceCode.Files(model, language).Select(file => Encoding.UTF8.GetBytes(file.Code))];
            return (contents, $"Call {call}, or {language.StepFunction} for one step at a time.");
        }
    }
}
