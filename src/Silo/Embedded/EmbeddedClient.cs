using System.Text.Json;
using LOpInf.Grains;
using LOpInf.Mechanics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace LOpInf.Silo;

/// <summary>Where a folder's embedded silo listens on loopback, for as long as its process lives.</summary>
internal sealed record SiloLocation(int Process, int GatewayPort, string Cluster)
{
    // Some file systems keep times to two seconds only.
    private static readonly TimeSpan ClockSlack = TimeSpan.FromSeconds(2);

    public static string PathIn(Store store) => Path.Combine(store.Folder, "silo.json");

    /// <summary>Null where no silo runs.</summary>
    public static SiloLocation? Of(Store store)
    {
        try
        {
            var found = JsonSerializer.Deserialize<SiloLocation>(File.ReadAllBytes(PathIn(store)), Stored.Json)!;
            using var process = System.Diagnostics.Process.GetProcessById(found.Process);

            // A process that began after the file was written has only inherited the number.
            return !process.HasExited && process.StartTime - ClockSlack < File.GetLastWriteTime(PathIn(store)) ? found : null;
        }
        catch (Exception failure) when (failure is IOException or ArgumentException or JsonException or InvalidOperationException)
        {
            return null;
        }
    }
}

/// <summary>A client of the embedded silo of another command.</summary>
internal sealed class EmbeddedClient(IHost host, Store store) : IConnection
{
    // On loopback, a silo that takes longer has ended.
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(5);

    public IGrainFactory Grains { get; } = host.Services.GetRequiredService<IGrainFactory>();

    public Store Store => store;

    public static async Task<EmbeddedClient> Connect(Store store, SiloLocation silo)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleansClient(client => client.UseLocalhostClustering(silo.GatewayPort, Hosting.Service, silo.Cluster)
            .Configure<Orleans.Configuration.ClientMessagingOptions>(options => options.ResponseTimeout = ResponseTimeout)
            .UseConnectionRetryFilter((_, _) => Task.FromResult(false)));
        builder.Services.AddContracts().AddSingleton<IHostLifetime, SignalFreeLifetime>();
        var host = builder.Build();
        var client = new EmbeddedClient(host, store);
        try
        {
            await client.Tell(() => host.StartAsync());
            return client;
        }
        catch (RunException)
        {
            host.Dispose();
            throw;
        }
    }

    public async Task<T> Ask<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (Exception failure) when (failure is not InputException)
        {
            throw new RunException("The sweep does not answer. It may just have ended.", failure);
        }
    }

    public ValueTask DisposeAsync() => host.StopAtOnce();
}
