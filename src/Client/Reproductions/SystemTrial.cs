using LOpInf.Formats;
using LOpInf.Grains;
using LOpInf.Kernels;
using LOpInf.Learning;
using LOpInf.Mechanics;
using LOpInf.Silo;
using MathNet.Numerics.LinearAlgebra;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

/// <summary>One method at one rank, simulated from the projection of the true start. Errors are infinite where it is unstable.</summary>
/// <param name="Cases">Its rows in the sweep.</param>
internal sealed record Entrant(
    string Method,
    int Rank,
    Model? Model,
    Trajectory? Run,
    double Training,
    double Test,
    IReadOnlyList<Loss> Losses,
    Row[] Cases
)
{
    public bool IsStable => double.IsFinite(Test);

    public string Errors => IsStable ? $"{SystemTrial.Cell(Training)} / {SystemTrial.Cell(Test)}" : "unstable";
}

/// <summary>The methods on a built-in system, trained by the sweep engine and compared with the paper's table.</summary>
internal sealed class SystemTrial
{
    public const string Omission = "A model that blows up before the end is not drawn. The table shows it as unstable.";

    // A motion this much larger than the truth has blown up, though every step converged.
    private const double Unstable = 3;

    private readonly double seenUntil;

    /// <param name="study">The TOML after the system and the end of the training data. Its grid has the method, then the rank.</param>
    public SystemTrial(Occasion occasion, string system, double seenUntil, string study)
    {
        if (occasion.Data is not null)
            throw new InputException($"--data is for the beam. The {system} is simulated, so leave it out.");
        (System, this.seenUntil) = (BuiltIn.create(system, new Dictionary<string, double>()), seenUntil);
        Truth = System.Simulate();
        var text =
            $"name = \"reproduce-{system}\"\n\n[data]\nsystem = \"{system}\"\n\n[fit]\nuntil = {seenUntil}\nepochs = {occasion.Epochs}\n{study}\n";
        Entrants = Train(occasion, text).GetAwaiter().GetResult();
    }

    public static IReadOnlyDictionary<string, (string Name, int Colour)> Methods { get; } =
        new Dictionary<string, (string, int)>
        {
            ["intrusive"] = ("Intrusive", 6),
            ["lopinf"] = ("LOpInf", 5),
            ["pod-spml"] = ("POD-SpML", 3),
            ["lopinf-spml"] = ("LOpInf-SpML", 2),
            ["auto"] = ("auto", 1),
        };

    public FullOrder System { get; }

    public Record Truth { get; }

    public Entrant[] Entrants { get; }

    public Entrant this[string method, int rank] => Entrants.Single(entrant => entrant.Method == method && entrant.Rank == rank);

    public static string Cell(double error) => double.IsFinite(error) ? $"{error:0.0e0}" : "unstable";

    /// <summary>The truth, and those of some methods that are stable.</summary>
    public MotionCharts Charts(int rank, params string[] methods) =>
        new([
            new("Full order", Truth, 0),
            .. methods
                .Select(method => this[method, rank])
                .Where(entrant => entrant.Run is not null)
                .Select(entrant => new Account(
                    Methods[entrant.Method].Name + (entrant.IsStable ? "" : " (unstable)"),
                    Prediction.beside(entrant.Model, Truth, entrant.Run),
                    Methods[entrant.Method].Colour
                )),
        ]);

    /// <param name="printed">For each of the paper's methods, training and test error at each rank in turn.</param>
    public string[][] Table(Dictionary<string, double[]> printed)
    {
        int[] ranks = [.. Entrants.Select(entrant => entrant.Rank).Distinct()];
        return
        [
            ["Method", "", .. ranks.Select(rank => $"Rank {rank}")],
            .. Entrants
                .GroupBy(entrant => entrant.Method)
                .SelectMany(method =>
                    (string[][])
                        [
                            [Methods[method.Key].Name, "here", .. method.Select(entrant => entrant.Errors)],
                            .. printed.TryGetValue(method.Key, out var errors)
                                ?
                                [
                                    [
                                        "",
                                        "paper",
                                        .. errors
                                            .Chunk(2)
                                            .Select(pair =>
                                                double.IsFinite(pair[0]) ? $"{Cell(pair[0])} / {Cell(pair[1])}" : "unstable"
                                            ),
                                    ],
                                ]
                                : Array.Empty<string[]>(),
                        ]
                ),
        ];
    }

