using Microsoft.Extensions.Hosting;

namespace LOpInf.Silo;

/// <summary>Leaves signals to the command, where a host would take them.</summary>
internal sealed class SignalFreeLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
