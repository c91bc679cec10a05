using System.Text.Json.Nodes;
using LOpInf.Formats;

namespace LOpInf.Tests;

public class SweepTests : Sweeping
{
    private const string Linear = "[fit]\nmethod = 'lopinf'\nconservative = true\n";

    [Fact]
    public void A_study_on_files_gives_the_models_of_fit_and_the_errors_of_predict()
    {
        foreach (var name in new[] { "a", "=b" })
            Save(
                $"{name}.csv",
                Make.RecordOf(Make.Times(400, 0.05), t => [name.Length * Math.Exp(-0.05 * name.Length * t) * Math.Cos(2 * t)])
            );
        Sweep("[data]\nfiles = 'a.csv'\n[fit]\nmethod = 'lopinf'\nuntil = 10\n[evaluate]\nfiles = ['*.csv']");
        var rows = Table(In("out/results.csv"));
        Assert.Equal(["'=b.csv", "a.csv"], rows.Select(row => row["files"]));

        Succeed("fit", In("a.csv"), "--method", "lopinf", "--until", 10, "--out", In("fit"));
        Assert.Equal(File.ReadAllBytes(In("fit/model.npz")), File.ReadAllBytes(Path.Combine(Out, rows[0]["model"])));
        Succeed("predict", In("fit"), "--start", In("=b.csv"), "--duration", 19.95, "--out", In("p.npy"));
        Assert.Equal(
            Make.RelativeError(ReadRecord(In("=b.csv")).Values, ReadRecord(In("p.npy")).Values),
            double.Parse(rows[0]["error"]),
            1e-9
        );
    }

    [Fact]
    public void A_study_with_inputs_learns_them_and_tries_forced_and_free_cases()
    {
        Save("train.csv", RecordInputs.AsColumns(Shaker.Motion([0, 0, 0, 0])));
        Save("forced.csv", RecordInputs.AsColumns(Shaker.Motion([0.1, 0, 0, 0.2], level: -0.5)));
        Save("free.csv", Shaker.Motion([0.1, 0.1, 0, 0], level: 0));
        Sweep("[data]\nfiles = 'train.csv'\n[fit]\nmethod = 'lopinf'\ninputs = 'F'\n[evaluate]\nfiles = ['f*.csv']");
        var errors = Table(In("out/results.csv")).Select(row => double.Parse(row["error"])).ToArray();
        Assert.Equal(2, errors.Length);
        Assert.All(errors, error => Assert.InRange(error, 0, 1e-3));
    }

    [Fact]
    public void A_channels_unit_gives_its_quantity_and_a_case_measures_what_the_model_does()
    {
        var decay = Make.RecordOf(Make.Times(300, 0.05), t => [Math.Exp(-0.1 * t) * Math.Cos(2 * t)]);
        Save("train.csv", new Record("", [new("a", "m/s^2")], decay.Times, decay.Values));
        Save("bare.csv", new Record("", [new("a", "")], decay.Times, 0.5 * decay.Values));
        Sweep("[data]\nfiles = 'train.csv'\n[evaluate]\nfiles = ['bare.csv']");
        var row = Table(In("out/results.csv")).Single();
        Assert.Equal(Quantity.Acceleration, ModelFile.Read(Path.Combine(Out, row["model"])).Channels.Single().Quantity);
        Assert.InRange(double.Parse(row["error"]), 0, 1e-2);
    }

    [Fact]
    public void The_Galerkin_model_of_full_rank_retraces_every_case()
    {
        Sweep(
            SmallRod.Replace("0.002", "0.0001")
                + "[fit]\nmethod = 'intrusive'\nrank = 8\n[evaluate]\nduration = 0.2\nscore_from = 0.1\n[evaluate.grid]\nnu2 = [0, 0.1]"
        );
        Assert.All(Table(In("out/results.csv")), row => Assert.InRange(double.Parse(row["error"]), 1e-12, 1e-3));
    }

    [Fact]
    public void Extending_the_grids_runs_only_what_is_new_and_gives_what_a_fresh_sweep_does()
    {
        static string Grids(string ranks, string starts) =>
            $"{SmallRod}{Linear}[fit.grid]\nrank = [{ranks}]\n[evaluate.grid]\nnu1 = [{starts}]\nnu2 = [0, 0.1]";
        Assert.Contains("4 runs, of which 0 are done", Sweep(Grids("2", "0.1, 0.3")));

        // New are a training, the old cases for that model, and the new cases with their simulation for both.
        Assert.Contains("9 runs, of which 4 are done", Sweep(Grids("3, 2", "0.1, 0.2, 0.3")));
        Assert.Contains("9 runs, of which 9 are done", Sweep(Grids("3, 2", "0.1, 0.2, 0.3")));
        Succeed("sweep", Study, "--out", In("fresh"), "--threads", 1);
        Assert.Equal(File.ReadAllText(In("fresh/results.csv")), File.ReadAllText(In("out/results.csv")));
    }

    [Fact]
    public void Failures_are_recorded_with_their_reasons_and_stop_nothing_else()
    {
        Assert.Contains(
            "Some rows have no result",
            Sweep($"{SmallRod}{Linear}[fit.grid]\nrank = [20, 2]\n[evaluate.grid]\nscale = [0.5, 1e200]")
        );
        var rows = Table(In("out/results.csv"));
        Assert.Equal(["failed", "failed", "ok", "diverged"], rows.Select(row => row["status"]));
        Assert.Contains("cannot support rank 20", rows[0]["reason"]);
        Assert.Contains("does not converge at t =", rows[3]["reason"]);
        Assert.Equal(2, (int)JsonNode.Parse(File.ReadAllText(In("out/results.json")))!["best"]!["axes"]!["rank"]!);
    }

    private string Sweep(string study)
    {
        var outcome = Lopinf("sweep", Save("study.toml", study), "--out", Out);
        Assert.True(outcome.Status == 0, outcome.Errors);
        return outcome.Errors;
    }
}
