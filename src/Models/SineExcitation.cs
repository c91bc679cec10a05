using LOpInf.Mechanics;

namespace LOpInf;

/// <summary>Where a steady sine force acts, and where its response is taken. Nothing needs setting.</summary>
public sealed class SineExcitation
{
    /// <summary>
    /// An input of the model, or a channel if it has no inputs. Null takes the only input, or where the mode moves most.
    /// </summary>
    public string? At { get; init; }

    /// <summary>The channel that responds. Null takes the one where the force acts, or where the mode moves most.</summary>
    public string? Observe { get; init; }

    /// <summary>The mode that the force excites, counted from 1. Null takes the dominant one.</summary>
    public int? Mode { get; init; }

    /// <summary>
    /// Whether the force grows with the square of the frequency, as under a shaken base or an unbalance. Its amplitude is then
    /// that at the mode's frequency.
    /// </summary>
    public bool Shaken { get; init; }

    internal Excitation Of(Model model) => Calibration.excitation(model, Mode, At, Observe, Shaken);
}
