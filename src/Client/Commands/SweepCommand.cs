using System.CommandLine;
using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Grains;
using LOpInf.Mechanics;
using LOpInf.Silo;

namespace LOpInf.Client;

internal sealed class SweepCommand : Subcommand
{
    private readonly Terminal terminal;
    private readonly Argument<string> file;
    private readonly Option<string> folder;
    private readonly Option<bool> dryRun,
        detach,
        cancel;
    private readonly ResourceArguments resources;
    private readonly ClusterArguments cluster;

    public SweepCommand(Terminal terminal)
        : base("sweep", "Run or resume a study: many fits, each tried on many cases.")
    {
        this.terminal = terminal;
        file = Operand<string>("STUDY.toml", "The study.", ArgumentArity.ExactlyOne);
        folder = Text("--out", "DIR", "Where to write the results. Without a cluster, the sweep's state is kept there too.");
        dryRun = Flag("--dry-run", "Check the study and print its runs, but run and write nothing.");
        resources = new ResourceArguments(this);
        cluster = new ClusterArguments(this);
        detach = Flag("--detach", "Leave the sweep to the cluster. The same command without this attaches again.");
        cancel = Flag("--cancel", "Cancel this study's sweep on the cluster.");
    }

    public override IReadOnlyList<string> Examples =>
        [
            "sweep examples/rod-27.toml --out out/rod-27",
            "sweep examples/rod-10000.toml --dry-run",
            "sweep examples/rod-10000.toml --out out/large --cluster localhost:6379 --detach",
        ];

    protected override void Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(file);
        var reader = new StudyReader(Path.GetDirectoryName(path) ?? "", terminal);
        var study = reader.Read(path, StudyReader.TextOf(path));

        // Planning without a store checks every point, before anything is written.
        var unstored = new UnstoredObjects();
        var checkedPlan = new Planner(study, reader, unstored, new History(null, study.Name)).Plan();
        if (parsed.GetValue(dryRun))
            DryRun.Print(checkedPlan, unstored, terminal, parsed.GetValue(AsJson));
        else
            RunAsync(parsed, store => new Planner(study, reader, store, new History(store, study.Name)).Plan())
                .GetAwaiter()
                .GetResult();
    }

    private async Task RunAsync(ParseResult parsed, Func<Store, Plan> planIn)
    {
        var (settings, asJson) = (cluster.Read(parsed), parsed.GetValue(AsJson));
        var leaving = parsed.GetValue(detach) || parsed.GetValue(cancel);
        if (leaving && settings is null)
            throw new InputException(
                "--detach and --cancel need --cluster. Without one, stop the sweep with Ctrl-C, and resume it later."
            );
        var directory = parsed.GetValue(folder)
            ?? (leaving ? "" : throw new InputException("A sweep needs a folder for its results. Give one with --out."));
        if (!leaving)
            AtomicFiles.CheckWritable(Path.Combine(directory, SweepFiles.ResultsName));

        await using IConnection connection = settings is null
            ? await EmbeddedSilo.Start(directory, resources.Read(parsed))
            : await ClusterClient.Connect(settings, terminal.Warn);
        var sweep = new Sweep(connection, planIn(connection.Store), terminal);
        await (parsed.GetValue(cancel) ? sweep.Cancel() : sweep.Start());
        if (!leaving && await sweep.Follow() is not null)
        {
            sweep.Conclude(directory, summary =>
                terminal.Result(
                    asJson,
                    summary.ToJson(),
                    $"{summary}\nWrote results.csv, results.json, report.html, runs.csv and models/ in {directory}"
                )
            );
        }
        else if (settings is null)
        {
            throw Sweep.Stopped();
        }
        else
        {
            var state = parsed.GetValue(cancel)
                ? "is cancelled. Run the command without --cancel to resume it"
                : "goes on in the cluster. Run the command with --out and without --detach to attach";
            terminal.Result(asJson, new JsonObject { ["sweep"] = sweep.Name }, $"Sweep {sweep.Name} {state}.");
        }
    }
}
