using LOpInf.Mechanics;
using Microsoft.FSharp.Core;

namespace LOpInf;

/// <summary>A model's nonlinear frequency response at several levels of a sine force. It never changes.</summary>
public sealed class SteadyResponse
{
    private readonly ResponseCurves curves;

    private SteadyResponse(ResponseCurves curves, double[] forces)
    {
        BackboneSample Sample(Steady point, int k) =>
            new(point, curves.BackboneHalfWidths is [] ? double.NaN : curves.BackboneHalfWidths[k]);

        // A level's own force has been through the scale and back, which rounds it.
        ResponseCurve Curve(ResponseLevel level, int k) => new(level, forces is [] ? level.Force : forces[k]);

        this.curves = curves;
        Levels = [.. curves.Levels.Select(Curve)];
        Backbone = [.. curves.Backbone.Select(Sample)];
        Explanation = Messages.Reworded(ForcedResponse.explain(curves));
        Warnings = [.. ForcedResponse.warnings(curves).Select(Messages.Reworded)];
    }

    /// <summary>The input or channel where the force acts.</summary>
    public string At => curves.Excitation.Driven.Name;

    /// <summary>The channel that responds. Amplitudes are in its unit and quantity.</summary>
    public string Observed => curves.Excitation.Observed.Name;

    /// <summary>Whether forces are relative to the largest, as for a model of free motion without a scale.</summary>
    public bool HasRelativeForces => curves.Scale is null;

    /// <summary>A curve for each level of force, in the order in which they were asked for.</summary>
    public IReadOnlyList<ResponseCurve> Levels { get; }

    /// <summary>The free motion of the mode without damping, from small amplitudes to just above the highest curve.</summary>
    public IReadOnlyList<BackboneSample> Backbone { get; }

    /// <summary>The same as <see cref="ResponseCurve.MedianMisfit"/>, over all levels.</summary>
    public double MedianMisfit => curves.MedianMisfit;

    /// <summary>Where the scale of forces comes from, and which rest position the motion is about if there are several.</summary>
    public string Explanation { get; }

    /// <summary>Where the response leaves the training range, or needs more harmonics than can be afforded.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <param name="model">With its parameters set.</param>
    /// <param name="settings">They are not yet checked.</param>
    /// <param name="cancellation">It is heeded between the points of the curves.</param>
    internal static SteadyResponse Of(Model model, ResponseSettings settings, CancellationToken cancellation)
    {
        double[] forces = [.. settings.Forces ?? []];
        double[] range = [.. settings.Range ?? []];
        MeasuredResponse[] measured = [.. (settings.Measured ?? []).Select(sweep => sweep.Inner)];
        Magnitudes.requirePositive("ResponseSettings.Forces", forces);
        ForcedResponse.requireRange(range);

        var excitation = (settings.Excitation ?? new()).Of(model);
        var given = settings.Scale?.For(model, settings.Excitation);
        var scale = ForcedResponse.scaleOf(excitation, OptionModule.OfObj(given), forces);
        Action<double> progress = _ => cancellation.ThrowIfCancellationRequested();
        return new(ForcedResponse.curves(excitation, scale, forces, measured, range, progress), forces);
    }
}
