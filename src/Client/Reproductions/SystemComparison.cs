using LOpInf.Grains;
using LOpInf.Kernels;
using LOpInf.Learning;
using LOpInf.Mechanics;
using LOpInf.Reports;
using LOpInf.Silo;
using MathNet.Numerics.LinearAlgebra;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

/// <summary>
/// One method at one rank, simulated from the projection of the true start. Errors are infinite where it is unstable.
/// </summary>
/// <param name="Cases">Its rows in the sweep.</param>
internal sealed record MethodResult(string Method, int Rank, ResultRow[] Cases)
{
    /// <summary>Null where the training failed.</summary>
    public Model? Model { get; init; }

    /// <summary>Null where the simulation failed.</summary>
    public Trajectory? Run { get; init; }

    public double Training { get; init; } = double.PositiveInfinity;

    public double Test { get; init; } = double.PositiveInfinity;

    public IReadOnlyList<Loss> Losses { get; init; } = [];

    public bool IsStable => double.IsFinite(Test);

    public string Errors => IsStable ? $"{Findings.Cell(Training)} / {Findings.Cell(Test)}" : "unstable";
}

/// <summary>The methods on a built-in system, trained by the sweep engine and compared with the paper's table.</summary>
internal sealed class SystemComparison
{
    public const string Omission = "A model that blows up before the end is not drawn. The table shows it as unstable.";

    // How far an error may exceed the printed one. The paper does not give its systems in full.
    private const double MaxErrorRatio = 1.25;

    private readonly double seenUntil;

    /// <param name="study">
    /// The TOML after the system and the end of the training data. Its grid has the method, then the rank.
    /// </param>
    public SystemComparison(ReproductionOptions setup, string system, double seenUntil, string study)
    {
        if (setup.Data is not null)
            throw new InputException($"--data is for the beam. The {system} is simulated, so leave it out.");
        this.seenUntil = seenUntil;
        System = BuiltIn.create(system, new Dictionary<string, double>());
        Truth = System.Simulate();
        var head = $"name = \"reproduce-{system}\"\n\n[data]\nsystem = \"{system}\"\n";
        var text = $"{head}\n[fit]\nuntil = {seenUntil}\n{setup.Budget.StudyKeys}{study}\n";
        Results = Train(setup, text).GetAwaiter().GetResult();
    }

    public FullOrder System { get; }

    public Record Truth { get; }

    public MethodResult[] Results { get; }

    public MethodResult this[string method, int rank] =>
        Results.Single(result => result.Method == method && result.Rank == rank);

    /// <summary>The truth, and those of some methods that are stable.</summary>
    public MotionCharts Charts(int rank, params string[] methods) =>
        new([
            new("Full order", Truth, Palette.Blue),
            .. methods
                .Select(method => this[method, rank])
                .Where(result => result.Run is not null)
                .Select(result => new Series(
                    MethodStyle.Of[result.Method].Name + (result.IsStable ? "" : " (unstable)"),
                    Prediction.beside(result.Model, Truth, result.Run),
                    MethodStyle.Of[result.Method].Colour
                )),
        ]);

    /// <param name="printed">For each of the paper's methods, training and test error at each rank in turn.</param>
    public string[][] Table(Dictionary<string, double[]> printed)
    {
        static string PrintedCell(double[] pair) =>
            double.IsFinite(pair[0]) ? $"{Findings.Cell(pair[0])} / {Findings.Cell(pair[1])}" : "unstable";

        var ranks = Results.Select(result => result.Rank).Distinct();
        List<string[]> rows = [["Method", "", .. ranks.Select(rank => $"Rank {rank}")]];
        foreach (var method in Results.GroupBy(result => result.Method))
        {
            rows.Add([MethodStyle.Of[method.Key].Name, "here", .. method.Select(result => result.Errors)]);
            if (printed.TryGetValue(method.Key, out var errors))
                rows.Add(["", "paper", .. errors.Chunk(2).Select(PrintedCell)]);
        }
        return [.. rows];
    }

    /// <summary>The claims that the paper's tables make for both systems.</summary>
    public Claim[] TableClaims(Dictionary<string, double[]> printed)
    {
        MethodResult[] Of(string method) => [.. Results.Where(result => result.Method == method)];
        static double[] Errors(MethodResult[] row) => [.. row.SelectMany(result => new[] { result.Training, result.Test })];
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
                worst <= MaxErrorRatio
            ),
            new(
                $"POD-SpML learns no stable model at rank {string.Join(" or ", failed.Select(result => result.Rank))}.",
                string.Join(", ", failed.Select(result => $"{(result.IsStable ? "stable" : "unstable")} at {result.Rank}")),
                failed.All(result => !result.IsStable)
            ),
        ];
    }

    private async Task<MethodResult[]> Train(ReproductionOptions setup, string text)
    {
        const string studyName = "study.toml";
        var folder = Path.Combine(setup.Folder, "sweep");
        var reader = new StudyReader("", setup.Terminal.Note);
        var study = reader.Parse(studyName, text);
        await using var silo = await EmbeddedSilo.Start(folder, setup.Resources);
        OutputFile.WriteAll(folder, [OutputFile.OfText(studyName, text)]);

        var plan = Planner.Plan(study, reader, silo.Store);
        var sweep = new SweepRunner(silo, plan, setup.Terminal);
        await sweep.Start(setup.RerunsOutdated);
        if (!await sweep.Follow())
            throw SweepRunner.Stopped();
        await sweep.RequireResults(sweep.WriteResults(folder));

        var results = SweepResults.Of(plan, silo);
        return [.. Enumerable.Range(0, plan.Models.Length).Select(model => Evaluate(results, model, silo.Store))];
    }

    private MethodResult Evaluate(SweepResults results, int index, Store store)
    {
        var cells = results.Plan.Models[index].Cells;
        var result = new MethodResult(Method: cells[0], Rank: int.Parse(cells[1]), [.. results.RowsOf(index)]);
        var training = results.TrainingOf(index);
        if (training.Trained is null)
            return result;

        var learned = StoredFit.LearnedOf(store, training);
        var model = learned.Model;
        var velocities = CreateVector.Dense(System.StartingVelocity);
        var start = StateEstimate.ofPoints(model, 0 * velocities, velocities);
        var run = Simulation.run(model, Truth.Step, Integration.quietly, Signals.All, [new Case(start, Truth.Samples)])[0];
        result = result with { Model = model, Losses = learned.Losses };
        if (run.FailedAt is not null)
            return result;

        result = result with { Run = run };
        Comparison[] comparison = [Scores.ofTrajectory(model, new(Truth, Truth.SamplesUntil(seenUntil)), run)];
        var test = Scores.validationError(comparison);
        return test < Findings.UnstableError ? result with { Training = Scores.trainingError(comparison), Test = test } : result;
    }
}
