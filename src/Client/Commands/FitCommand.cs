using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Learning;

namespace LOpInf.Client;

internal sealed class FitCommand : Subcommand
{
    private static readonly FitOptions Defaults = new();

    private readonly Terminal terminal;
    private readonly Argument<string[]> files;
    private readonly Option<string> folder, method, system;
    private readonly Option<int?> rank, seed, threads, epochs, batchSize, degree;
    private readonly Option<double?> validateFrom, learningRate;
    private readonly Option<bool> conservative, learnMass;
    private readonly Option<int[]?> hidden;
    private readonly DataArguments data;
    private readonly SystemArguments settings;

    public FitCommand(Terminal terminal) : base("fit", "Learn a model from records of free vibration.")
    {
        this.terminal = terminal;
        files = Operand<string[]>("DATA", "Text tables or .npy files, each one record or several.", ArgumentArity.OneOrMore);
        folder = Text("--out", "DIR", "Where to write model.npz, summary.json and report.html.", required: true);
        method = Text("--method", "NAME", $"{string.Join(", ", Fitter.Methods.Keys)}. Default: {Defaults.Method}.");
        rank = Number<int>("--rank", "N", "The number of coordinates. Default: chosen from the data.");
        conservative = Flag("--conservative", "Learn no damping.");
        validateFrom = Number<double>("--validate-from", "T", "Hold out what comes after this time. Default: the last tenth of each record.");
        seed = Number<int>("--seed", "N", $"Seeds all random choices. Default: {Defaults.Seed}.");
        threads = Number<int>("--threads", "N", "The most threads to use. It never changes the result. Default: one for each core.");
        data = new DataArguments(this, terminal);
        epochs = Number<int>("--epochs", "N", $"SpML: passes over the data. Default: enough for {SpmlTrainer.DefaultSteps} steps.");
        hidden = List<int>("--hidden", "WIDTHS", $"SpML: the hidden layers. Default: {string.Join(',', Defaults.Neural.Hidden)}.");
        batchSize = Number<int>("--batch-size", "N", $"SpML: samples in a step. Default: {Defaults.Neural.BatchSize}.");
        learningRate = Number<double>("--learning-rate", "X", $"SpML: Adam's first rate. Default: {Defaults.Neural.LearningRate}.");
        degree = Number<int>("--degree", "N", $"SpML: the degree of the polynomials. Default: {Defaults.Neural.Degree}.");
        learnMass = Flag("--learn-mass", "SpML: learn the mass term too.");
        system = Text("--system", SystemArguments.Names, "Intrusive: the built-in system that made the data.");
        settings = new SystemArguments(this, "Intrusive: change a setting of that system.");
    }

    public override IReadOnlyList<string> Examples =>
    [
        "fit examples/strip-12N.csv --out out/strip",
        "fit run1.npy run2.npy --dt 1e-4 --channels 1-12 --out out/rig",
        "fit rod.csv --until 8 --validate-from 7.5 --conservative --method lopinf-spml --rank 6 --out out/rod",
    ];

    protected override void Run(ParseResult parsed)
    {
        var (options, directory) = (Read(parsed), parsed.GetRequiredValue(folder));
        options.Check();
        string[] paths = [.. new[] { ModelFile.Name, "summary.json", "report.html" }.Select(name => Path.Combine(directory, name))];
        Array.ForEach(paths, AtomicFiles.CheckWritable);

        var records = DataReader.Read(parsed.GetRequiredValue(files), data.Read(parsed));
        var result = Fitter.Fit(records, options, progress => terminal.Progress(progress.Stage, progress.Done));
        var summary = new FitSummary(result);
        AtomicFiles.Write(
            (paths[0], stream => ModelFile.Write(stream, result.Model)),
            (paths[1], stream => Json.Write(stream, summary.ToJson())),
            (paths[2], FitReport.Of(summary).Write));
        terminal.Result(parsed.GetValue(AsJson), summary.ToJson(), $"{summary}\nWrote model.npz, summary.json and report.html in {directory}");
        if (result.Fault is not null) terminal.Warn("The verdict is poor. Do not rely on this model.");
    }

    private FitOptions Read(ParseResult parsed) => new()
    {
        Method = parsed.GetValue(method) ?? Defaults.Method,
        Rank = parsed.GetValue(rank),
        Quantity = data.QuantityOf(parsed) ?? Defaults.Quantity,
        Conservative = parsed.GetValue(conservative),
        ValidateFrom = parsed.GetValue(validateFrom),
        Seed = parsed.GetValue(seed) ?? Defaults.Seed,
        Threads = parsed.GetValue(threads) ?? Defaults.Threads,
        System = parsed.GetValue(system) is { } name ? settings.Read(parsed, name) : null,
        Neural = new()
        {
            Epochs = parsed.GetValue(epochs),
            Hidden = parsed.GetValue(hidden) is [_, ..] widths ? widths : Defaults.Neural.Hidden,
            BatchSize = parsed.GetValue(batchSize) ?? Defaults.Neural.BatchSize,
            LearningRate = parsed.GetValue(learningRate) ?? Defaults.Neural.LearningRate,
            Degree = parsed.GetValue(degree) ?? Defaults.Neural.Degree,
            LearnMass = parsed.GetValue(learnMass),
        },
    };
}
