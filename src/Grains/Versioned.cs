namespace LOpInf.Grains;

internal abstract record VersionedState
{
    public int FormatVersion { get; init; } = Stored.FormatVersion;
}

/// <summary>A grain whose memory never runs ahead of its storage.</summary>
internal abstract class Versioned<TState>(IPersistentState<TState> storage) : Grain where TState : VersionedState
{
    protected TState State { get; private set; } = null!;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        State = storage.State;
        Stored.RequireReadable(State.FormatVersion, $"The state of {this.GetGrainId()}");
        return Task.CompletedTask;
    }

    /// <summary>A write that fails may or may not have happened, so the grain then starts again from its storage.</summary>
    protected async Task Save(TState state)
    {
        try
        {
            storage.State = state;
            await storage.WriteStateAsync();
            State = state;
        }
        catch
        {
            DeactivateOnIdle();
            throw;
        }
    }
}
