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

    /// <summary>Told, once each, what may be a mistake in the study. Null makes those notes.</summary>
    public Action<string>? Warn { private get; init; }

    public Study Read(string path) => Parse(path, TextOf(path));

    /// <param name="source">What messages call the text.</param>
    public Study Parse(string source, string text)
    {
        var vocabulary = new Vocabulary(
            FitOptionTable.All.Kinds,
            DataOptionTable.All.Kinds,
            FilesMatching,
            ModelsMatching,
            name => ReadModel(name).Model.Parameters,
            WarnOnce
        );
        return StudyFile.parse(vocabulary, source, text);
    }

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

    /// <summary>A saved model, and the bytes that it was read from.</summary>
    public (Model Model, byte[] File) ReadModel(string name)
    {
        var path = Path.Combine(folder, name);
        using var file = new MemoryStream();
        InputFile.Read(path, stream =>
        {
            stream.CopyTo(file);
            return file.Position = 0;
        });
        var bytes = file.ToArray();
        return (ModelFile.Read(file, path), bytes);
    }

    /// <param name="inputs">The columns to read. Without any, all are read.</param>
    public Record ReadLoad(string name, Channel[] inputs) =>
        ForceFile.ReadColumns(Path.Combine(folder, name), inputs, new DataOptions { Note = NoteOnce }).Named(name);

    public void WarnOnce(string message)
    {
        if (noted.Add(message))
            (Warn ?? note)(message);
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

    private string[] FilesMatching(string pattern) =>
        File.Exists(Path.Combine(folder, pattern)) ? [pattern] : Matching(pattern, Directory.GetFiles);

    /// <summary>A folder stands for the model in it.</summary>
    private string[] ModelsMatching(string pattern) =>
        FilesMatching(pattern) is [_, ..] files ? files : FilesMatching(Path.Combine(pattern, ModelFile.Name));

    private string[] FoldersMatching(string pattern) =>
        Directory.Exists(Path.Combine(folder, pattern, ".")) ? [pattern]
        : Path.GetFileName(pattern) == "" ? []
        : Matching(pattern, Directory.GetDirectories);

    /// <param name="list">Gives the paths of what a folder holds.</param>
    private string[] Matching(string pattern, Func<string, string[]> list)
    {
        IEnumerable<string> Within(string subfolder) =>
            list(Path.Combine(folder, subfolder, "."))
                .Select(path => Path.GetFileName(path))
                .Where(name => FileSystemName.MatchesSimpleExpression(Path.GetFileName(pattern), name, ignoreCase: false))
                .Order(StringComparer.Ordinal)
                .Select(name => Path.Combine(subfolder, name));

        return [.. FoldersMatching(Path.GetDirectoryName(pattern) ?? "").SelectMany(Within)];
    }
}
