using System.Net;
using LOpInf.Formats;
using LOpInf.Grains;
using LOpInf.Mechanics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Runtime.Hosting;

namespace LOpInf.Silo;

/// <summary>A silo in this process, on loopback, with all that it stores in one folder.</summary>
internal sealed class EmbeddedSilo : IConnection
{
    // Another program may take a port between its choice and its use.
    private const int MaxStartAttempts = 3;

    private const string Resume = "Nothing is lost: run the same command again to resume.";

    // No call within one process gets lost, and one that was under way when the machine fell asleep must not time out.
    private static readonly TimeSpan CallTimeout = TimeSpan.FromDays(20);

    // The same for finding a grain, for which Orleans allows no more.
    private static readonly TimeSpan PlacementTimeout = TimeSpan.FromDays(1);

    private readonly FileStream ownership;
    private readonly StorageAlarm alarm = new();
    private readonly SqliteStorage storage;
    private IHost? host;

    /// <summary>Takes the folder for this process. The system gives it back when the process ends, in whatever way.</summary>
    private EmbeddedSilo(string folder)
    {
        var inner = StoreIn(folder);
        try
        {
            Directory.CreateDirectory(inner);
            ownership = new FileStream(Path.Combine(inner, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(Path.Combine(inner, "lock")))
        {
            throw new InputException($"{folder}: another sweep is running in this folder. Wait for it, or choose another --out.");
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RunException($"{inner}: it could not be written ({failure.Message}). Free some space, or write elsewhere.");
        }
        try
        {
            Store = Store.Open(inner);
        }
        catch
        {
            ownership.Dispose();
            throw;
        }
        AtomicFiles.Tidy(inner);
        storage = new SqliteStorage(StateIn(Store), alarm);
    }

    public IGrainFactory Grains => host!.Services.GetRequiredService<IGrainFactory>();

    public Store Store { get; }

    public static string StoreIn(string folder) => Path.Combine(folder, "store");

    public static string StateIn(Store store) => Path.Combine(store.Folder, "state.db");

    public static async Task<EmbeddedSilo> Start(string folder, Resources resources)
    {
        var silo = new EmbeddedSilo(folder);
        SiloLocation? location = null;
        for (var attempt = 1; silo.host is null; attempt++)
        {
            var ports = Hosting.FreePorts(IPAddress.Loopback, 2);
            location = new(Environment.ProcessId, GatewayPort: ports[1], Cluster: $"{Guid.NewGuid():N}");
            var built = silo.Build(resources, ports[0], location);
            try
            {
                await built.StartAsync();
                silo.host = built;
            }
            catch (Exception) when (attempt < MaxStartAttempts)
            {
                built.Dispose();
            }
        }
        AtomicFiles.Write(
            (SiloLocation.PathIn(silo.Store), stream =>
                System.Text.Json.JsonSerializer.Serialize(stream, location, Stored.Json)
            )
        );
        return silo;
    }

    public async Task<T> Ask<T>(Func<Task<T>> call)
    {
        try
        {
            var answer = await call();
            if (alarm.Message is null)
                return answer;
        }
        catch (Exception failure) when (failure is not InputException)
        {
            alarm.Raise(failure.GetBaseException().Message);
        }
        throw new RunException($"{alarm.Message} {Resume}");
    }

    public async ValueTask DisposeAsync()
    {
        // Once the worker has handed its runs back, all is stored.
        if (host is not null)
            await host.Worker().StopAsync(CancellationToken.None);
        File.Delete(SiloLocation.PathIn(Store));
        if (host is not null)
            await host.StopAtOnce();
        storage.Dispose();
        await ownership.DisposeAsync();
    }

    private IHost Build(Resources resources, int port, SiloLocation location)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.UseOrleans(silo =>
            silo.UseLocalhostClustering(port, location.GatewayPort, serviceId: Hosting.Service, clusterId: location.Cluster)
                .UseInMemoryReminderService()
                .Configure<SiloOptions>(options => options.SiloName = "embedded")
                .Configure<SiloMessagingOptions>(options =>
                {
                    options.ResponseTimeout = CallTimeout;
                    options.SystemResponseTimeout = CallTimeout;
                    options.PlacementTimeout = PlacementTimeout;
                })
        );
        builder
            .Services.AddGrainStorage("Default", (_, _) => storage)
            .AddSingleton<IHostLifetime, SignalFreeLifetime>()
            .AddWorker(Store, resources, alarm, resumes: false);
        return builder.Build();
    }
}