    /// <summary>The claims that the paper's tables make for both systems.</summary>
    public Claim[] TableClaims(Dictionary<string, double[]> printed)
    {
        Entrant[] Of(string method) => [.. Entrants.Where(entrant => entrant.Method == method)];
        static double[] Errors(Entrant[] row) => [.. row.SelectMany(entrant => new[] { entrant.Training, entrant.Test })];
        var ours = Errors(Of("lopinf-spml"));
        var won = ours.Index()
            .Count(column =>
                printed.Keys.All(method => Errors(Of(method))[column.Index] >= column.Item) && double.IsFinite(column.Item)
            );
        var worst = ours.Zip(printed["lopinf-spml"], (here, there) => here / there).Max();
        var failed = Of("pod-spml").Where((_, k) => !double.IsFinite(printed["pod-spml"][2 * k])).ToArray();
        return
        [
            new(
                "LOpInf-SpML has the lowest error of the paper's methods in every column.",
                $"in {won} of {ours.Length} columns",
                won == ours.Length
            ),
            new(
                "LOpInf-SpML reaches the printed errors (within a quarter).",
                double.IsFinite(worst) ? $"at worst {worst:0.0#} times the printed one" : "unstable at some rank",
                worst <= 1.25
            ),
            new(
                $"POD-SpML learns no stable model at rank {string.Join(" or ", failed.Select(entrant => entrant.Rank))}.",
                string.Join(", ", failed.Select(entrant => $"{(entrant.IsStable ? "stable" : "unstable")} at {entrant.Rank}")),
                failed.All(entrant => !entrant.IsStable)
            ),
        ];
    }

    private async Task<Entrant[]> Train(Occasion occasion, string text)
    {
        var (reader, folder) = (new StudyReader("", occasion.Terminal), Path.Combine(occasion.Folder, "sweep"));
        var study = reader.Read("study.toml", text);
        await using var silo = await EmbeddedSilo.Start(folder, occasion.Resources);
        AtomicFiles.Write(
            (Path.Combine(folder, "study.toml"), stream => stream.Write(global::System.Text.Encoding.UTF8.GetBytes(text)))
        );
        var plan = new Planner(study, reader, silo.Store, new History(silo.Store, study.Name)).Plan();
        var sweep = new Sweep(silo, plan, occasion.Terminal);
        await sweep.Start();
        _ = await sweep.Follow() ?? throw Sweep.Stopped();
        sweep.Conclude(folder, _ => { });
        var results = Results.Of(plan, silo);
        return
        [
            .. plan.Models.Select(
                (model, k) =>
                    Try(model.Cells[0], int.Parse(model.Cells[1]), results.TrainingOf(k), silo.Store, [.. results.RowsOf(k)])
            ),
        ];
    }

    private Entrant Try(string method, int rank, Outcome training, Store store, Row[] cases)
    {
        var entrant = new Entrant(method, rank, null, null, double.PositiveInfinity, double.PositiveInfinity, [], cases);
        if (training.Trained is null)
            return entrant;
        var model = store.Read(training.Product!, stream => ModelFile.Read(stream, method));
        var project = StateEstimate.projection(model);
        var start = new Start(
            project.Invoke(-model.Offset),
            project.Invoke(CreateVector.Dense(System.StartingVelocity)),
            Truth.Samples
        );
        var run = Newmark.Integrate(model.Dynamics, [start], Simulation.stepping(model, Truth.Step))[0];
        entrant = entrant with { Model = model, Losses = store.Read<TrainingDetails>(training.Trained.Details).Losses };
        if (run.FailedAt is not null)
            return entrant;

        Comparison[] comparison = [Scores.ofTrajectory(model, new(Truth, Truth.SamplesUntil(seenUntil)), run)];
        return Scores.validationError(comparison) is < Unstable and var test
            ? entrant with
            {
                Run = run,
                Training = Scores.trainingError(comparison),
                Test = test,
            }
            : entrant with
            {
                Run = run,
            };
    }
}
