using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Client;

internal sealed class AnalyzeCommand : Subcommand
{
    private readonly Terminal terminal;
    private readonly Argument<string[]> files;
    private readonly Option<string> folder;
    private readonly Option<double?> mass;
    private readonly ReportArguments report;
    private readonly DataArguments data;

    public AnalyzeCommand(Terminal terminal)
        : base("analyze", "Show a record's spectra, and its frequency and damping against amplitude and energy.")
    {
        this.terminal = terminal;
        files = Operand<string[]>("DATA", "Data files, each one record or several.", ArgumentArity.OneOrMore);
        folder = Text("--out", "DIR", "Where to write report.html and the curves as CSV.", required: true);
        mass = ReportArguments.Mass(this, "It turns energies into joules.");
        report = new ReportArguments(this);
        data = new DataArguments(this, terminal);
    }

    public override IReadOnlyList<string> Examples =>
        [
            "analyze examples/strip-12N.csv --channels '*.z' --out out/analysis",
            "analyze hammer.mat --var 'acc*' --quantity acceleration --from 0.2 --band 50,130 --mass 1.796 --out out/hammer",
        ];

    protected override void Run(ParseResult parsed)
    {
        var (directory, total) = (parsed.GetRequiredValue(folder), ReportArguments.Read(parsed, mass));
        report.Check(parsed, directory);
        var records = DataReader.Read(parsed.GetRequiredValue(files), data.Read(parsed));
        var analysis = new Analysis(
            records,
            data.QuantityOf(parsed) ?? Quantities.ofUnits(records[0].Channels),
            total,
            terminal.Note
        );
        report.Write(
            parsed,
            directory,
            analysis.ToPage(),
            analysis.Tables.Select(table =>
                (Path.Combine(directory, table.Name), (Action<Stream>)(stream => Csv.WriteRows(stream, table.Rows)))
            )
        );
        terminal.Result(
            parsed.GetValue(AsJson),
            analysis.ToJson(),
            $"{TextTables.Aligned(analysis.Overview)}\nWrote report.html, {string.Join(", ", analysis.Tables.Select(table => table.Name))} in {directory}"
        );
    }
}
