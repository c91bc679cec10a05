using LOpInf.Reports;

namespace LOpInf.Client;

/// <summary>A method's name in the paper, and its colour in every chart.</summary>
internal sealed record MethodStyle(string Name, int Colour)
{
    public static IReadOnlyDictionary<string, MethodStyle> Of { get; } =
        new Dictionary<string, MethodStyle>
        {
            ["intrusive"] = new("Intrusive", Palette.Grey),
            ["lopinf"] = new("LOpInf", Palette.SkyBlue),
            ["pod-spml"] = new("POD-SpML", Palette.Purple),
            ["lopinf-spml"] = new("LOpInf-SpML", Palette.Green),
            ["auto"] = new("auto", Palette.Orange),
        };
}
