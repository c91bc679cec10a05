namespace LOpInf.Reports;

/// <summary>
/// A command whose files have the same names as another's, and how to tell that a file is one of its own. That is told
/// from the content, so it holds for folders that were copied, or written by an earlier version.
/// </summary>
/// <param name="TitleStart">How the title of its report.html begins.</param>
/// <param name="SummaryKey">A key that only its summary.json has.</param>
/// <param name="BackboneHeader">How its backbone.csv begins.</param>
internal sealed record ResultKind(string Command, string TitleStart, string? SummaryKey = null, string? BackboneHeader = null)
{
    public static readonly ResultKind Fit = new("fit", "Model of ", "verdict");
    public static readonly ResultKind Analysis = new("analyze", "Analysis of ", BackboneHeader: "record,channel,time,");
    public static readonly ResultKind Validation = new("validate", "Validation of ", "peak_error");
    public static readonly ResultKind Response = new("response", "Response of ", "force_at", "frequency_hz,amplitude");
    public static readonly ResultKind Reproduction = new("reproduce", "The paper's ", "claims");
    public static readonly ResultKind Sweep = new("sweep", "Sweep ");

    // Every mark lies well within so many characters of a file's start.
    private const int HeadLength = 1 << 16;

    public static IReadOnlyList<ResultKind> All { get; } = [Fit, Analysis, Validation, Response, Reproduction, Sweep];

    /// <summary>Whether this command wrote the file at a path, under the given name.</summary>
    public bool Wrote(string name, string path)
    {
        var mark = name switch
        {
            ResultFolder.ReportName => $"<title>{System.Net.WebUtility.HtmlEncode(TitleStart)}",
            ResultFolder.SummaryName when SummaryKey is not null => $"\"{SummaryKey}\":",
            ResultFolder.BackboneName => BackboneHeader,
            _ => null,
        };
        if (mark is null || !File.Exists(path))
            return false;

        // A table's cells hold users' text, which nothing escapes, so there only the header counts.
        var place = HeadOf(path).IndexOf(mark, StringComparison.Ordinal);
        return name == ResultFolder.BackboneName ? place == 0 : place >= 0;
    }

    private static string HeadOf(string path)
    {
        try
        {
            using var reader = new StreamReader(path);
            var head = new char[HeadLength];
            return new string(head, 0, reader.ReadBlock(head));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new Mechanics.RunException(
                $"{path}: it cannot be read ({failure.Message}), so it is not replaced. Move it away, or choose another --out."
            );
        }
    }
}
