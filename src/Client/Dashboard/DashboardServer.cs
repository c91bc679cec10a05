using System.Net;
using LOpInf.Grains;
using LOpInf.Mechanics;
using LOpInf.Silo;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.DependencyInjection;

namespace LOpInf.Client;

/// <summary>The dashboard's routes. A name in a path is looked up in a listed plan, and never becomes part of a file's path.</summary>
internal static class DashboardServer
{
    public static WebApplication Build(ISweeps sweeps, IPEndPoint endpoint, Doorkeeper doorkeeper)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(endpoint));
        builder.Services.AddRoutingCore();
        var (app, board) = (builder.Build(), new Board(sweeps));
        app.Use(doorkeeper.Admit).Use(Explained).UseRouting();

        var front = new Lazy<IResult>(() => Html(new Page("Sweeps").App(null)));
        app.MapGet("/", () => front.Value);
        app.MapGet("/healthz", () => TypedResults.Text("alive"));
        app.MapGet("/api/overview", board.Overview);
        app.MapGet("/api/sweeps/{sweep}/rows", board.Rows);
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

    private static async Task Explained(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception failure)
            when (failure is KeyNotFoundException or InputException or RunException or IOException && !context.Response.HasStarted
            )
        {
            await TypedResults
                .Text(
                    failure.Message,
                    statusCode: failure is KeyNotFoundException
                        ? StatusCodes.Status404NotFound
                        : StatusCodes.Status503ServiceUnavailable
                )
                .ExecuteAsync(context);
        }
    }
}
