namespace LOpInf.Tests;

public class ResultFolderTests : Scratch
{
    private readonly string data;

    public ResultFolderTests() =>
        data = Save("decay.csv", Make.RecordOf(Make.Times(800, 0.02), t => [Math.Exp(-0.1 * t) * Math.Cos(10 * t)]));

    private string Out => In("out");

    [Fact]
    public void A_response_keeps_the_files_of_the_fit_however_often_it_runs()
    {
        Fit();
        var fitted = Contents();
        var first = Lopinf("response", Out, "--out", Out);
        Assert.Contains(Path.Combine(Out, "fit-report.html"), first.Errors);
        Assert.Contains(Path.Combine(Out, "fit-summary.json"), first.Errors);
        Assert.Contains("peak_amplitude", Contents()["summary.json"]);

        var second = Lopinf("response", Out, "--out", Out, "--mass", 1);
        Assert.Equal((0, ""), (second.Status, second.Errors));
        var now = Contents();
        Assert.Equal(
            ["backbone.csv", "fit-report.html", "fit-summary.json", "model.npz", "report.html", "response.csv", "summary.json"],
            now.Keys.Order(StringComparer.Ordinal)
        );
        Assert.Contains("a mass of 1 kg", now["summary.json"]);
        Assert.Equal(fitted["report.html"], now["fit-report.html"]);
        Assert.Equal(fitted["summary.json"], now["fit-summary.json"]);
    }

    [Fact]
    public void A_new_fit_keeps_the_response_and_leaves_no_report_of_the_old_model()
    {
        Fit();
        Succeed("response", Out, "--out", Out);
        var before = Contents();
        Assert.Contains("replaces", Fit("--until", 12));

        var now = Contents();
        Assert.Equal(before["report.html"], now["response-report.html"]);
        Assert.Equal(before["summary.json"], now["response-summary.json"]);
        Assert.Contains("\"verdict\"", now["summary.json"]);
        Assert.DoesNotContain(now.Keys, name => name.StartsWith("fit-", StringComparison.Ordinal));
    }

    [Fact]
    public void No_command_loses_what_another_wrote()
    {
        var study = Save("study.toml", "[data]\nfiles = 'decay.csv'\n[fit]\nmethod = 'lopinf'");
        object[][] commands = [["analyze", data], ["response", Out], ["sweep", study]];
        Fit();
        foreach (var command in commands)
        {
            var before = Contents();
            Succeed([.. command, "--out", Out]);
            Assert.Empty(before.Where(file => !Contents().ContainsValue(file.Value)).Select(file => file.Key));
        }

        Fit();
        Assert.Superset(
            new HashSet<string> { "analyze-report.html", "analyze-backbone.csv", "response-report.html", "sweep-report.html" },
            Contents().Keys.ToHashSet()
        );
    }

    [Fact]
    public void A_file_of_the_users_own_under_the_kept_name_is_left_alone()
    {
        Fit();
        var report = Contents()["report.html"];
        Save("out/fit-report.html", "my notes");
        Succeed("analyze", data, "--out", Out);
        Assert.Equal(report, Contents()["fit-2-report.html"]);
        Fit();
        Assert.Equal("my notes", Contents()["fit-report.html"]);
    }

    private string Fit(params object[] more)
    {
        var outcome = Lopinf(["fit", data, "--method", "lopinf", "--out", Out, .. more]);
        Assert.True(outcome.Status == 0, outcome.Errors);
        return outcome.Errors;
    }

    private Dictionary<string, string> Contents() =>
        Directory.GetFiles(Out).ToDictionary(path => Path.GetFileName(path), path => File.ReadAllText(path));
}
