using LOpInf.Grains;
using Microsoft.Data.Sqlite;

namespace LOpInf.Tests;

public class LoadSweepTests : LoadSweeping
{
    private const double Duration = 20;
    private const double Step = 0.02;

    /// <summary>At an amplitude of one, as docs/studies.md gives them.</summary>
    private static readonly Dictionary<string, Func<double, double>> Formulas = new()
    {
        ["sine"] = t => Math.Sin(2 * Math.PI * 0.45 * t),
        ["sweep"] = t => Math.Sin(2 * Math.PI * (0.9 * t + (0.1 - 0.9) * t * t / (2 * Duration))),
        ["half-sine"] = t => t <= 0.5 ? Math.Sin(Math.PI * t / 0.5) : 0,
        ["random"] = Multisine(seed: 7, firstLine: 4, lastLine: 20),
        ["load.csv"] = Shaker.Force,
    };

    [Theory]
    [InlineData("shaker.npz", "F", "", "")]
    [InlineData("free.npz", "q2", "mass = 0.7", "")]
    [InlineData("heated.npz", "q1", "mass = 2", "temperature = [25, 50]")]
    public void Each_row_agrees_with_predict_under_the_same_load(string model, string at, string mass, string axis)
    {
        SaveForce("load.csv", "force", Step, 1001, Shaker.Force);
        Sweep(
            $"""
            [model]
            files = "{model}"
            [simulate]
            at = "{at}"
            {mass}
            duration = {Duration}
            dt = {Step}
            frequency = 0.45
            start_frequency = 0.9
            end_frequency = 0.1
            width = 0.5
            min_frequency = 0.2
            max_frequency = 1
            seed = 7
            [simulate.grid]
            load = ["sine", "sweep", "half-sine", "random", "load.csv"]
            amplitude = [-0.4, 3]
            {axis}
            """
        );
        Assert.Equal(axis == "" ? 10 : 20, Rows.Length);
        Assert.Equal(["false", "true"], Rows.Select(row => row["within_range"]).Distinct().Order());
        foreach (var row in Rows)
        {
            // The corners of a pulse need finer samples than its response does.
            var refinement = row["load"] == "half-sine" ? 4 : 1;
            double Force(double time) => double.Parse(row["amplitude"]) * Formulas[row["load"]](time);
            var force = SaveForce("force.npz", at, Step / refinement, 1000 * refinement + 1, Force);
            string[] scale = mass == "" ? [] : ["--mass", mass.Split(' ')[^1]];
            string[] setting = axis == "" ? [] : ["--parameter", $"temperature={row["temperature"]}"];
            object[] times = ["--duration", Duration, "--dt", Step, "--out", In("p.npz")];
            var predicted = Lopinf(["predict", In(model), "--force", force, .. times, .. scale, .. setting]);
            Assert.True(predicted.Status == 0, predicted.Errors);

            var rest = axis == "" ? 0 : (double.Parse(row["temperature"]) - 20) / 40;
            var motion = ReadRecord(In("p.npz")).Values.MapIndexed((i, _, value) => value - rest * (i == 0 ? 0.3 : -0.1));
            Assert.Equal(1, double.Parse(row["peak"]) / motion.Enumerate().Max(Math.Abs), 2e-3);
            Assert.Equal(1, double.Parse(row["rms"]) / (motion.RowNorms(2).Maximum() / Math.Sqrt(1001)), 2e-3);
            Assert.Equal(predicted.Errors.Contains("leaves the training range"), !bool.Parse(row["within_range"]));
        }
    }

    [Fact]
    public void A_newly_trained_model_runs_as_its_file_does_and_a_failed_training_stops_nothing_else()
    {
        Save("train.csv", Formats.RecordInputs.AsColumns(Shaker.Motion([0, 0, 0, 0])));
        const string loads = "[simulate]\nload = 'train.csv'\nobserve = 'x2'\n[simulate.grid]\namplitude = [1, 2]\n";
        const string fit = "[fit]\nmethod = 'lopinf'\ninputs = 'F'\n[fit.grid]\nrank = [9, 2]\n";
        var said = Sweep($"[data]\nfiles = 'train.csv'\n{fit}{loads}");
        Assert.Contains("Some rows have no result", said);
        var trained = Rows;
        Assert.Equal(["failed", "failed", "ok", "ok"], trained.Select(row => row["status"]));
        Assert.Equal(1, double.Parse(trained[2]["peak"]) / Shaker.Motion([0, 0, 0, 0]).Values.Row(1).AbsoluteMaximum(), 1e-3);
        Assert.Equal(2, (int)Results["outside_range"]["of"]);

        Sweep($"[model]\nfiles = 'o*/models/*.npz'\n{loads}");
        Assert.Equal(trained[2..].Select(row => row["peak"]), Rows.Select(row => row["peak"]));
    }

