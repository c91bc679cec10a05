using System.CommandLine;
using LOpInf.Formats;
using LOpInf.Learning;
using LOpInf.Mechanics;

namespace LOpInf.Client;

internal sealed class FitCommand : Subcommand
{
    private readonly Terminal terminal;
    private readonly Argument<string[]> files;
    private readonly Option<string> folder,
        system;
    private readonly Option<double?> mass;
    private readonly ReportArguments report;
    private readonly FitArguments fit;
    private readonly DeviceArgument device;
    private readonly DataArguments data;
    private readonly SystemArguments settings;

    public FitCommand(Terminal terminal)
        : base("fit", "Learn a model from records of free vibration.")
    {
        this.terminal = terminal;
        files = Operand<string[]>("DATA", "Data files, each one record or several.", ArgumentArity.OneOrMore);
        folder = Text("--out", "DIR", "Where to write model.npz, summary.json and report.html.", required: true);
        fit = new FitArguments(this);
        data = new DataArguments(this, terminal);
        mass = ReportArguments.Mass(this, "It turns the report's energies into joules.");
        report = new ReportArguments(this);
        device = new DeviceArgument(this, manyAtOnce: false);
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
        var options = fit.Read(parsed, data) with
        {
            System = parsed.GetValue(system) is { } known ? settings.Read(parsed, known) : null,
            Backend = device.Read(parsed),
        };
        var directory = parsed.GetRequiredValue(folder);
        options.Check();
        string[] paths = [.. new[] { ModelFile.Name, "summary.json" }.Select(name => Path.Combine(directory, name))];
        Array.ForEach(paths, AtomicFiles.CheckWritable);
        report.Check(parsed, directory);
        var (total, reading) = (ReportArguments.Read(parsed, mass), data.Read(parsed));

        var records = DataReader.Read(parsed.GetRequiredValue(files), reading);
        if (
            data.QuantityOf(parsed) is null
            && Quantities.ofUnits(records[0].Channels) is not Quantity.Displacement and var implied
        )
            terminal.Warn(
                $"The channels are in {records[0].Channels[0].Unit}, but are taken as displacements. Give --quantity {Json.Word(implied)} if they are not."
            );
        var result = Fitter.Fit(
            records,
            options,
            progress => terminal.Progress(progress.Stage, progress.Done),
            networks: new Neural.NetworkTrainer()
        );
        var summary = new FitSummary(result);
        report.Write(
            parsed,
            directory,
            FitReport.Of(summary, Longer(parsed.GetRequiredValue(files), reading, result), total),
            [
                (paths[0], stream => ModelFile.Write(stream, result.Model)),
                (paths[1], stream => Json.Write(stream, summary.ToJson())),
            ]
        );
        terminal.Result(
            parsed.GetValue(AsJson),
            summary.ToJson(),
            $"{summary}\nWrote model.npz, summary.json and report.html in {directory}"
        );
        if (result.Fault is not null)
            terminal.Warn("The verdict is poor. Do not rely on this model.");
    }

    /// <summary>The records with what --until cut off, where that can be read. The fit is over by then, so it is true test data.</summary>
    private static IReadOnlyList<Mechanics.Record>? Longer(string[] paths, DataOptions reading, FitResult result)
    {
        try
        {
            return
                reading.Until is not null
                && DataReader.Read(paths, reading with { Until = null, Note = _ => { } }) is var records
                && records.Count == result.Records.Count
                && records.All(record => record.Duration < 20 * record.Samples * record.Step)
                ? records
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
