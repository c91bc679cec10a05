using System.Text.Json.Nodes;
using LOpInf.Kernels;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>One element of a model in an engineer's words, and for summary.json.</summary>
internal sealed class PartSummary(Part part)
{
    // The direction of an element at a sensor is usually learned to a few percent. Beyond this, it is somewhere else.
    private const double MaxMismatch = 0.15;

    private readonly Place place = part.Place;
    private readonly Slipping? slipping = part.Slipping?.Value;

    private bool IsStop => double.IsFinite(part.GapAbove) || double.IsFinite(part.GapBelow);

    /// <summary>As in "joint of 3 sliders".</summary>
    public string Noun => NounOf(part.Law, part.ActsOn, part.Terms.Length);

    /// <summary>The motion that its stretch matches best, as in "left - right".</summary>
    public string Motion => place.Against is { } other ? $"{place.Channel.Name} - {other.Value.Name}" : place.Channel.Name;

    /// <summary>Whether that motion is its stretch, as far as a fit can tell.</summary>
    public bool IsAtChannel => place.Mismatch <= MaxMismatch;

    public string Where =>
        !IsAtChannel ? "away from the channels"
        : place.Against is { } other ? $"between {place.Channel.Name} and {other.Value.Name}"
        : $"at {place.Channel.Name}";

    private string Location
    {
        get
        {
            var mismatch = $"mismatch {100 * place.Mismatch:F1}%";
            var rivals = place.IsAmbiguous ? ", and other places match as well" : "";
            return IsAtChannel ? $"{Where} ({mismatch}{rivals})" : $"{Where}. The motion of {Motion} comes nearest ({mismatch})";
        }
    }

    public static string NounOf(Law law, Variable actsOn, int count = 1)
    {
        var smooth = actsOn == Variable.Velocity ? "damper" : "spring";
        return law.Name switch
        {
            "stop" or "clearance" => law.Name,
            "jenkins" => count == 1 ? "joint of one slider" : $"joint of {count} sliders",
            "dahl" => "Dahl joint",
            "bouc_wen" => "Bouc-Wen joint",
            "ridge" => $"polynomial {smooth}",
            "power_law" => $"power-law {smooth}",
            _ => $"nonlinear {smooth}",
        };
    }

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
            json["slip_force_unit"] = slipping.Reference.Unit;
            json["slip_force_input"] = slipping.Reference.Input?.Value.Name;
        }
        json["description"] = ToString();
        return json;
    }

    public override string ToString()
    {
        List<string> sentences = [$"A {Noun} acts {Location}."];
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
        (string Sign, double Gap)[] sides = [("+", part.GapAbove), ("-", part.GapBelow)];
        var gaps = sides.Where(side => double.IsFinite(side.Gap)).Select(side => side.Sign + Amount(side.Gap, place.Unit));
        return $"It closes where {Motion} has moved by {string.Join(" or ", gaps)}.";
    }

    private string Slip(Slipping slip)
    {
        if (!double.IsFinite(slip.Distance))
            return "Its force has no limit, so it never slips fully.";
        var amount = Amount(slip.Force, slip.Reference.Unit);
        var force = slip.Reference.Input is { } input
            ? $"a force that balances {amount} of the input {input.Value.Name}"
            : $"a force of {amount} per unit of modal mass";
        return $"It slips fully beyond {Amount(slip.Distance, place.Unit)}, with {force}.";
    }
}
