using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Kernels;
using LOpInf.Mechanics;

namespace LOpInf.Reports;

/// <summary>One element of a model in an engineer's words, and for summary.json.</summary>
internal sealed class PartSummary(Part part)
{
    private readonly Place place = part.Place;
    private readonly Slipping? slipping = part.Slipping?.Value;

    private bool IsStop => double.IsFinite(part.GapAbove) || double.IsFinite(part.GapBelow);

    private string Noun
    {
        get
        {
            var smooth = part.ActsOn == Variable.Velocity ? "damper" : "spring";
            return part.Law.Name switch
            {
                "stop" or "clearance" => $"A {part.Law.Name}",
                "jenkins" => part.Count == 1 ? "A joint of one slider" : $"A joint of {part.Count} sliders",
                "dahl" => "A Dahl joint",
                "bouc_wen" => "A Bouc-Wen joint",
                "ridge" => $"A polynomial {smooth}",
                "power_law" => $"A power-law {smooth}",
                _ => $"A nonlinear {smooth}",
            };
        }
    }

    private string Where
    {
        get
        {
            var name = place.Channel.Name;
            var at = place.Against is { } other ? $"between {name} and {other.Value.Name}" : $"at {name}";
            var rivals = place.IsAmbiguous ? ", and other places match as well" : "";
            return $"{at} (mismatch {100 * place.Mismatch:F1}%{rivals})";
        }
    }

    private string ForceUnit => slipping?.Input is { } input ? input.Value.Unit : place.Unit == "" ? "" : $"{place.Unit}/s^2";

    public JsonObject ToJson()
    {
        JsonObject json = new()
        {
            ["kind"] = part.Law.Name,
            ["acts_on"] = Json.Word(part.ActsOn),
            ["channel"] = place.Channel.Name,
            ["against"] = place.Against?.Value.Name,
            ["mismatch"] = place.Mismatch,
            ["ambiguous"] = place.IsAmbiguous,
            ["unit"] = place.Unit,
            ["relative_stiffness"] = Json.Finite(part.RelativeStiffness),
        };
        if (IsStop)
        {
            json["gap_above"] = Json.Finite(part.GapAbove);
            json["gap_below"] = Json.Finite(part.GapBelow);
        }
        if (slipping is not null)
        {
            json["slip_distance"] = Json.Finite(slipping.Distance);
            json["slip_force"] = Json.Finite(slipping.Force);
            json["slip_force_unit"] = ForceUnit;
            json["slip_force_input"] = slipping.Input?.Value.Name;
        }
        json["description"] = ToString();
        return json;
    }

    public override string ToString()
    {
        List<string> sentences = [$"{Noun} acts {Where}."];
        if (IsStop)
            sentences.Add(Closing());
        var engaged = IsStop ? "Closed" : "Stuck";
        if (double.IsFinite(part.RelativeStiffness))
            sentences.Add($"{engaged}, it has {part.RelativeStiffness:G3} times the structure's stiffness there.");
        if (slipping is not null)
            sentences.Add(Slip(slipping));
        return string.Join(' ', sentences);
    }

    private static string Amount(double value, string unit) => $"{value:G3} {unit}".TrimEnd();

    private string Closing()
    {
        var motion = place.Against is { } other ? $"{place.Channel.Name} - {other.Value.Name}" : place.Channel.Name;
        (string Sign, double Gap)[] sides = [("+", part.GapAbove), ("-", part.GapBelow)];
        var gaps = sides.Where(side => double.IsFinite(side.Gap)).Select(side => side.Sign + Amount(side.Gap, place.Unit));
        return $"It closes where {motion} has moved by {string.Join(" or ", gaps)}.";
    }

    private string Slip(Slipping slip)
    {
        if (!double.IsFinite(slip.Distance))
            return "Its force has no limit, so it never slips fully.";
        var force = slip.Input is { } input
            ? $"a force that balances {Amount(slip.Force, ForceUnit)} of the input {input.Value.Name}"
            : $"a force of {Amount(slip.Force, ForceUnit)} per unit of modal mass";
        return $"It slips fully beyond {Amount(slip.Distance, place.Unit)}, with {force}.";
    }
}
