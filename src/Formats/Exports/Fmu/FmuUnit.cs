using System.Text.RegularExpressions;
using System.Xml.Linq;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>A unit as FMI defines it, so that an importing tool can check and convert what is connected.</summary>
/// <param name="Dimension">Null where the unit is known by its name alone.</param>
internal sealed partial record FmuUnit(string Name, FmuUnit.InSi? Dimension)
{
    private static readonly InSi Newton = new(1, Kilograms: 1, Metres: 1, Seconds: -2);

    private static readonly Dictionary<string, InSi> WithPrefixes = new()
    {
        ["m"] = new(1, Metres: 1),
        ["g"] = new(Energies.toMetres("g").Value, Metres: 1, Seconds: -2),
        ["N"] = Newton,
        ["Nm"] = Newton with { Metres = 2 },
        ["Pa"] = Newton with { Metres = -1 },
        ["V"] = new(1, Kilograms: 1, Metres: 2, Seconds: -3, Amperes: -1),
        ["A"] = new(1, Amperes: 1),
        ["rad"] = new(1, Radians: 1),
    };

    private static readonly Dictionary<string, InSi> WithoutPrefixes = new()
    {
        ["in"] = new(Energies.toMetres("in").Value, Metres: 1),
        ["lbf"] = Newton with { Factor = Loads.NewtonsPerPound },
        ["deg"] = new(double.DegreesToRadians(1), Radians: 1),
        ["°"] = new(double.DegreesToRadians(1), Radians: 1),
        ["kg"] = new(1, Kilograms: 1),
    };

    private static readonly Dictionary<char, double> Prefixes = new()
    {
        ['M'] = 1e6,
        ['k'] = 1e3,
        ['c'] = 1e-2,
        ['m'] = 1e-3,
        ['u'] = 1e-6,
        ['µ'] = 1e-6,
        ['μ'] = 1e-6,
        ['n'] = 1e-9,
    };

    /// <summary>Null for a channel without a unit.</summary>
    public static FmuUnit? Of(string name)
    {
        if (name == "")
            return null;
        var (numerator, seconds) = Split(name);
        return new(name, Simple(numerator) is { } simple ? simple with { Seconds = simple.Seconds + seconds } : null);
    }

    /// <summary>The unit of an integral over time, or with a negative power of a derivative.</summary>
    public FmuUnit TimesSeconds(int power)
    {
        if (power == 0)
            return this;
        var (numerator, seconds) = Split(Name);
        var ending = (seconds + power) switch
        {
            0 => "",
            1 => ".s",
            -1 => "/s",
            > 0 and var times => $".s{times}",
            var times => $"/s{-times}",
        };
        return new(numerator + ending, Dimension is null ? null : Dimension with { Seconds = Dimension.Seconds + power });
    }

    public XElement ToXml() => new("Unit", new XAttribute("name", Name), Dimension?.ToXml());

    /// <summary>What stands before any "per second", and the power of the second.</summary>
    private static (string Numerator, int Seconds) Split(string name) =>
        PerSecond().Match(name) is { Success: true } match ? (name[..match.Index], match.Groups[1].Success ? -2 : -1) : (name, 0);

    private static InSi? Simple(string name)
    {
        if ((WithoutPrefixes.GetValueOrDefault(name) ?? WithPrefixes.GetValueOrDefault(name)) is { } plain)
            return plain;
        if (name == "" || !Prefixes.TryGetValue(name[0], out var factor))
            return null;
        return WithPrefixes.TryGetValue(name[1..], out var unit) ? unit with { Factor = factor * unit.Factor } : null;
    }

    [GeneratedRegex(@"/s(?:ec)?(\^?2|\*\*2|²|/s(?:ec)?)?$")]
    private static partial Regex PerSecond();

    /// <summary>A factor, and the powers of the base units.</summary>
    internal sealed record InSi(
        double Factor,
        int Kilograms = 0,
        int Metres = 0,
        int Seconds = 0,
        int Amperes = 0,
        int Radians = 0
    )
    {
        public XElement ToXml()
        {
            (string Name, int Power)[] powers =
                [("kg", Kilograms), ("m", Metres), ("s", Seconds), ("A", Amperes), ("rad", Radians)];
            return new(
                "BaseUnit",
                powers.Where(unit => unit.Power != 0).Select(unit => new XAttribute(unit.Name, unit.Power)),
                Factor == 1 ? null : new XAttribute("factor", Factor)
            );
        }
    }
}
