using System.CommandLine;
using LOpInf.Mechanics;
using LOpInf.Reports;

namespace LOpInf.Client;

internal sealed class ReproduceCommand : Subcommand
{
    private static readonly Dictionary<string, Func<ReproductionOptions, Findings>> Reproductions = new()
    {
        ["rod"] = RodReproduction.Run,
        ["membrane"] = MembraneReproduction.Run,
        ["beam"] = BeamReproduction.Run,
    };

    private readonly Terminal terminal;
    private readonly Argument<string> example;
    private readonly Option<string> folder,
        data;
    private readonly Option<bool> quick;
    private readonly Option<bool> paperBudget;
    private readonly Option<bool> rerunOutdated;
    private readonly Option<int?> epochs;
    private readonly ReportArguments report;
    private readonly ResourceArguments resources;

    public ReproduceCommand(Terminal terminal)
        : base("reproduce", "Make the paper's tables and figures, beside its printed figures.")
    {
        this.terminal = terminal;
        example = Operand<string>(string.Join('|', Reproductions.Keys), "The paper's example.", ArgumentArity.ExactlyOne);
        folder = Text(
            "--out",
            "DIR",
            "Where to write report.html, summary.json and the curves. The same command resumes there.",
            required: true
        );
        data = Text("--data", "FILE", "Beam: ShakerRingdown.mat or HammerImpact.mat, from github.com/mattiacenedese/BRBtesting.");
        quick = Flag("--quick", $"Train for {TrainingBudget.Quick.Epochs} epochs only.");
        paperBudget = Flag(
            "--paper-budget",
            $"Train as the paper does: {TrainingBudget.Paper.Epochs} epochs at a constant rate. This takes ten times as long."
        );
        epochs = Number<int>("--epochs", "N", $"Of neural training. Default: {TrainingBudget.Default.Epochs}.");
        rerunOutdated = Flag(SweepRunner.RerunOption, SweepRunner.RerunHelp);
        report = new ReportArguments(this, ResultKind.Reproduction, terminal);
        resources = new ResourceArguments(this);
    }

    public override IReadOnlyList<string> Examples =>
        [
            "reproduce rod --out out/rod",
            "reproduce membrane --quick --out out/membrane",
            "reproduce beam --data ShakerRingdown.mat --out out/beam --figures out/figures",
        ];

    protected override void Run(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(example);
        var directory = parsed.GetRequiredValue(folder);
        var run = Reproductions.GetValueOrDefault(name)
            ?? throw new InputException($"The paper has no example '{name}'. Choose {string.Join(", ", Reproductions.Keys)}.");
        var budget = ReadBudget(parsed);
        report.Check(parsed, directory);

        var limits = resources.Read(parsed, terminal.Warn);
        var setup = new ReproductionOptions(directory, budget, parsed.GetValue(data), limits, terminal);
        var findings = run(setup with { RerunsOutdated = parsed.GetValue(rerunOutdated) });
        var summary = OutputFile.OfJson(ResultFolder.SummaryName, findings.ToJson());
        report.Write(parsed, directory, findings.Page, [summary, .. FigureFiles.Tables(findings.Page.AllCharts, "curves")]);
        terminal.Result(
            parsed.GetValue(AsJson),
            findings.ToJson(),
            $"{findings}\nWrote report.html, summary.json and curves/ in {directory}"
        );
    }

    private TrainingBudget ReadBudget(ParseResult parsed)
    {
        var budget = (parsed.GetValue(paperBudget), parsed.GetValue(quick)) switch
        {
            (true, true) => throw new InputException("--paper-budget and --quick contradict each other. Leave one out."),
            (true, false) => TrainingBudget.Paper,
            (false, true) => TrainingBudget.Quick,
            _ => TrainingBudget.Default,
        };
        var count = parsed.GetValue(epochs) ?? budget.Epochs;
        return count >= 1
            ? budget with { Epochs = count }
            : throw new InputException($"--epochs is {count}, but must be at least 1.");
    }
}
