using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Reports;

/// <summary>A model's nonlinear forces against displacement or velocity.</summary>
internal static class ForceCharts
{
    // Of a joint's loops, from the smallest to the largest.
    private static readonly int[] LoopColours = [Palette.SkyBlue, Palette.Green, Palette.Blue];

    /// <param name="mode">The one that a force of no part acts on, counted from 0.</param>
    public static Chart Of(ForceCurve curve, int mode)
    {
        var part = curve.Part is { } known ? new PartSummary(known.Value) : null;
        var title =
            part is not null ? $"Force of the {part.Noun} {part.Where}"
            : curve.IsOfVelocity ? $"Damping force of mode {mode + 1}"
            : $"Restoring force of mode {mode + 1}";
        return new(title, MotionLabel(curve, part), ForceLabel(curve.Reference), [.. CurvesOf(curve)]) { HalfWidth = true };
    }

    /// <summary>A sentence for each way in which the forces are measured.</summary>
    public static string Explanation(IEnumerable<ForceCurve> curves) =>
        string.Join(' ', curves.Select(curve => Explanation(curve.Reference)).Distinct());

    private static string Explanation(ForceReference reference) =>
        reference.Input is { } input ? $"An equivalent {input.Value.Name} is the amount of that input which balances the force."
        : reference.IsPerModalMass ? "A force per modal mass is the acceleration that it gives its own place."
        : "Newtons follow from the given mass, which the measured points share equally.";

    private static IEnumerable<Curve> CurvesOf(ForceCurve curve)
    {
        if (curve.Linear?.Value is { } linear)
            yield return new("Linear part", Palette.Grey, Stroke.Dashes, linear.Motion, linear.Force);
        if (curve.Lines is [var only])
        {
            yield return new("Model", Palette.Blue, Stroke.Wide, only.Motion, only.Force);
            yield break;
        }
        foreach (var (loop, colour) in curve.Lines.Zip(LoopColours))
        {
            var amplitude = $"± {loop.Motion.Max():G2} {curve.Place.Unit}".TrimEnd();
            yield return new(amplitude, colour, Stroke.Wide, loop.Motion, loop.Force);
        }
    }

    private static string MotionLabel(ForceCurve curve, PartSummary? part)
    {
        var quantity = curve.IsOfVelocity ? "Velocity" : "Displacement";
        var name = part is { IsAtChannel: false }
            ? $"{quantity}, scaled as {part.Motion}"
            : $"{quantity} of {part?.Motion ?? curve.Place.Channel.Name}";
        return new Channel(name, curve.IsOfVelocity ? MotionCharts.PerSecond(curve.Place.Unit) : curve.Place.Unit).Label;
    }

    private static string ForceLabel(ForceReference reference)
    {
        var name =
            reference.Input is { } input ? $"Equivalent {input.Value.Name}"
            : reference.IsPerModalMass ? "Force per modal mass"
            : "Force";
        return new Channel(name, reference.Unit).Label;
    }
}
