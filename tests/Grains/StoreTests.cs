using System.Text;
using System.Text.Json.Nodes;
using LOpInf.Grains;

namespace LOpInf.Tests;

public class StoreTests : Sweeping
{
    private static readonly byte[] Content = [1, 2, 3];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_stored_sweep_of_each_format_version_resumes_with_nothing_to_do(int version)
    {
        UnpackSweep(version);
        Assert.Equal(version, StoreMarker.Read(In("old/out/store")).FormatVersion);
        Assert.Matches(@"(\d+) runs, of which \1 are done", SweepOld().Errors);
        var (then, now) = (Table(In("old/results.csv")), Table(In("old/out/results.csv")));
        Assert.Equal(then.Length, now.Length);
        Assert.All(then.Zip(now), rows => Assert.All(rows.First.Except(rows.Second), cell => Assert.Equal("outdated", cell.Key)));
        Assert.NotNull(Store.Find(In("old/out/store")).Id);
    }

    [Fact]
    public void Old_results_and_new_ones_that_build_on_them_are_outdated_until_they_are_rerun()
    {
        UnpackSweep(1);
        var study = File.ReadAllText(In("old/study.toml"));

        // A new case for the old models, and new data that owes nothing to them.
        Save("old/study.toml", study.Replace("0.05, 0.1", "0.05, 0.1, 0.08") + "\n[data.grid]\nscale = [8, 4]");
        var mixed = SweepOld();
        Assert.Contains("6 of those are from an older", mixed.Errors);
        Assert.Matches("6 of 12 rows are outdated.*--rerun-outdated", mixed.Errors);
        Assert.All(Table(In("old/out/results.csv")), row => Assert.Equal(row["scale"] == "8", bool.Parse(row["outdated"])));
        Assert.Equal(6, (int)JsonNode.Parse(File.ReadAllText(In("old/out/results.json")))["outdated_rows"]);

        var current = Table(In("old/out/runs.csv")).Count(run => run["outdated"] == "false");
        var rerun = SweepOld("--rerun-outdated");
        Assert.Contains($"of which {current} are done already.", rerun.Errors);
        Assert.DoesNotContain("outdated", rerun.Errors);
        Succeed("sweep", In("old/study.toml"), "--out", Out);
        Assert.Equal(File.ReadAllText(In("out/results.csv")), File.ReadAllText(In("old/out/results.csv")));
    }

    [Fact]
    public void A_plan_with_an_option_of_a_later_version_is_refused_and_does_not_stop_the_study()
    {
        Succeed("sweep", QuickStudy, "--out", Out);
        var store = Store.Find(In("out/store"));
        var ledger = Directory.GetFiles(In("out/store/studies"), "*", SearchOption.AllDirectories).Single();
        var text = store.Read(Path.GetFileName(ledger), stream => new StreamReader(stream).ReadToEnd());
        var bytes = Encoding.UTF8.GetBytes(text.Replace("\"options\":{", "\"options\":{\"telepathy\":true,"));
        var later = store.Put(stream => stream.Write(bytes));
        var refusal = Assert.Throws<InputException>(() => store.Read<Plan>(later));
        Assert.Matches("does not know telepathy.*Update lopinf", refusal.Message);

        File.WriteAllText(Path.Combine(Path.GetDirectoryName(ledger), later), "");
        Succeed("sweep", QuickStudy, "--out", Out);
    }

    [Fact]
    public void A_store_of_a_later_format_is_refused_unchanged_whatever_else_its_marker_holds()
    {
        const string marker = """{"format_version":3,"shards":4}""";
        Directory.CreateDirectory(In("out/store"));
        Save("out/store/store.json", marker);
        Assert.Contains("Update lopinf", Lopinf("sweep", QuickStudy, "--out", Out).Errors);
        Assert.Equal(marker, File.ReadAllText(In("out/store/store.json")));
    }

    [Fact]
    public void A_sweep_whose_objects_are_all_purged_runs_again_to_the_same_bytes()
    {
        Succeed("sweep", QuickStudy, "--out", Out);
        var before = File.ReadAllText(In("out/results.csv"));
        Directory.Delete(In("out/store/objects"), recursive: true);
        Assert.Contains("of which 0 are done", Lopinf("sweep", QuickStudy, "--out", Out).Errors);
        Assert.Equal(before, File.ReadAllText(In("out/results.csv")));
    }

    [Fact]
    public void Putting_an_object_again_leaves_a_sound_file_alone_and_mends_a_damaged_one()
    {
        var store = Store.Open(Folder);
        var name = store.Put(stream => stream.Write(Content));
        var path = Directory.GetFiles(In("objects"), "*", SearchOption.AllDirectories).Single();
        var longAgo = new DateTime(2001, 1, 1);
        File.SetLastWriteTime(path, longAgo);
        store.Put(stream => stream.Write(Content));
        Assert.Equal(longAgo, File.GetLastWriteTime(path));

        File.WriteAllText(path, "damaged");
        Assert.Contains("is damaged", Assert.Throws<IOException>(() => store.OpenRead(name)).Message);
        store.Put(stream => stream.Write(Content));
        Assert.Equal(Content, File.ReadAllBytes(Directory.GetFiles(In("objects"), "*", SearchOption.AllDirectories).Single()));
    }

    [Fact]
    public void A_store_that_is_gone_is_not_made_again_by_a_write_nor_taken_to_have_lost_its_objects()
    {
        var store = Store.Open(In("mounted"));
        var name = store.Put(Content);
        Directory.Move(In("mounted"), In("elsewhere"));
        Assert.Contains("no longer there", Assert.Throws<RunException>(() => store.Put(Content)).Message);
        Assert.Throws<RunException>(() => store.HasLost(name));
        Assert.False(Directory.Exists(In("mounted")));
        Assert.Equal(store.Id, Store.Open(In("elsewhere")).Id);
    }

    private Outcome SweepOld(params object[] more)
    {
        var outcome = Lopinf(["sweep", In("old/study.toml"), "--out", In("old/out"), .. more]);
        Assert.True(outcome.Status == 0, outcome.Errors);
        return outcome;
    }
}
