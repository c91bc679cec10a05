using System.IO.Enumeration;
using LOpInf.Formats;
using LOpInf.Learning;
using LOpInf.Mechanics;
using LOpInf.Studies;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Grains;

/// <summary>Reads a study, the options of its points, and the files that it names.</summary>
/// <param name="folder">What the study's file names are relative to.</param>
/// <param name="note">Told, once each, whatever was assumed about a file.</param>
internal sealed class StudyReader(string folder, Action<string> note)
{
    // 64 MB. A larger file is data that was named by mistake.
    private const int MaxFileBytes = 1 << 26;

    private readonly HashSet<string> noted = [];

    public Study Read(string path) => Parse(path, TextOf(path));

    /// <param name="source">What messages call the text.</param>
    public Study Parse(string source, string text) =>
        StudyFile.parse(new Vocabulary(FitOptionTable.All.Kinds, DataOptionTable.All.Kinds, FilesMatching), source, text);

    public static (FitOptions Fit, DataOptions Data) OptionsOf(Point point)
    {
        var entries = point.Options;
        var fit = FitOptionTable.All.Apply(new FitOptions(), entries);
        var data = DataOptionTable.All.Apply(new DataOptions(), entries);
        data.Check();
        return (fit, data);
    }

    /// <summary>Their sources lose the study's folder, so that results do not depend on where the command was given.</summary>
    /// <param name="areTests">Whether models are only tried on them, so that they need not have or excite the inputs.</param>
    public Record[] ReadRecords(string[] names, DataOptions options, bool areTests)
    {
        string[] paths = [.. names.Select(name => Path.Combine(folder, name))];
        var prefix = folder == "" || Path.EndsInDirectorySeparator(folder) ? folder : folder + Path.DirectorySeparatorChar;
        Record Relative(Record record) =>
            record.Source.StartsWith(prefix, StringComparison.Ordinal) ? record.Named(record.Source[prefix.Length..]) : record;

        var noting = options with { Note = NoteOnce };
        var records = areTests ? DataReader.ReadTests(paths, noting) : DataReader.Read(paths, noting);
        if (areTests && options.Inputs is not null)
            RecordInputs.NoteFree(records, NoteOnce);
        return [.. records.Select(Relative)];
    }

    private static string TextOf(string path) =>
        InputFile.Read(path, stream =>
            stream.Length <= MaxFileBytes
                ? new StreamReader(stream).ReadToEnd()
                : throw new InputException($"{path}: this is too large for a study file. Name a file of TOML.")
        );

    private void NoteOnce(string message)
    {
        if (noted.Add(message))
            note(message);
    }

    private string[] FilesMatching(string pattern)
    {
        if (File.Exists(Path.Combine(folder, pattern)))
            return [pattern];
        var subfolder = Path.GetDirectoryName(pattern) ?? "";
        var searched = Path.Combine(folder, subfolder, ".");
        if (!Directory.Exists(searched))
            return [];
        return
        [
            .. Directory
                .GetFiles(searched)
                .Select(path => Path.GetFileName(path))
                .Where(file => FileSystemName.MatchesSimpleExpression(Path.GetFileName(pattern), file, ignoreCase: false))
                .Order(StringComparer.Ordinal)
                .Select(file => Path.Combine(subfolder, file)),
        ];
    }
}
