using System.Net;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace LOpInf.Tests;

/// <summary>No container runs in the tests. They hold the manifests against what the program takes.</summary>
[Collection("Processes")]
public class DeploymentTests : Sweeping
{
    private static readonly string[] SiloRoutes = ["/healthz", "/readyz"];

    [Theory]
    [InlineData("Dockerfile")]
    [InlineData("slurm.sh")]
    [InlineData("local-cluster.sh")]
    public void A_script_names_only_settings_and_options_that_exist(string name)
    {
        var text = File.ReadAllText(Deploy(name));
        Assert.Empty(
            Regex
                .Matches(text, @"LOPINF_[A-Z_]+")
                .Select(match => match.Value)
                .Except([.. VariablesOf("silo"), .. VariablesOf("dashboard")])
        );
        foreach (Match call in Regex.Matches(text, @"lopinf""? (silo|sweep|dashboard)(.*)"))
            Assert.All(Regex.Matches(call.Groups[2].Value, "--[a-z-]+"), option =>
                Assert.Contains(option.Value + " ", Succeed(call.Groups[1].Value, "--help"))
            );
    }

    [Fact]
    public void Each_Compose_service_has_settings_of_its_command_and_the_paths_and_ports_that_they_name()
    {
        var services = Documents("compose.yaml")[0]["services"];
        foreach (var name in new[] { "silo", "dashboard", "client" })
        {
            var settings = ((Dictionary<object, object>)services[name]["environment"]).ToDictionary(
                pair => $"{pair.Key}",
                pair => $"{pair.Value}"
            );
            AssertFits(
                name == "client" ? "sweep" : (string)services[name]["command"][0],
                settings,
                [
                    .. Items((object)services[name]["volumes"])
                        .Select(volume => Regex.Match($"{volume}", ":(/[a-z]+)").Groups[1].Value),
                    .. Items((object)services[name]["secrets"]).Select(secret => $"/run/secrets/{secret}"),
                ]
            );
        }
        Assert.EndsWith($":{services["dashboard"]["environment"]["LOPINF_PORT"]}", (string)services["dashboard"]["ports"][0]);
    }

    [Fact]
    public void Compose_builds_the_image_once_gives_the_client_folders_and_keeps_the_authoritys_key_outside()
    {
        var compose = Documents("compose.yaml")[0];
        var services = ((Dictionary<object, object>)compose["services"]).Values.Cast<Dictionary<object, object>>();
        Assert.Single(services, service => service.ContainsKey("build"));
        string[] mounted = [.. services.SelectMany(service => Items(service["volumes"])).Select(volume => $"{volume}")];
        Assert.DoesNotContain(mounted, volume => volume.Contains("certificates"));
        Assert.Contains(Items((object)compose["services"]["client"]["volumes"]), volume =>
            $"{volume}".EndsWith(":/results", StringComparison.Ordinal)
        );
        Assert.Equal(
            ["certificates/tls.crt", "certificates/tls.key", "certificates/ca.crt"],
            ((Dictionary<object, object>)compose["secrets"]).Values.Select(secret => (string)((dynamic)secret)["file"])
        );
    }

    [Theory]
    [InlineData("Dockerfile")]
    [InlineData("compose.yaml")]
    [InlineData("kubernetes.yaml")]
    [InlineData("kubernetes-sweep.yaml")]
    public void The_image_has_the_programs_version_as_its_tag(string name)
    {
        var matches = Regex.Matches(File.ReadAllText(Deploy(name)), @"(?:image:|-t) (lopinf\S*)");
        var images = matches.Select(match => match.Groups[1].Value);
        Assert.Equal($"lopinf:{typeof(Silo.Redis).Assembly.GetName().Version.ToString(3)}", Assert.Single(images.Distinct()));
    }

    [Fact]
    public void The_Kubernetes_job_is_a_member_that_runs_a_sweep_on_paths_that_it_mounts()
    {
        Dictionary<object, object> common = Documents("kubernetes.yaml").Single(each => each["kind"] == "ConfigMap")["data"];
        var pod = Documents("kubernetes-sweep.yaml").Single()["spec"]["template"];
        Assert.Equal("member", (string)pod["metadata"]["labels"]["lopinf"]);
        Dictionary<object, object> container = pod["spec"]["containers"][0];
        string[] mounts = [.. Items(container["volumeMounts"]).Select(mount => (string)mount["mountPath"])];
        AssertFits("sweep", SettingsOf(container, common), mounts);
        string[] arguments = [.. Items(container["args"]).Cast<string>()];
        Assert.Equal(("sweep", "--out"), (arguments[0], arguments[2]));
        AssertMounted(arguments, mounts);
    }

