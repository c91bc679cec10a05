using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>The amplitude at which one mode alone leaves the training range.</summary>
public sealed class ModeAmplitude
{
    private readonly ModeLimit limit;

    internal ModeAmplitude(ModeLimit limit) => this.limit = limit;

    /// <summary>The channel that shows the mode most.</summary>
    public string Channel => limit.Channel.Name;

    /// <summary>Of that channel. Empty where it is not known.</summary>
    public string Unit => limit.Channel.Unit;

    /// <summary>In that channel. Where the coordinates mix the modes, it can exceed the mode's recorded amplitude.</summary>
    public double Amplitude => limit.Amplitude;
}
