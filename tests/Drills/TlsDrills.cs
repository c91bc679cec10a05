using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace LOpInf.Tests;

public class TlsDrills : Drill
{
    [SkippableFact]
    public void Only_a_client_with_the_right_certificate_gets_in_and_the_silo_shows_its_health()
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

        Assert.Equal(((200, "alive"), (200, "ready")), (Cluster.Ask(silo, "healthz"), Cluster.Ask(silo, "readyz")));
        var (status, metrics) = Cluster.Ask(silo, "metrics");
        Assert.Equal(200, status);
        Assert.Matches("lopinf_run_duration_seconds_count.*training.* 1", metrics);
        Assert.All(silo.Said.Split('\n', StringSplitOptions.RemoveEmptyEntries), line =>
            Assert.NotNull(JsonNode.Parse(line)!["LogLevel"])
        );
    }

    [SkippableFact]
    public async Task Redis_over_TLS_takes_only_the_clusters_certificates_and_the_dashboard_serves_HTTPS()
    {
        Skip.If(!Programs("openssl").Any(), "openssl is not installed.");
        foreach (var folder in new[] { "ours", "theirs" })
            Assert.Equal(0, Execute(Deploy("certificates.sh"), folder).Status);
        object[] Trusting(string own, string authority) =>
            ["--certificate", In($"{own}/tls.crt"), "--key", In($"{own}/tls.key"), "--authority", In($"{authority}/ca.crt")];

        object[] tls = ["--tls-cert-file", In("ours/tls.crt"), "--tls-key-file", In("ours/tls.key")];
        using var cluster = new Cluster(Folder, tls: [.. tls, "--tls-ca-cert-file", In("ours/ca.crt")]);
        var ours = Trusting("ours", "ours");
        cluster.Silo(ours);
        object[] sweep = ["sweep", QuickStudy, "--out", Out];
        cluster.Lopinf([.. sweep, .. ours]).Ends(0);

        object[] impatient = [.. sweep, "--patience", 1];
        foreach (var strange in new[] { Trusting("theirs", "ours"), Trusting("ours", "theirs") })
            cluster.Lopinf([.. impatient, .. strange]).Ends(1).Hear("Redis at").Hear("certificates from --authority");
        cluster.Lopinf([.. impatient, .. ours, "--cluster", cluster.Address]).Ends(1).Hear("needs rediss:// for TLS");

        object[] https = ["--https-certificate", In("ours/tls.crt"), "--https-key", In("ours/tls.key")];
        var dashboard = cluster.Lopinf(["dashboard", "--port", 0, .. https, .. ours]).Hear("until Ctrl-C");
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        trust.CustomTrustStore.ImportFromPemFile(In("ours/ca.crt"));
        using var http = new HttpClient(new SocketsHttpHandler { SslOptions = { CertificateChainPolicy = trust } });
        var address = Regex.Match(dashboard.Said, @"https://127\.0\.0\.1:\d+/").Value;
        Assert.Contains("\"finished\"", await http.GetStringAsync($"{address}api/overview"));
        await Assert.ThrowsAsync<HttpRequestException>(() => http.GetStringAsync(address.Replace("https", "http")));
    }
}
