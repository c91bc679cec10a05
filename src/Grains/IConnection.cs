namespace LOpInf.Grains;

/// <summary>The way to the grains, in this process or in a cluster.</summary>
internal interface IConnection : IAsyncDisposable
{
    IGrainFactory Grains { get; }

    Store Store { get; }

    /// <summary>Makes a call, again and again while that may help.</summary>
    /// <exception cref="Mechanics.RunException">The sweep cannot go on.</exception>
    Task<T> Ask<T>(Func<Task<T>> call);
}

internal static class ConnectionExtensions
{
    public static Task Tell(this IConnection connection, Func<Task> call) =>
        connection.Ask(async () =>
        {
            await call();
            return true;
        });

    public static Task<SweepProgress> ProgressOf(this IConnection connection, string sweep) =>
        connection.Ask(connection.Grains.GetGrain<ISweepGrain>(sweep).Progress);

    public static Task<RunSummary> SummaryOf(this IConnection connection, string run) =>
        connection.Ask(connection.Grains.GetGrain<IRunGrain>(run).Summary);

    public static Task<Outcome?> OutcomeOf(this IConnection connection, string run) =>
        connection.Ask(connection.Grains.GetGrain<IRunGrain>(run).Outcome);
}
