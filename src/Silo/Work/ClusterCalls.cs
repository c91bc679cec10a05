using Microsoft.Extensions.Logging;

namespace LOpInf.Silo;

/// <summary>
/// A worker's calls to grains. Any may fail while a silo or Redis is away. None is lost for good: each is made again, or its
/// lease runs out.
/// </summary>
internal sealed partial class ClusterCalls(ILogger<Worker> log) : IDisposable
{
    // How long a stopping worker waits for a call. One that takes longer goes to a silo or a Redis that is away.
    private static readonly TimeSpan HandoverTimeout = TimeSpan.FromSeconds(5);

    private readonly CancellationTokenSource abandoned = new();

    /// <summary>From now on, every call fails at once.</summary>
    public void Abandon() => abandoned.Cancel();

    /// <summary>Says whether the call has succeeded.</summary>
    /// <param name="hurry">From then on, the call has a few seconds left.</param>
    public async Task<bool> Try(Func<Task> call, CancellationToken hurry)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(abandoned.Token);
        using var countdown = hurry.Register(() => deadline.CancelAfter(HandoverTimeout));
        try
        {
            deadline.Token.ThrowIfCancellationRequested();
            await call().WaitAsync(deadline.Token);
            return true;
        }
        catch (Exception failure)
        {
            LogCallFailed(failure.Message);
            return false;
        }
    }

    public void Dispose() => abandoned.Dispose();

    [LoggerMessage(LogLevel.Warning, "A call failed, and will be made again: {Cause}")]
    private partial void LogCallFailed(string cause);
}
