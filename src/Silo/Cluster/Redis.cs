using System.Net;
using LOpInf.Grains;
using LOpInf.Mechanics;
using StackExchange.Redis;

namespace LOpInf.Silo;

/// <summary>Where a cluster's Redis is. As text it is only hosts and ports, so that a password reaches no message.</summary>
internal sealed class Redis
{
    // Redis is usually away only for a restart, so it is tried again at a steady, short interval.
    private const int ReconnectMilliseconds = 500;
    private const int PollMilliseconds = 200;

    private Redis(ConfigurationOptions options) => Options = options;

    public ConfigurationOptions Options { get; }

    public bool IsOnLoopback =>
        Options.EndPoints.All(end =>
            end is IPEndPoint { Address: var address } ? IPAddress.IsLoopback(address) : end is DnsEndPoint { Host: "localhost" }
        );

    /// <param name="address">HOST:PORT with the options of StackExchange.Redis, or a redis:// or rediss:// address.</param>
    /// <param name="tls">The cluster's certificates, which also serve where the address asks for TLS.</param>
    public static Redis Parse(string address, string? password, MutualTls? tls = null)
    {
        try
        {
            var options = address.Contains("://") ? FromUri(new Uri(address)) : ConfigurationOptions.Parse(address);
            if (
                options.EndPoints.Count == 0
                || options.EndPoints.OfType<DnsEndPoint>().Any(end => Uri.CheckHostName(end.Host) == UriHostNameType.Unknown)
            )
                throw new FormatException();
            options.SetDefaultPorts();
            options.AbortOnConnectFail = false;
            options.AllowAdmin = true;
            options.Password = password ?? options.Password;
            options.ReconnectRetryPolicy = new LinearRetry(ReconnectMilliseconds);
            if (options.Ssl && tls is not null)
                options.SslClientAuthenticationOptions = tls.ForRedis;
            return new Redis(options);
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException)
        {
            throw new InputException(
                "--cluster must be the address of Redis, as in redis.example.org:6379 or rediss://redis.example.org:6380."
            );
        }
    }

    /// <summary>Waits for Redis to answer, and warns of settings that can lose results.</summary>
    public async Task<ConnectionMultiplexer> Connect(TimeSpan timeout, Action<string> warn, CancellationToken stopping = default)
    {
        var started = AwakeTime.Now;
        var connection = await ConnectionMultiplexer.ConnectAsync(Options).WaitAsync(stopping);
        for (; !connection.IsConnected; await Task.Delay(PollMilliseconds, stopping))
        {
            if (AwakeTime.Since(started) < timeout)
                continue;
            await connection.DisposeAsync();
            throw Unreachable();
        }

        try
        {
            foreach (var (name, wanted) in new[] { ("appendonly", "yes"), ("maxmemory-policy", "noeviction") })
                if (
                    await connection.GetServers().First(server => server.IsConnected).ConfigGetAsync(name) is [var found]
                    && found.Value != wanted
                )
                    warn($"Redis at {this} has {name} {found.Value}, so it can lose results. Set {name} {wanted}.");
        }
        catch (Exception failure)
            when (failure is RedisException or RedisCommandException or TimeoutException or InvalidOperationException)
        {
            warn($"Redis at {this} does not show its settings. See that it has appendonly yes and maxmemory-policy noeviction.");
        }
        return connection;
    }

    public RunException Unreachable(Exception? cause = null)
    {
        var checks = Options.Ssl
            ? "check --cluster and LOPINF_REDIS_PASSWORD, and that both sides have certificates from --authority"
            : "check --cluster, which needs rediss:// for TLS, and LOPINF_REDIS_PASSWORD";
        var detail = cause?.GetBaseException() is RedisServerException refusal ? $" ({refusal.Message.TrimEnd('.')})" : "";
        return new(
            $"Redis at {this} does not answer, or refuses this side{detail}. Start it, or {checks}. Nothing is lost: then run "
                + "the same command again."
        );
    }

    public override string ToString() => string.Join(", ", Options.EndPoints.Select(EndPointCollection.ToString));

    private static ConfigurationOptions FromUri(Uri uri)
    {
        if (uri.Scheme is not ("redis" or "rediss"))
            throw new FormatException();
        var login = uri
            .UserInfo.Split(':', 2)
            .Select(Uri.UnescapeDataString)
            .Select(part => part.Length > 0 ? part : null)
            .ToArray();
        return new ConfigurationOptions
        {
            EndPoints = { { uri.IdnHost, Math.Max(uri.Port, 0) } },
            Ssl = uri.Scheme == "rediss",
            User = login.Length > 1 ? login[0] : null,
            Password = login[^1],
            DefaultDatabase = uri.AbsolutePath.Length > 1 ? int.Parse(uri.AbsolutePath[1..]) : null,
        };
    }
}
