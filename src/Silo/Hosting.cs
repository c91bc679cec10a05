using System.Net;
using System.Net.Sockets;
using LOpInf.Grains;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Serialization;
using Orleans.Storage;

namespace LOpInf.Silo;

/// <summary>What embedded silos, silos of a cluster and clients have in common.</summary>
internal static class Hosting
{
    public const string Service = "lopinf";

    public static IGrainStorageSerializer StateSerializer { get; } = new JsonState();

    public static IServiceCollection AddContracts(this IServiceCollection services) =>
        services
            .Configure<ExceptionSerializationOptions>(options => options.SupportedNamespacePrefixes.Add("LOpInf"))
            .AddSerializer(serializer =>
                serializer
                    .AddAssembly(typeof(Plan).Assembly)
                    .AddJsonSerializer(
                        type => type.Assembly == typeof(Plan).Assembly && type.Namespace == typeof(Plan).Namespace,
                        Stored.Json
                    )
            );

    /// <summary>Call it after UseOrleans. The worker then stops before the silo does, and can hand its runs back.</summary>
    public static IServiceCollection AddWorker(
        this IServiceCollection services,
        Store store,
        Resources resources,
        StorageAlarm alarm,
        bool resumes
    ) =>
        services
            .AddContracts()
            .AddMetrics()
            .AddSingleton(store)
            .AddSingleton(resources)
            .AddSingleton(alarm)
            .AddSingleton(new Resumption(resumes))
            .AddSingleton<CircuitBreaker>()
            .AddSingleton<ClusterCalls>()
            .AddSingleton<Executor>()
            .AddSingleton<Meters>()
            .AddHostedService<Worker>();

    public static Worker Worker(this IHost host) => host.Services.GetServices<IHostedService>().OfType<Worker>().Single();

    /// <summary>A silo as users see it named. Several may share a machine.</summary>
    public static string NameOf(string machine, SiloAddress silo) => $"{machine} ({silo.Endpoint})";

    /// <summary>Stops a host that has no one to take leave of.</summary>
    public static async ValueTask StopAtOnce(this IHost host)
    {
        await host.StopAsync(new CancellationToken(canceled: true)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }

    /// <summary>Ports that were free a moment ago.</summary>
    public static int[] FreePorts(IPAddress address, int count)
    {
        TcpListener[] listeners = [.. Enumerable.Range(0, count).Select(_ => new TcpListener(address, 0))];
        Array.ForEach(listeners, listener => listener.Start());
        int[] ports = [.. listeners.Select(listener => ((IPEndPoint)listener.LocalEndpoint).Port)];
        Array.ForEach(listeners, listener => listener.Dispose());
        return ports;
    }

    private sealed class JsonState : IGrainStorageSerializer
    {
        public BinaryData Serialize<T>(T? input) => BinaryData.FromObjectAsJson(input, Stored.Json);

        public T Deserialize<T>(BinaryData input) => input.ToObjectFromJson<T>(Stored.LenientJson)!;
    }
}
