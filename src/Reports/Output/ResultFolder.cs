namespace LOpInf.Reports;

/// <summary>
/// The --out of a command that writes a report. A command replaces its own earlier results, and never another's: a fit's
/// report.html that is in the way is kept as fit-report.html.
/// </summary>
/// <param name="note">Told of each file that is kept under another name, or removed.</param>
internal sealed class ResultFolder(string folder, ResultKind kind, Action<string> note)
{
    public const string ReportName = "report.html";
    public const string SummaryName = "summary.json";
    public const string BackboneName = "backbone.csv";

    public void Write(params OutputFile[] files)
    {
        List<OutputFile> copies = [];
        List<string> notes = [];
        foreach (var file in files)
        {
            var path = PathOf(file.Name);
            if (ResultKind.All.FirstOrDefault(other => other != kind && other.Wrote(file.Name, path)) is not { } owner)
                continue;
            var keptName = KeptName(owner, file.Name);
            copies.Add(new OutputFile(keptName, stream => Copy(path, stream)));
            notes.Add($"The {file.Name} of lopinf {owner.Command} is kept as {PathOf(keptName)}.");
        }

        // The copies take their names first, so that a crash between two files loses nothing.
        OutputFile.WriteAll(folder, [.. copies, .. files]);
        notes.ForEach(note);
        foreach (var file in files)
            RemoveOutdated(file.Name);
    }

    private static void Copy(string path, Stream to)
    {
        using var from = File.OpenRead(path);
        from.CopyTo(to);
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    /// <summary>It is numbered where the user has something else under that name.</summary>
    private string KeptName(ResultKind owner, string name) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? $"{owner.Command}-{name}" : $"{owner.Command}-{number}-{name}")
            .First(kept => !Path.Exists(PathOf(kept)) || owner.Wrote(name, PathOf(kept)));

    /// <summary>After a new fit, a fit-report.html would describe a model that is gone.</summary>
    private void RemoveOutdated(string name)
    {
        var kept = PathOf(KeptName(kind, name));
        if (!File.Exists(kept))
            return;
        File.Delete(kept);
        note($"The new {name} replaces {kept}, which an earlier lopinf {kind.Command} wrote.");
    }
}
