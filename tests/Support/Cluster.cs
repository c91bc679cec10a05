using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using LOpInf.Silo;

namespace LOpInf.Tests;

/// <summary>A real Redis on loopback, and the silos and clients that a test starts on it.</summary>
internal sealed class Cluster : IDisposable
{
    public const string Password = "a-secret-of-the-test";
    public const string Joined = "Joined cluster";

    public static readonly string DeadRow = $"\"Status\":{(int)SiloStatus.Dead},";

    private static readonly HttpClient Http = new();

    private readonly List<Running> processes = [];
    private readonly string folder,
        appendOnly;
    private readonly object[] tls;
    private readonly int port = Hosting.FreePorts(IPAddress.Loopback, 1)[0];

    /// <param name="tls">Redis's options for its certificates. With them it speaks TLS only.</param>
    public Cluster(string folder, string appendOnly = "yes", object[]? tls = null)
    {
        Skip.If(!Scratch.Programs("redis-server").Any(), "redis-server is not installed.");
        (this.folder, this.appendOnly, this.tls) = (folder, appendOnly, tls ?? []);
        StartRedis();
    }

    public Running Redis { get; private set; } = null!;

    public string Shared => Path.Combine(folder, "shared");

    public string Address => $"127.0.0.1:{port}";

    public string Said => string.Concat(processes.Select(process => process.Said));

    /// <summary>The status and the text that a silo answers on its health port.</summary>
    public static (int Status, string Text) Ask(Running silo, string route)
    {
        var healthPort = Regex.Match(silo.Said, @"are on port (\d+)").Groups[1];
        using var response = Http.Send(new(HttpMethod.Get, $"http://127.0.0.1:{healthPort}/{route}"));
        return ((int)response.StatusCode, new StreamReader(response.Content.ReadAsStream()).ReadToEnd());
    }

    public void StartRedis()
    {
        object[] listening = tls is [] ? ["--port", port] : ["--port", 0, "--tls-port", port, .. tls];
        object[] storing = ["--dir", folder, "--appendonly", appendOnly, "--save", ""];
        Redis = Keep(new Running("redis-server", ["--bind", "127.0.0.1", .. listening, .. storing, "--requirepass", Password]));
        Redis.Hear("Ready to accept");
    }

    /// <summary>How many rows of the membership table say that their silo is dead.</summary>
    public int DeadSilos()
    {
        using var redis = StackExchange.Redis.ConnectionMultiplexer.Connect($"{Address},password={Password}");
        return redis.GetDatabase().HashValues("lopinf/members/lopinf").Count(row => $"{row}".Contains(DeadRow));
    }

    public Running Silo(params object[] more) => StartSilo([Running.Executable], more).Hear(Joined);

    /// <param name="program">A command line that ends with the program.</param>
    public Running StartSilo(object[] program, params object[] more) =>
        Start([.. program, "silo", "--threads", 1, .. more.Contains("--store") ? more : ["--store", Shared, .. more]]);

    public Running Lopinf(params object[] arguments) => Start([Running.Executable, .. arguments]);

    public Running Start(object[] command) =>
        Keep(
            new Running(
                $"{command[0]}",
                command[1..],
                ("LOPINF_CLUSTER", tls is [] ? Address : $"rediss://{Address}"),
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
