using System.CommandLine;
using System.IO.Enumeration;
using LOpInf.Formats;
using LOpInf.Learning;
using LOpInf.Mechanics;
using LOpInf.Studies;

namespace LOpInf.Client;

/// <summary>Reads a study. Its options pass through the parser of `lopinf fit`, so the two always agree.</summary>
internal sealed class StudyReader : Subcommand
{
    private const int LargestFile = 1 << 26;

    private readonly HashSet<string> said = [];
    private readonly Terminal terminal;
    private readonly FitArguments fit;
    private readonly DataArguments data;
    private readonly Dictionary<string, Kind> fitKinds,
        dataKinds;

    /// <param name="folder">What the study's file names are relative to.</param>
    public StudyReader(string folder, Terminal terminal)
        : base("study", "")
    {
        (Folder, this.terminal) = (folder, terminal);
        Dictionary<string, Kind> KindsFrom(int first) =>
            Options.Skip(first).ToDictionary(option => option.Name[2..].Replace('-', '_'), KindOf);

        var before = Options.Count;
        (fit, fitKinds) = (new FitArguments(this), KindsFrom(before));
        (data, dataKinds) = (new DataArguments(this, terminal), KindsFrom(before + fitKinds.Count));
    }

    public string Folder { get; }

    public override IReadOnlyList<string> Examples => [];

    public static string TextOf(string path) =>
        InputFile.Read(path, stream =>
            stream.Length <= LargestFile
                ? new StreamReader(stream).ReadToEnd()
                : throw new InputException($"{path}: this is too large for a study file. Name a file of TOML.")
        );

    public Study Read(string source, string text) => StudyFile.parse(new Vocabulary(fitKinds, dataKinds, Files), source, text);

    public (FitOptions Fit, DataOptions Data) OptionsOf(Point point)
    {
        var parsed = Parse(point.Arguments, Cli.Parser);
        if (parsed.Errors is [var error, ..])
            throw new InputException(error.Message);
        var reading = data.Read(parsed) with
        {
            Note = note =>
            {
                if (said.Add(note))
                    terminal.Note(note);
            },
        };
        reading.Check();
        return (fit.Read(parsed, data), reading);
    }

    protected override void Run(ParseResult parsed) => throw new NotSupportedException();

    private static Kind KindOf(Option option) =>
        (Nullable.GetUnderlyingType(option.ValueType) ?? option.ValueType) switch
        {
            var type when type == typeof(double) => Kind.Real,
            var type when type == typeof(int) => Kind.Whole,
            var type when type == typeof(bool) => Kind.Switch,
            var type => type.IsArray ? Kind.Several : Kind.Text,
        };

    private string[] Files(string pattern)
    {
        if (File.Exists(Path.Combine(Folder, pattern)))
            return [pattern];
        var (inner, name) = (Path.GetDirectoryName(pattern) ?? "", Path.GetFileName(pattern));
        var folder = Path.Combine(Folder, inner, ".");
        return Directory.Exists(folder)
            ?
            [
                .. Directory
                    .GetFiles(folder)
                    .Select(path => Path.GetFileName(path))
                    .Where(file => FileSystemName.MatchesSimpleExpression(name, file, ignoreCase: false))
                    .Order(StringComparer.Ordinal)
                    .Select(file => Path.Combine(inner, file)),
            ]
            : [];
    }
}
