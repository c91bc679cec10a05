using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using LOpInf.Silo;

namespace LOpInf.Tests;

/// <summary>A real Redis on loopback, and the silos and clients that a test starts on it.</summary>
internal sealed class Cluster : IDisposable
{
    public const string Password = "a-secret-of-the-test";

    private readonly List<Running> processes = [];
    private readonly string folder,
        appendOnly;
    private readonly int port = Hosting.FreePorts(IPAddress.Loopback, 1)[0];

    public Cluster(string folder, string appendOnly = "yes")
    {
        Skip.If(!Scratch.Programs("redis-server").Any(), "redis-server is not installed.");
        (this.folder, this.appendOnly) = (folder, appendOnly);
        StartRedis();
    }

    public Running Redis { get; private set; } = null!;

    public string Said => string.Concat(processes.Select(process => process.Said));

    public void StartRedis() =>
        Redis = Keep(
                new Running(
                    "redis-server",
                    [
                        "--bind",
                        "127.0.0.1",
                        "--port",
                        port,
                        "--dir",
                        folder,
                        "--appendonly",
                        appendOnly,
                        "--save",
                        "",
                        "--requirepass",
                        Password,
                    ]
                )
            )
            .Hear("Ready to accept");

    public Running Silo(params object[] more) =>
        Lopinf(["silo", "--store", Path.Combine(folder, "shared"), "--threads", 1, .. more]).Hear("Joined cluster");

    public Running Lopinf(params object[] arguments) =>
        Keep(
            new Running(
                Running.Executable,
                arguments,
                ("LOPINF_CLUSTER", $"127.0.0.1:{port}"),
                ("LOPINF_REDIS_PASSWORD", Password)
            )
        );

    /// <summary>Makes an authority and a certificate from it, and returns the options that name the certificate.</summary>
    public object[] Certificate(string name)
    {
        using ECDsa root = ECDsa.Create(),
            key = ECDsa.Create();
        var request = new CertificateRequest($"CN={name} authority", root, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        var (from, until, stem) = (
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1),
            Path.Combine(folder, name)
        );
        using var authority = request.CreateSelfSigned(from, until);
        using var own = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256).Create(authority, from, until, [1]);
        File.WriteAllText($"{stem}-ca.crt", authority.ExportCertificatePem());
        File.WriteAllText($"{stem}.crt", own.ExportCertificatePem());
        File.WriteAllText($"{stem}.key", key.ExportPkcs8PrivateKeyPem());
        return ["--certificate", $"{stem}.crt", "--key", $"{stem}.key"];
    }

    public void Dispose() => processes.ForEach(process => process.Dispose());

    private Running Keep(Running process)
    {
        processes.Add(process);
        return process;
    }
}
