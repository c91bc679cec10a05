using LOpInf.Mechanics;

namespace LOpInf.Reports;

/// <summary>How a model's dominant mode changes with each parameter, while the others stay in mid-range.</summary>
internal static class ParameterCharts
{
    // Enough for a cubic to look smooth. Each costs the modes of all samples of the posterior.
    private const int Points = 13;

    public static IEnumerable<Chart> Of(Model model)
    {
        if (model.Variation?.Space is not { } space)
            yield break;

        var mode = Loads.dominant(model);
        foreach (var (place, parameter) in space.Parameters.Index())
        {
            Model At(double value) => model.At(space.Named([.. space.Middle.Select((middle, k) => k == place ? value : middle)]));

            var values = MathNet.Numerics.Generate.LinearSpaced(Points, parameter.Lowest, parameter.Highest);
            Model[] models = [.. values.Select(At)];
            Mode[] modes = [.. models.Select(one => Modes.ofModel(one)[mode])];
            Mode[] halfWidths = [.. models.SelectMany(one => Intervals.ofModes(one).Skip(mode).Take(1))];
            foreach (var (name, label, aspect) in ModelCharts.Aspects)
            {
                Curve[] Line(string legend, int colour, Func<Mode, Vibration> part) =>
                    new Curve(legend, colour, Stroke.Wide, values, [.. modes.Select(part).Select(aspect)])
                        .WithIntervalInY(halfWidths.Select(part).Select(aspect));

                Curve[] curves =
                [
                    .. Line("Small motion", Palette.Blue, one => one.Linear),
                    .. Line("Full amplitude", Palette.Orange, one => one.Large),
                ];
                var namedOnce = curves.Select((one, k) => k > 0 && one.Stroke == Stroke.Band ? one with { Name = "" } : one);
                yield return new($"{name} of mode {mode + 1} against {parameter.Name}", parameter.Name, label, [.. namedOnce])
                {
                    HalfWidth = true,
                };
            }
        }
    }
}
