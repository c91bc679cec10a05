using System.Text.Json;
using LOpInf.Grains;

namespace LOpInf.Tests;

/// <summary>Stores outlive the program, so the same study must always give the same bytes.</summary>
public class PlannerTests : Scratch
{
    [Fact]
    public void The_study_of_version_1_is_planned_to_the_stored_bytes()
    {
        UnpackSweep(1);
        var reader = new StudyReader(In("old"), _ => { });
        var study = reader.Read(In("old/study.toml"));
        var fresh = Store.Open(In("new"));
        var name = fresh.Add(Planner.Plan(study, reader, fresh));

        Assert.Equal([name], Store.Open(In("old/out/store")).PlansOf(study.Name));

        // Each store has a marker of its own.
        Assert.All(Directory.GetFiles(In("new"), "*", SearchOption.AllDirectories).Except([In("new/store.json")]), path =>
            Assert.Equal(File.ReadAllBytes(In($"old/out/store/{Path.GetRelativePath(In("new"), path)}")), File.ReadAllBytes(path))
        );
    }

    [Fact]
    public void Every_option_in_every_spelling_gives_the_run_ids_of_version_0_1()
    {
        const string text = """
            [data]
            system = "rod"

            [fit]
            method = "lopinf-spml"
            rank = 3
            conservative = true
            validate-from = 7.5
            seed = 2
            threads = 1
            epochs = 1e2
            batch_size = 50
            learning_rate = 1e-2
            degree = 3
            learn_mass = true
            from = 0.5
            until = 8
            time = "auto"
            var = "q"
            records = 1
            channels = [1, "2-5, q9"]
            samples = "Rows"
            quantity = "displacement"
            band = "0, 40"

            [fit.grid]
            hidden = [[8, 4], "6,3", 5, "auto"]
            """;
        var reader = new StudyReader(Folder, _ => { });
        var plan = Planner.Check(reader.Parse("study.toml", text), reader, new UnstoredObjects());
        Assert.Equal(
            [
                "29e130aaed1db2c996742784cbdf3578",
                "50ce3d93e196a42b60fe03e6bfa1040e",
                "026c3355da089664dfa0424b55fe130a",
                "00ceb2d62d7904e1786188aa22adc435",
                "8b4be22e9de3c84fb22e9cb68f96cff4",
            ],
            plan.Runs.Select(run => run.Id)
        );
    }

    [Fact]
    public void A_training_is_told_how_its_files_were_cut_unless_an_older_plan_has_it_without()
    {
        Save("a.csv", Shaker.Motion([1, 0, 0, 0], level: 0));
        var reader = new StudyReader(Folder, _ => { });
        var study = reader.Parse("study.toml", "[data]\nfiles = 'a.csv'\n[fit]\nuntil = 10");
        var store = Store.Open(In("store"));
        var plan = Planner.Plan(study, reader, store);
        var job = Assert.IsType<TrainingJob>(plan.Runs.Single().Job);
        Assert.Equal(UserCuts.Until, job.Options.Cuts);

        var older = Run.Of(job with { Options = job.Options with { Cuts = UserCuts.None } }, 0);
        store.Add(plan with { Runs = [older], TellsCuts = false });
        Assert.Equal(older.Id, Planner.Plan(study, reader, store).Runs.Single().Id);
    }

    [Fact]
    public void The_state_of_a_run_keeps_its_stored_names()
    {
        const string stored = """{"outcome":{"status":"failed","may_pass":true},"setbacks":2,"format_version":1}""";
        var state = JsonSerializer.Deserialize<RunState>(stored, Stored.Json)!;
        Assert.True(state.Outcome!.IsRetryable);
        Assert.Equal(2, state.FailedAttempts);
        Assert.Equal(stored, JsonSerializer.Serialize(state, Stored.Json));
        Assert.Contains("\"may_pass\":true", JsonSerializer.Serialize(state.Summary(), Stored.Json));
    }
}
