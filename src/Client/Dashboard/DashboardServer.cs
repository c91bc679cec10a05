using System.Net;
using LOpInf.Grains;
using LOpInf.Mechanics;
using LOpInf.Reports;
using LOpInf.Silo;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;

namespace LOpInf.Client;

/// <summary>The dashboard's routes. A name in a path is looked up in a listed plan, and never becomes part of a file's path.</summary>
internal static class DashboardServer
{
    /// <param name="https">Null for plain HTTP.</param>
    public static WebApplication Build(
        ISweeps sweeps,
        IPEndPoint endpoint,
        HttpsConnectionAdapterOptions? https,
        AccessControl access
    )
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(endpoint, listener =>
        {
            if (https is not null)
                listener.UseHttps(https);
        }));
        builder.Services.AddRoutingCore();
        var app = builder.Build();
        var board = new Board(sweeps);
        app.Use(access.Admit).Use(ExplainFailures).UseRouting();

        var front = new Lazy<IResult>(() =>
            Html(SweepPage.WithAggregates("Sweeps").Scripts(typeof(Board).Assembly, "dashboard.js"))
        );
        app.MapGet("/", () => front.Value);
        app.MapGet("/healthz", () => TypedResults.Text("alive"));
        app.MapGet("/api/overview", board.Overview);
        app.MapGet("/api/sweeps/{sweep}/rows", board.Rows);
        app.MapGet("/api/sweeps/{sweep}/cases/{number:int}", board.Case);
        app.MapGet("/sweeps/{sweep}/runs/{run}/report", async (string sweep, string run) => Html(await board.Report(sweep, run)));
        app.MapGet("/sweeps/{sweep}/runs/{run}/model", async (string sweep, string run) =>
            TypedResults.File(await board.Model(sweep, run), "application/zip", Formats.ModelFile.Name)
        );
        app.MapPost("/api/sweeps/{sweep}/cancel", (string sweep) =>
            board.Steer(sweep, null, grains => grains.GetGrain<ISweepGrain>(sweep).Cancel())
        );
        app.MapPost("/api/sweeps/{sweep}/retry", (string sweep) =>
            board.Steer(sweep, null, grains => grains.GetGrain<ISweepGrain>(sweep).Start())
        );
        app.MapPost("/api/sweeps/{sweep}/runs/{run}/cancel", (string sweep, string run) =>
            board.Steer(sweep, run, grains => grains.GetGrain<IRunGrain>(run).Cancel())
        );
        app.MapPost("/api/sweeps/{sweep}/runs/{run}/retry", (string sweep, string run) =>
            board.Steer(sweep, run, grains => grains.GetGrain<ISweepGrain>(sweep).Retry(run))
        );
        return app;
    }

    private static FileContentHttpResult Html(Page page)
    {
        using var bytes = new MemoryStream();
        page.Write(bytes);
        return TypedResults.Bytes(bytes.ToArray(), "text/html; charset=utf-8");
    }

    private static async Task ExplainFailures(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception failure) when (StatusOf(failure) is { } status && !context.Response.HasStarted)
        {
            await TypedResults.Text(failure.Message, statusCode: status).ExecuteAsync(context);
        }
    }

    /// <summary>Null for a fault in the program, whose message is not for visitors.</summary>
    private static int? StatusOf(Exception failure) =>
        failure switch
        {
            KeyNotFoundException => StatusCodes.Status404NotFound,
            InputException or RunException or IOException => StatusCodes.Status503ServiceUnavailable,
            _ => null,
        };
}