    [Fact]
    public void Each_Kubernetes_pod_has_settings_of_its_command_and_is_probed_and_reached_on_its_own_ports()
    {
        var documents = Documents("kubernetes.yaml");
        var common = (Dictionary<object, object>)documents.Single(document => document["kind"] == "ConfigMap")["data"];
        string[] open =
        [
            .. Items((object)documents.Single(document => document["kind"] == "NetworkPolicy")["spec"]["ingress"])
                .SelectMany(rule => Items((object)rule["ports"]))
                .Select(port => (string)port["port"]),
        ];
        Assert.Contains($"{common["LOPINF_CLUSTER"]}".Split(':')[^1], open);
        foreach (
            Dictionary<object, object> container in documents
                .Where(document => document["kind"] == "Deployment")
                .Select(document => document["spec"]["template"]["spec"]["containers"][0])
        )
        {
            var settings = SettingsOf(container, common);
            var command = (string)Items(container["args"])[0];
            AssertFits(command, settings, Items(container["volumeMounts"]).Select(mount => (string)mount["mountPath"]));

            string[] ports =
            [
                .. settings
                    .Where(setting => setting.Key.EndsWith("_PORT", StringComparison.Ordinal))
                    .Select(setting => setting.Value),
            ];
            Assert.Equal(ports, Items(container["ports"]).Select(port => (string)port["containerPort"]));
            Assert.Empty(ports.Except(open));
            foreach (
                dynamic probe in container
                    .Where(field => $"{field.Key}".EndsWith("Probe", StringComparison.Ordinal))
                    .Select(field => field.Value)
            )
            {
                Assert.Equal(
                    settings[command == "silo" ? "LOPINF_HEALTH_PORT" : "LOPINF_PORT"],
                    (string)probe["httpGet"]["port"]
                );
                Assert.Equal(settings.ContainsKey("LOPINF_HTTPS_KEY"), (bool)probe["httpGet"].ContainsKey("scheme"));
                Assert.Contains((string)probe["httpGet"]["path"], command == "silo" ? SiloRoutes : SiloRoutes[..1]);
            }
        }
    }

    [SkippableFact]
    public async Task The_local_cluster_runs_a_study_and_shows_it()
    {
        Skip.If(!Programs("redis-server").Any() || !Programs("openssl").Any(), "redis-server or openssl is not installed.");
        var ports = Silo.Hosting.FreePorts(IPAddress.Loopback, 2);
        using var cluster = new Running(
            Deploy("local-cluster.sh"),
            [In("cluster")],
            ("LOPINF", Running.Executable),
            ("REDIS_PORT", $"{ports[0]}"),
            ("LOPINF_PORT", $"{ports[1]}")
        );
        try
        {
            cluster.Hear("The dashboard is at");
            var sweep = Execute("bash", "-c", "source cluster/settings; \"$0\" sweep study.toml --out out", Running.Executable);
            Assert.True(sweep.Status == 0, sweep.Errors);
            AssertAsCalm();
            using var http = new HttpClient { BaseAddress = new($"http://127.0.0.1:{ports[1]}") };
            var overview = System.Text.Json.Nodes.JsonNode.Parse(await http.GetStringAsync("api/overview"))!;
            Assert.Equal(
                ("finished", 2, "alive"),
                (
                    (string)overview["sweeps"]![0]!["state"]!,
                    overview["silos"]!.AsArray().Count,
                    await http.GetStringAsync("healthz")
                )
            );
        }
        finally
        {
            cluster.Terminate().Ends(0);
        }
    }

    private static dynamic[] Items(object list) => [.. (List<object>)list];

    private static string[] VariablesOf(string command) =>
        [.. Regex.Matches(Succeed(command, "--help"), "LOPINF_[A-Z_]+").Select(match => match.Value)];

    private static void AssertFits(string command, Dictionary<string, string> settings, IEnumerable<string> mounts)
    {
        Assert.Empty(settings.Keys.Except(VariablesOf(command)));
        AssertMounted(settings.Values, mounts);
    }

    private static void AssertMounted(IEnumerable<string> values, IEnumerable<string> mounts) =>
        Assert.All(values.Where(value => value.StartsWith('/')), path =>
            Assert.Contains(mounts, mount => $"{path}/".StartsWith($"{mount}/", StringComparison.Ordinal))
        );

    private static Dictionary<string, string> SettingsOf(Dictionary<object, object> container, Dictionary<object, object> common)
    {
        var settings = common.ToDictionary(pair => $"{pair.Key}", pair => $"{pair.Value}");
        foreach (Dictionary<object, object> variable in Items(container["env"]))
            settings[$"{variable["name"]}"] = $"{variable.GetValueOrDefault("value")}";
        return settings;
    }

    private static List<dynamic> Documents(string name)
    {
        var (parser, documents) = (
            new MergingParser(new Parser(new StringReader(File.ReadAllText(Deploy(name))))),
            new List<dynamic>()
        );
        for (parser.Consume<YamlDotNet.Core.Events.StreamStart>(); parser.Accept<YamlDotNet.Core.Events.DocumentStart>(out _);)
            documents.Add(new Deserializer().Deserialize(parser)!);
        return documents;
    }
}
