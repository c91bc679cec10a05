using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Kernels;
using LOpInf.Reports;

namespace LOpInf.Client;

/// <summary>The options of every command that writes a report.</summary>
internal sealed class ReportArguments(Subcommand command, ResultKind kind, Terminal terminal)
{
    private readonly Option<string> figures = command.Text(
        "--figures",
        "DIR",
        "Also write each chart there as SVG, PNG and CSV."
    );

    /// <summary>Finds out before long work that a folder cannot be written.</summary>
    public void Check(ParseResult parsed, string? folder)
    {
        if (NativeBuild.IsThis && WantsFigures(parsed))
            throw new NotNativeException("ScottPlot");
        if (folder is not null)
            AtomicFiles.CheckWritable(Path.Combine(folder, ResultFolder.ReportName));
        if (parsed.GetValue(figures) is { } pictures)
            AtomicFiles.CheckWritable(Path.Combine(pictures, "figure.svg"));
    }

    public bool WantsFigures(ParseResult parsed) => parsed.GetValue(figures) is not null;

    /// <summary>Writes the page together with a command's other files, if there is a folder, and then the figures.</summary>
    public void Write(ParseResult parsed, string? folder, Page page, IEnumerable<OutputFile> others)
    {
        if (folder is not null)
            new ResultFolder(folder, kind, terminal.Note).Write([.. others, new(ResultFolder.ReportName, page.Write)]);
        if (!NativeBuild.IsThis && parsed.GetValue(figures) is { } pictures)
            FigureFiles.Write(page.AllCharts, pictures);
    }
}
