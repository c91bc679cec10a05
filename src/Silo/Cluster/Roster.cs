using System.Net;
using System.Net.Sockets;
using LOpInf.Grains;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace LOpInf.Silo;

/// <summary>
/// Orleans' membership table, seen from outside a silo. Signs of life are changes in it, so clocks need not agree.
/// </summary>
internal sealed class Roster : IAsyncDisposable
{
    /// <summary>How often each silo renews its row.</summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(2);

    // A silo that misses so many heartbeats counts as dead. If it was only slow, it joins again.
    private static readonly TimeSpan LongestSilence = 4 * Heartbeat;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ConnectTimeout = TimeSpan.FromSeconds(2);

    private readonly ServiceProvider services;
    private readonly IMembershipTable table;

    public Roster(ClusterSettings cluster, IConnectionMultiplexer redis)
    {
        var registrations = new Registrations(new ServiceCollection(), new ConfigurationManager());
        registrations.Configure<ClusterOptions>(cluster.Identify).UseRedisClustering(options => options.Share(redis));
        services = registrations.Services.BuildServiceProvider();
        table = services.GetRequiredService<IMembershipTable>();
    }

    /// <summary>The rows of silos that are not known to be dead. It makes an empty table where there is none.</summary>
    public async Task<MembershipEntry[]> Listed()
    {
        await table.InitializeMembershipTableAsync(tryInitTableVersion: true);
        var members = (await table.ReadAllAsync()).Members;
        return [.. members.Select(member => member.Item1).Where(row => row.Status != SiloStatus.Dead)];
    }

    /// <summary>A silo's own row, if it has one, and the version of the table.</summary>
    public async Task<(MembershipEntry? Row, int Version)> RowOf(SiloAddress silo)
    {
        await table.InitializeMembershipTableAsync(tryInitTableVersion: true);
        var data = await table.ReadRowAsync(silo);
        return (data.TryGet(silo)?.Item1, data.Version.Version);
    }

    /// <summary>Orleans does so too, but pauses for up to a minute after Redis was away.</summary>
    public Task Renew(SiloAddress silo) =>
        table.UpdateIAmAliveAsync(new MembershipEntry { SiloAddress = silo, IAmAliveTime = DateTime.UtcNow });

    /// <summary>Names a silo that gives a heartbeat, or null where all stay silent.</summary>
    public Task<string?> AwaitHeartbeat(MembershipEntry[] listed, CancellationToken stopping) =>
        Watch(listed, LongestSilence, endsWhenEmpty: true, stopping);

    /// <summary>Names a silo that joins within the given time.</summary>
    public Task<string?> AwaitNewcomer(TimeSpan time, CancellationToken stopping) =>
        Watch([], time, endsWhenEmpty: false, stopping);

    /// <summary>Names a silo whose port is open. It is the only quick sign of life of a release without heartbeats.</summary>
    public static async Task<string?> FindListening(MembershipEntry[] listed)
    {
        MembershipEntry[] staying = [.. listed.Where(row => !row.Status.IsTerminating())];
        var listens = await Task.WhenAll(staying.Select(row => Listens(row.SiloAddress.Endpoint)));
        return staying.Where((_, k) => listens[k]).Select(NameOf).FirstOrDefault();
    }

    public async Task DeclareDead(SiloAddress silo)
    {
        // A write fails where another silo has changed the table since it was read.
        while (await table.ReadRowAsync(silo) is var data && data.TryGet(silo) is ({ Status: not SiloStatus.Dead } row, var etag))
        {
            row.Status = SiloStatus.Dead;
            await table.UpdateRowAsync(row, etag, data.Version.Next());
        }
    }

    public ValueTask DisposeAsync() => services.DisposeAsync();

    private static string NameOf(MembershipEntry row) => Hosting.NameOf(row.SiloName, row.SiloAddress);

    private static async Task<bool> Listens(IPEndPoint endpoint)
    {
        using var timeout = new CancellationTokenSource(ConnectTimeout);
        try
        {
            using var client = new TcpClient(endpoint.AddressFamily);
            await client.ConnectAsync(endpoint, timeout.Token);
            return true;
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException)
        {
            return false;
        }
    }

    /// <summary>Names the first silo that appears, or that renews its row.</summary>
    private async Task<string?> Watch(MembershipEntry[] before, TimeSpan time, bool endsWhenEmpty, CancellationToken stopping)
    {
        var heard = before.ToDictionary(row => row.SiloAddress, row => row.IAmAliveTime);
        bool IsAlive(MembershipEntry row) =>
            !row.Status.IsTerminating() && row.IAmAliveTime != heard.GetValueOrDefault(row.SiloAddress);

        for (var started = AwakeTime.Now; AwakeTime.Since(started) < time; await Task.Delay(PollInterval, stopping))
        {
            var listed = await Listed();
            if (Array.Find(listed, IsAlive) is { } alive)
                return NameOf(alive);
            if (listed.Length == 0 && endsWhenEmpty)
                break;
        }
        return null;
    }

    /// <summary>Orleans offers its table only through the builder of a silo.</summary>
    private sealed record Registrations(IServiceCollection Services, IConfiguration Configuration) : ISiloBuilder;
}