    [Fact]
    public void The_summary_counts_every_row_and_only_new_or_lost_runs_are_done_again()
    {
        static string Study(int count, double limit) =>
            Sines.Replace("duration = 20", "duration = 1")
            + $"limit = {limit}\n[simulate.sample]\ncount = {count}\namplitude = [1, 12]\nfrequency = [0.1, 2]";

        Assert.Contains("2 runs, of which 0 are done", Sweep(Study(5000, 1)));
        var earlier = Rows;
        var runs = Sweeping.Table(In("out/runs.csv"));
        Assert.All(runs, run => Assert.Equal("loads", run["kind"]));

        Assert.Contains("2 runs, of which 1 are done", Sweep(Study(6000, 0.5)));
        var rows = Rows;
        double[] peaks = [.. rows.Select(row => double.Parse(row["peak"]))];
        Assert.Equal(earlier.Select(row => double.Parse(row["peak"])), peaks[..5000]);
        Assert.Equal(peaks.Select(peak => peak > 0.5), rows.Select(row => bool.Parse(row["above_limit"])));
        Assert.Equal(peaks.Count(peak => peak > 0.5) / 6000.0, (double)Results["above_limit"]["share"]);
        Assert.Equal(rows.Count(row => row["within_range"] == "false"), (int)Results["outside_range"]["rows"]);
        Assert.Equal(Array.IndexOf(peaks, peaks.Max()) + 1, (int)Results["highest"]["row"]);
        Assert.Equal(1, (double)Results["peak"]["median"] / peaks.Order().ElementAt(2999), 2e-3);

        var before = File.ReadAllText(In("out/results.csv"));
        Directory.Delete(In("out/store/objects"), recursive: true);
        Assert.Contains("2 runs, of which 0 are done", Sweep(Study(6000, 0.5), "--threads", 1));
        Assert.Equal(before, File.ReadAllText(In("out/results.csv")));
    }

    [Fact]
    public void A_case_that_diverges_counts_as_above_the_limit_and_outside_the_range()
    {
        Duffing(8, -3).Save(In("free.npz"));
        Sweep($"{Sines}frequency = 0.3\nlimit = 100\n[simulate.grid]\namplitude = [0.1, 50]");
        Assert.Equal(["ok", "diverged"], Rows.Select(row => row["status"]));
        Assert.Equal(("", "true", "false"), (Rows[1]["peak"], Rows[1]["above_limit"], Rows[1]["within_range"]));
        Assert.Contains("does not converge at t =", Rows[1]["reason"]);
        Assert.Equal(0.5, (double)Results["above_limit"]["share"]);
    }

    [Fact]
    public void Responses_of_other_numerics_are_outdated_until_they_are_rerun()
    {
        const string study = Sines + "amplitude = 1\nfrequency = 1";
        Sweep(study);
        using (var state = new SqliteConnection($"Data Source={In("out/store/state.db")};Pooling=False"))
        {
            state.Open();
            new SqliteCommand($"UPDATE state SET json = replace(json, '{Numerics.Version}', 'other')", state).ExecuteNonQuery();
        }
        Assert.Contains("1 of 1 rows are outdated", Sweep(study));
        Assert.Equal("true", Rows.Single()["outdated"]);
        Assert.DoesNotContain("outdated", Sweep(study, "--rerun-outdated"));
    }

    [Fact]
    public void The_plan_of_a_million_cases_is_small()
    {
        var reader = new StudyReader(Folder, _ => { });
        const string ranges = "amplitude = [1, 2]\nfrequency = [1, 2]";
        const string text = $"{Sines}[simulate.sample]\ndesign = 'latin-hypercube'\ncount = 1000000\n{ranges}";
        var store = Store.Open(In("store"));
        var plan = Planner.Plan(reader.Parse("study.toml", text), reader, store);
        store.Add(plan);

        LoadJob[] jobs = [.. plan.Runs.Select(run => (LoadJob)run.Job)];
        Assert.Equal([0, .. jobs.Select(job => job.First + job.Count)], [.. jobs.Select(job => job.First), 1_000_000]);
        var files = new DirectoryInfo(In("store")).GetFiles("*", SearchOption.AllDirectories);
        Assert.InRange(files.Sum(file => file.Length), 0, 100_000);
    }

    private static Func<double, double> Multisine(int seed, int firstLine, int lastLine)
    {
        var generator = new MathNet.Numerics.Random.MersenneTwister(seed);
        double[] phases = [.. Enumerable.Range(0, lastLine).Select(_ => 2 * Math.PI * generator.NextDouble())];
        var lines = Enumerable.Range(firstLine, lastLine - firstLine + 1).ToArray();
        return t => Math.Sqrt(2.0 / lines.Length) * lines.Sum(k => Math.Cos(2 * Math.PI * k * t / Duration + phases[k - 1]));
    }
}
