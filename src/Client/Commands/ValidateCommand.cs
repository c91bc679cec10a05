using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Mechanics;
using LOpInf.Reports;

namespace LOpInf.Client;

internal sealed class ValidateCommand : Subcommand
{
    private readonly Terminal terminal;
    private readonly Argument<string> modelPath;
    private readonly Argument<string[]> files;
    private readonly Option<string> folder;
    private readonly ParameterArgument parameters;
    private readonly GeometryArgument geometry;
    private readonly ReportArguments report;
    private readonly DataArguments data;

    public ValidateCommand(Terminal terminal)
        : base("validate", "Test a model on other recordings: simulate each from its start, and give the errors.")
    {
        this.terminal = terminal;
        modelPath = Operand<string>("MODEL", "model.npz, or its folder.", ArgumentArity.ExactlyOne);
        files = Operand<string[]>("DATA", "Data files with the model's channels and inputs.", ArgumentArity.OneOrMore);
        folder = Text("--out", "DIR", "Where to write summary.json and report.html.");
        parameters = new(this, "NAME=V", "The value of a parameter of the model: one for all records, or one for each.");
        geometry = new GeometryArgument(this, terminal);
        report = new ReportArguments(this, ResultKind.Validation, terminal);
        data = new DataArguments(this, terminal);
    }

    public override IReadOnlyList<string> Examples =>
        ["validate out/strip examples/strip-8N.csv", "validate out/shaker examples/shaker-sweep.csv --out out/sweep"];

    public override IReadOnlyList<OptionGroup> Groups =>
        [
            OptionGroup.Usual("--out", "--parameter"),
            OptionGroup.DataChoice,
            OptionGroup.DataReading,
            OptionGroup.Report,
        ];

    protected override void Run(ParseResult parsed)
    {
        var directory = parsed.GetValue(folder);
        report.Check(parsed, directory);
        terminal.Working("Validating");
        var path = parsed.GetRequiredValue(modelPath);
        var model = ModelFile.Read(path);
        var options = data.Read(parsed);
        var read = DataReader.ReadFor(model, parsed.GetRequiredValue(files), options);
        data.WarnIfIgnored(parsed);
        var records = parameters.Assign(parsed, read, model, terminal);
        if (model.Inputs.Length > 0)
            RecordInputs.NoteFree(records, terminal.Note);

        var summary = new ValidationSummary(Validations.run(model, options.Cuts, records, terminal.Note));
        foreach (var warning in summary.Warnings)
            terminal.Warn(warning);

        var json = summary.ToJson();
        if (directory is not null || report.WantsFigures(parsed))
        {
            var layout = geometry.Read(parsed, parsed.GetRequiredValue(files)[0], records[0].Channels);
            var page = ValidationReport.Of(summary, model, path, layout);
            report.Write(parsed, directory, page, [OutputFile.OfJson(ResultFolder.SummaryName, json)]);
        }
        if (directory is null)
            new IgnoredOptions(parsed, terminal).Warn(["--geometry"], "there is no report to draw it in. Give --out.");
        var written = directory is null ? "" : $"\n\nWrote summary.json and report.html in {directory}";
        terminal.Result(parsed.GetValue(AsJson), json, $"{summary}{written}");
        if (summary.Failures.Any())
            throw new RunException(string.Join('\n', summary.Failures));
    }
}
