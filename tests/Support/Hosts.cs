namespace LOpInf.Tests;

/// <summary>
/// Hosts on one switch. Each is a network namespace with a name of its own, held by a process of the test. The switch has a
/// namespace too, so nothing leads from them to this machine's network.
/// </summary>
internal sealed class Hosts : IDisposable
{
    private const string Idle = "echo up; exec sleep 3600";

    private readonly List<Running> processes = [];
    private readonly Running hub;

    public Hosts()
    {
        Skip.If(
            !Scratch.Programs("ip").Any()
                || !Scratch.Programs("nsenter").Any()
                || !Running.Succeeds("unshare", "-rn", "ip", "link", "add", "type", "veth"),
            "Network namespaces cannot be made here, or iproute2 is not installed."
        );
        hub = Keep(new Running("unshare", ["-rn", "sh", "-ec", $"ip link add switch up type bridge; {Idle}"])).Hear("up");
    }

    public string Said => string.Concat(processes.Select(process => process.Said));

    public Host Add(string name)
    {
        var holder = Keep(new Running("nsenter", [.. Entering(hub), "unshare", "-nu", "sh", "-ec", $"hostname {name}; {Idle}"]));
        holder.Hear("up");

        // The range is reserved for documentation, and so is no real network's.
        var host = new Host(name, $"192.0.2.{processes.Count}", holder);
        Run(hub, $"ip link add {name} up master switch type veth peer name eth0 netns {holder.Id}");
        Run(holder, $"ip link set lo up; ip address add {host.Address}/24 dev eth0; ip link set eth0 up");
        return host;
    }

    public Running Start(Host host, object[] command, params (string Name, string Value)[] environment) =>
        Keep(new Running("nsenter", [.. Entering(host.Holder), "-u", .. command], environment));

    /// <summary>Its link stays up, and all packets are lost without a word.</summary>
    public void Cut(Host host) => Run(hub, $"ip link set {host.Name} nomaster");

    public void Reconnect(Host host) => Run(hub, $"ip link set {host.Name} master switch");

    public void Dispose() => processes.ForEach(process => process.Dispose());

    private static object[] Entering(Running holder) => ["-t", holder.Id, "-U", "-n", "--preserve-credentials"];

    private static void Run(Running holder, string script)
    {
        using var shell = new Running("nsenter", [.. Entering(holder), "sh", "-ec", script]);
        shell.Ends(0);
    }

    private Running Keep(Running process)
    {
        processes.Add(process);
        return process;
    }

    internal sealed record Host(string Name, string Address, Running Holder);
}
