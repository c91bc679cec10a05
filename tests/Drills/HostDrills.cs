namespace LOpInf.Tests;

public class HostDrills : Drill
{
    [SkippableFact]
    public void On_five_hosts_with_mutual_TLS_a_silo_that_is_cut_off_and_let_back_changes_no_byte()
    {
        Skip.If(!Programs("redis-server").Any() || !Programs("openssl").Any(), "redis-server or openssl is not installed.");
        using var hosts = new Hosts();
        Assert.Equal(0, Execute(Deploy("certificates.sh"), "certificates").Status);
        var (certificate, key, authority) = (In("certificates/tls.crt"), In("certificates/tls.key"), In("certificates/ca.crt"));

        var redis = hosts.Add("redis");
        object[] tls = ["--tls-cert-file", certificate, "--tls-key-file", key, "--tls-ca-cert-file", authority];
        object[] storing = ["--dir", Folder, "--appendonly", "yes", "--requirepass", Cluster.Password];
        hosts
            .Start(redis, ["redis-server", "--bind", redis.Address, "--port", 0, "--tls-port", 6380, .. tls, .. storing])
            .Hear("Ready to accept");

        Running Lopinf(Hosts.Host host, params object[] arguments) =>
            hosts.Start(
                host,
                [Running.Executable, .. arguments],
                ("LOPINF_CLUSTER", $"rediss://{redis.Address}:6380"),
                ("LOPINF_REDIS_PASSWORD", Cluster.Password),
                ("LOPINF_STORE", In("shared")),
                ("LOPINF_CERTIFICATE", certificate),
                ("LOPINF_KEY", key),
                ("LOPINF_AUTHORITY", authority)
            );

        // All three start at once, as under a scheduler.
        Hosts.Host[] nodes = [hosts.Add("node1"), hosts.Add("node2"), hosts.Add("node3")];
        var desk = hosts.Add("desk");
        Running[] silos = [.. nodes.Select(node => Lopinf(node, "silo", "--address", "auto", "--threads", 1))];
        Array.ForEach(silos, silo => silo.Hear(Cluster.Joined));

        var client = Lopinf(desk, "sweep", Study, "--out", Out).Hear("done already");
        silos[2].Hear("ended as Ok");
        hosts.Cut(nodes[2]);
        Assert.False(File.Exists(In("out/results.csv")));

        // The other two go on without it, which they can do only once they have declared it dead.
        object[] secured = ["--tls", "--cacert", authority, "--cert", certificate, "--key", key];
        object[] members = ["redis-cli", "-h", redis.Address, "-p", 6380, .. secured];
        string Members() =>
            hosts.Start(redis, [.. members, "hvals", "lopinf/members/lopinf"], ("REDISCLI_AUTH", Cluster.Password)).Ends(0).Said;
        Running.Until(() => Members().Contains(Cluster.DeadRow), () => hosts.Said, TimeSpan.FromSeconds(1));
        hosts.Reconnect(nodes[2]);
        silos[2].Hear("has declared this silo dead").Hear(Cluster.Joined, times: 2);
        client.Ends(0);
        AssertAsCalm();
        Assert.All(silos[..2], silo => Assert.Equal(1, silo.Count(Cluster.Joined)));

        // It is a full member again: alone, it does another study.
        Array.ForEach(silos[..2], silo => silo.Terminate().Ends(0));
        Lopinf(desk, "sweep", QuickStudy, "--out", In("after")).Ends(0);
        Assert.Contains(Table(In("after/runs.csv")), run => run["kind"] == "training" && run["silo"].Contains("node3"));
    }
}
