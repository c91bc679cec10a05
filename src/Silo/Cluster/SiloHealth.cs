using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;

namespace LOpInf.Silo;

/// <summary>
/// How a silo stands, for /healthz and /readyz. The first line of an answer is the verdict, and the second its cause.
/// </summary>
internal sealed class SiloHealth
{
    private volatile string? lastLoss;
    private volatile bool isRejoining;
    private volatile Func<string?> obstacle = () => "It has not joined yet.";

    /// <param name="whyNotReady">Gives null while the silo takes runs.</param>
    public void Joined(Func<string?> whyNotReady)
    {
        obstacle = whyNotReady;
        isRejoining = false;
    }

    public void Leaves() => obstacle = () => "It is stopping.";

    public void LostMembership(string cause)
    {
        lastLoss = $"It left the cluster at {DateTime.UtcNow:u}. {cause}";
        obstacle = () => cause;
        isRejoining = true;
    }

    /// <summary>The server of these routes and of /metrics. It also takes the signals that stop the silo.</summary>
    public WebApplication BuildServer(IPEndPoint endpoint, ILoggerFactory loggers)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(endpoint));
        builder
            .Services.AddSingleton(loggers)
            .AddRoutingCore()
            .AddOpenTelemetry()
            .WithMetrics(metrics =>
            {
                metrics.AddMeter(Meters.Name, "Microsoft.Orleans", "System.Runtime").AddPrometheusExporter();
                if (Environment.GetEnvironmentVariable("OTEL_EXPORTER_OTLP_ENDPOINT") is [_, ..])
                    metrics.AddOtlpExporter();
            });
        builder.Configuration.AddEnvironmentVariables();
        var app = builder.Build();
        app.MapGet("/healthz", Liveness);
        app.MapGet("/readyz", Readiness);
        app.MapPrometheusScrapingEndpoint();
        return app;
    }

    private static IResult Answer(string verdict, string? cause, int status) =>
        Results.Text(cause is null ? verdict : $"{verdict}\n{cause}", statusCode: status);

    /// <summary>The last loss is still told after the silo has rejoined, which is too soon for most monitors to see it.</summary>
    private IResult Liveness() =>
        isRejoining
            ? Answer("dead", lastLoss, StatusCodes.Status503ServiceUnavailable)
            : Answer("alive", lastLoss, StatusCodes.Status200OK);

    private IResult Readiness() =>
        obstacle() is { } cause
            ? Answer("not ready", cause, StatusCodes.Status503ServiceUnavailable)
            : Answer("ready", null, StatusCodes.Status200OK);
}
