using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Mechanics;
using LOpInf.Reports;

namespace LOpInf.Client;

internal sealed class AnalyzeCommand : Subcommand
{
    private readonly Terminal terminal;
    private readonly Argument<string[]> files;
    private readonly Option<string> folder;
    private readonly MassArgument mass;
    private readonly ReportArguments report;
    private readonly DataArguments data;

    public AnalyzeCommand(Terminal terminal)
        : base("analyze", "Show a record's spectra, and its frequency and damping against amplitude and energy.")
    {
        this.terminal = terminal;
        files = Operand<string[]>("DATA", "Data files, each one record or several.", ArgumentArity.OneOrMore);
        folder = Text("--out", "DIR", "Where to write report.html and the curves as CSV.", required: true);
        mass = new MassArgument(this, "It turns energies into joules.");
        report = new ReportArguments(this, ResultKind.Analysis, terminal);
        data = new DataArguments(this, terminal);
    }

    public override IReadOnlyList<string> Examples =>
        [
            "analyze examples/strip-12N.csv --channels '*.z' --out out/analysis",
            "analyze hammer.mat --var 'acc*' --quantity acceleration --from 0.2 --band 50,130 --mass 1.796 --out out/hammer",
        ];

    protected override void Run(ParseResult parsed)
    {
        var directory = parsed.GetRequiredValue(folder);
        var totalMass = mass.Read(parsed);
        report.Check(parsed, directory);
        var records = DataReader.Read(parsed.GetRequiredValue(files), data.Read(parsed));

        var quantity = data.QuantityOf(parsed) ?? Quantities.ofUnits(records[0].Channels);
        var channels = MotionCharts.SampledChannels(records[0]);
        DecayAnalysis Analyse(Record record) => DecayAnalysis.Of(record.Measuring(quantity), channels, totalMass ?? 1);
        DecayAnalysis[] analyses = [.. records.Select(Analyse)];
        if (channels.Length < records[0].Channels.Length)
            terminal.Note(
                $"{channels.Length} of the {records[0].Channels.Length} channels are analysed. Choose others with --channels."
            );
        if (quantity != Quantity.Displacement)
            terminal.Note($"The channels are taken as {Json.Word(quantity)}, and amplitudes are in their unit.");
        foreach (var analysis in analyses.Where(analysis => analysis.DominantMode.Length == 0))
            terminal.Warn(
                $"{analysis.Analysed.Source}: no vibration of four cycles stands out from the noise, so it has no backbone. "
                    + "Try --band, --from or --channels."
            );

        var result = new AnalysisReport(analyses, totalMass);
        var tables = AnalysisTables.Of(analyses);
        report.Write(parsed, directory, result.ToPage(), tables);
        var names = string.Join(", ", tables.Select(table => table.Name));
        terminal.Result(
            parsed.GetValue(AsJson),
            result.ToJson(),
            $"{TextTables.Aligned(result.Overview)}\nWrote report.html, {names} in {directory}"
        );
    }
}
