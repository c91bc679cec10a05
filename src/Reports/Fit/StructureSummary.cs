using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Reports;

/// <summary>What a model says of the structure: its stops, joints and other local parts, and where it can rest.</summary>
internal sealed class StructureSummary(Model model)
{
    private readonly PartSummary[] parts = [.. Parts.ofModel(model).Select(part => new PartSummary(part))];

    // A single one is nothing to speak of.
    private readonly RestPosition[] wells = RestPositions.ofModel(model) is [_, _, ..] several ? several : [];

    /// <summary>A paragraph for each part, and one for the rest positions. Most models have none.</summary>
    public string[] Lines => [.. parts.Select(part => part.ToString()), .. WellLines()];

    public JsonArray ElementsToJson() => Json.Array(parts, part => part.ToJson());

    public JsonArray RestPositionsToJson() => Json.Array(wells, well =>
    {
        var (channel, displacement) = Places.mainDisplacement(model, well.Position);
        return new JsonObject
        {
            ["channel"] = well.IsOrigin ? null : channel.Name,
            ["displacement"] = displacement,
            ["unit"] = well.IsOrigin ? null : Places.displacementUnit(channel).Item1,
            ["lowest_frequency_hz"] = well.LowestFrequency,
        };
    });

    private IEnumerable<string> WellLines()
    {
        if (wells.Length == 0)
            yield break;
        var about = wells[0].IsOrigin ? "the first" : "the unstable position between them";
        yield return $"The structure has {wells.Length} stable rest positions. The modes and the forced response are about {about}.";
        foreach (var (k, well) in wells.Index())
        {
            var (channel, displacement) = Places.mainDisplacement(model, well.Position);
            var where = well.IsOrigin
                ? "the channels are at their offsets"
                : $"{channel.Name} has moved by {displacement:G4} {Places.displacementUnit(channel).Item1}".TrimEnd();
            yield return $"In rest position {k + 1}, {where}, and the lowest frequency is {well.LowestFrequency:G6} Hz.";
        }
    }
}
