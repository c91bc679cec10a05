using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>The options of every command that writes a report.</summary>
internal sealed class ReportArguments(Subcommand command)
{
    public const string FileName = "report.html";

    private readonly Option<string> figures = command.Text(
        "--figures",
        "DIR",
        "Also write each chart there as SVG, PNG and CSV."
    );

    public static Option<double?> Mass(Subcommand command, string use) =>
        command.Number<double>("--mass", "KG", $"The structure's mass, which the channels share equally. {use}");

    public static double? Read(ParseResult parsed, Option<double?> mass) =>
        parsed.GetValue(mass) is var value && value is null or (> 0 and < 1e30)
            ? value
            : throw new InputException($"--mass is {value}, but must be a mass above zero.");

    /// <summary>Finds out before long work that a folder cannot be written.</summary>
    public void Check(ParseResult parsed, string folder)
    {
        AtomicFiles.CheckWritable(Path.Combine(folder, FileName));
        if (parsed.GetValue(figures) is { } pictures)
            AtomicFiles.CheckWritable(Path.Combine(pictures, "figure.svg"));
    }

    /// <summary>Writes the page together with a command's other files, and then the figures.</summary>
    public void Write(ParseResult parsed, string folder, Page page, IEnumerable<(string Path, Action<Stream> Content)> others)
    {
        AtomicFiles.Write([.. others, (Path.Combine(folder, FileName), page.Write)]);
        if (parsed.GetValue(figures) is { } pictures)
            Figures.Write(page.AllCharts, pictures);
    }
}
