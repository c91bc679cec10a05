using System.Net;
using System.Net.Sockets;

namespace LOpInf.Tests;

public class ScriptDrills : Drill
{
    // All are in POSIX, and so on macOS, which lacks nproc and realpath -m.
    private static readonly string[] PortableTools = "cat dirname getconf grep mkdir mv rm sed sleep tail".Split(' ');

    [SkippableFact]
    public void The_local_cluster_needs_only_POSIX_tools_and_OpenSSL_1_1_1_and_takes_any_folder_name()
    {
        var openssl = Environment.GetEnvironmentVariable("LOPINF_OLD_OPENSSL");
        Skip.If(string.IsNullOrEmpty(openssl), "LOPINF_OLD_OPENSSL does not name the program of OpenSSL 1.1.1.");
        Assert.StartsWith("OpenSSL 1.1.1", Execute(openssl, "version").Output);
        var ports = Silo.Hosting.FreePorts(IPAddress.Loopback, 2);
        using var cluster = LocalCluster("it's $here", ports[0], ports[1], openssl);
        try
        {
            cluster.Hear("The dashboard is at");
            const string script = """. "./$1/settings"; "$0" sweep "$2" --out out""";
            var sweep = Execute("sh", "-c", script, Running.Executable, "it's $here", QuickStudy);
            Assert.True(sweep.Status == 0, sweep.Errors);
        }
        finally
        {
            cluster.Terminate().Ends(0);
        }
    }

    [SkippableTheory]
    [InlineData(true, "choose another with REDIS_PORT")]
    [InlineData(false, "choose another with LOPINF_PORT")]
    public void The_local_cluster_says_which_port_is_taken(bool isOfRedis, string remedy)
    {
        using var squatter = new TcpListener(IPAddress.Loopback, 0);
        squatter.Start();
        var (taken, free) = (((IPEndPoint)squatter.LocalEndpoint).Port, Silo.Hosting.FreePorts(IPAddress.Loopback, 1)[0]);
        using var cluster = LocalCluster("cluster", isOfRedis ? taken : free, isOfRedis ? free : taken);
        cluster.Ends(1).Hear(remedy);
    }

    [SkippableFact]
    public void An_OpenSSL_that_fails_is_heard_and_leaves_nothing_that_a_second_try_would_take_for_whole()
    {
        Skip.If(!Programs("openssl").Any(), "openssl is not installed.");
        var failing = Save(
            "openssl",
            $"""
            #!/bin/sh
            if [ "$1" = x509 ]; then echo 'unknown option'; exit 1; fi
            exec {Programs("openssl").First()} "$@"
            """
        );
        Execute("chmod", "+x", failing);
        using (var first = new Running(Deploy("certificates.sh"), [In("certificates")], ("PATH", Tools(failing))))
            first.Ends(1).Hear("unknown option").Hear("openssl x509 failed");

        Assert.Equal(0, Execute(Deploy("certificates.sh"), "certificates", "rig.example.org").Status);
        string[] verify = ["verify", "-CAfile", "certificates/ca.crt", "-verify_hostname", "rig.example.org"];
        Assert.Equal(0, Execute("openssl", [.. verify, "certificates/tls.crt"]).Status);
    }

    private Running LocalCluster(string folder, int redisPort, int dashboardPort, string? openssl = null)
    {
        Skip.If(!Programs("redis-server").Any() || !Programs("openssl").Any(), "redis-server or openssl is not installed.");
        return new Running(
            Deploy("local-cluster.sh"),
            [In(folder), 1],
            ("PATH", Tools(openssl ?? Programs("openssl").First())),
            ("LOPINF", Running.Executable),
            ("REDIS_PORT", $"{redisPort}"),
            ("LOPINF_PORT", $"{dashboardPort}")
        );
    }

    /// <summary>A folder to serve as the whole search path.</summary>
    private string Tools(string openssl)
    {
        var folder = Directory.CreateDirectory(In("tools")).FullName;
        foreach (var path in PortableTools.Append("redis-server").SelectMany(name => Programs(name).Take(1)).Append(openssl))
            File.CreateSymbolicLink(Path.Combine(folder, Path.GetFileName(path)), path);
        return folder;
    }
}
