using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace LOpInf.Tests;

[Collection("Processes")]
public class ClusterTests : Sweeping
{
    private const string Trained = "The training";

    [SkippableFact]
    public void A_silo_that_joins_midway_takes_work_and_killing_the_first_changes_no_byte()
    {
        using var cluster = new Cluster(Folder);
        var first = cluster.Silo();
        var client = cluster.Lopinf("sweep", Study, "--out", Out).Hear("done already");
        cluster.Silo().Hear("ended as Ok");
        first.Kill();
        client.Ends(0);
        AssertAsCalm();
    }

    [SkippableFact]
    public void Restarting_Redis_killing_the_client_and_a_handover_change_no_byte()
    {
        using var cluster = new Cluster(Folder);
        var first = cluster.Silo();
        var client = cluster.Lopinf("sweep", Study, "--out", Out).Hear("done already");
        first.Hear(Trained);
        cluster.Redis.Kill();
        cluster.StartRedis();
        Assert.False(client.HasExited);
        client.Kill();

        cluster.Silo();
        first.Terminate().Ends(0);
        cluster.Lopinf("sweep", Study, "--out", Out).Ends(0);
        AssertAsCalm();
        Assert.All(Table(In("out/runs.csv")), run => Assert.Equal("1", run["attempts"]));
    }

    [SkippableFact]
    public void An_unreachable_Redis_gives_a_clear_error_and_loses_nothing()
    {
        using var cluster = new Cluster(Folder);
        var silo = cluster.Silo();
        cluster.Lopinf("sweep", Study, "--detach").Ends(0);
        var client = cluster.Lopinf("sweep", Study, "--out", Out, "--patience", 2).Hear("done already");
        silo.Hear(Trained);
        cluster.Redis.Kill();
        client.Ends(1).Hear("does not answer");
        cluster.Lopinf("sweep", Study, "--out", Out, "--patience", 0).Ends(1).Hear("does not answer");

        cluster.StartRedis();
        cluster.Lopinf("sweep", Study, "--out", Out).Ends(0);
        AssertAsCalm();
        Assert.DoesNotContain(Cluster.Password, cluster.Said);
    }

    [SkippableFact]
    public async Task Only_a_client_with_the_right_certificate_gets_in_and_the_silo_shows_its_health()
    {
        using var cluster = new Cluster(Folder, appendOnly: "no");
        object[] trust = ["--authority", In("ours-ca.crt")],
            ours = [.. cluster.Certificate("ours"), .. trust];
        var silo = cluster.Silo(ours).Hear("has appendonly no");
        object[] sweep = ["sweep", Save("quick.toml", SmallRod + "[fit]\nmethod = 'lopinf'"), "--out", Out, "--patience", 2];
        cluster.Lopinf([.. sweep, .. cluster.Certificate("theirs"), .. trust]).Ends(1).Hear("they refuse this client");
        cluster.Lopinf(sweep).Ends(1).Hear("they refuse this client");
        Assert.DoesNotContain("ended as", silo.Said);
        cluster.Lopinf([.. sweep, .. ours]).Ends(0);

        using var http = new HttpClient
        {
            BaseAddress = new($"http://127.0.0.1:{Regex.Match(silo.Said, @"are on port (\d+)").Groups[1]}"),
        };
        Assert.Equal(("alive", "ready"), (await http.GetStringAsync("healthz"), await http.GetStringAsync("readyz")));
        Assert.Matches("lopinf_run_duration_seconds_count.*training.* 1", await http.GetStringAsync("metrics"));
        Assert.All(silo.Said.Split('\n', StringSplitOptions.RemoveEmptyEntries), line =>
            Assert.NotNull(JsonNode.Parse(line)!["LogLevel"])
        );
    }

    [Fact]
    public void Off_loopback_plain_connections_need_the_operator_to_opt_out()
    {
        var plain = new Silo.ClusterSettings(
            Silo.Redis.Parse("rediss://me:s%40cret@redis.invalid", null),
            "test",
            null,
            null,
            false,
            TimeSpan.Zero
        );
        Assert.Equal(
            ("redis.invalid:6380", "s@cret", false),
            ($"{plain.Redis}", plain.Redis.Options.Password, plain.Redis.IsOnLoopback)
        );
        Assert.Contains(
            "--insecure-no-tls",
            Assert.Throws<InputException>(() => plain.RequireProtection(onLoopback: false, "It")).Message
        );
        (plain with { Insecure = true }).RequireProtection(onLoopback: false, "It");
    }
}
