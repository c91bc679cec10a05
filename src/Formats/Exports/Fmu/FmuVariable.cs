using System.Text;
using System.Xml;
using System.Xml.Linq;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>A variable of an FMU.</summary>
/// <param name="Start">A real number or a Boolean. An output has none.</param>
internal sealed record FmuVariable(string Name, string Causality, object? Start = null)
{
    private const string SmoothInputs = "smooth_inputs";
    private const string OfParameter = "parameter";

    public string? Description { get; private init; }

    public FmuUnit? Unit { get; private init; }

    public Parameter? Range { get; private init; }

    /// <summary>A variable's place among them is its value reference, on which fmu.c relies.</summary>
    public static FmuVariable[] AllOf(ExportedModel model)
    {
        // Tools keep "time" for themselves.
        HashSet<string> taken = ["", "time", SmoothInputs];
        FmuVariable Renamed(FmuVariable variable) => variable with { Name = Unique(Printable(variable.Name), taken) };

        FmuVariable smoothInputs = new(SmoothInputs, OfParameter, Start: false)
        {
            Description = "Whether the inputs go straight from sample to sample. Otherwise each is held over a step",
        };
        var reals = Reals(model).Select(Renamed);
        return model.Defaults.Inputs is [] ? [.. reals] : [.. reals, smoothInputs];
    }

    public XElement ToXml(int reference) =>
        new(
            "ScalarVariable",
            new XAttribute("name", Name),
            new XAttribute("valueReference", reference),
            Optional("description", Description),
            new XAttribute("causality", Causality),
            new XAttribute("variability", Causality == OfParameter ? "fixed" : "continuous"),
            new XElement(
                Start is bool ? "Boolean" : "Real",
                Optional("unit", Unit?.Name),
                Optional("min", Range?.Lowest),
                Optional("max", Range?.Highest),
                Optional("start", Start)
            )
        );

    private static IEnumerable<FmuVariable> Reals(ExportedModel model)
    {
        var channels = model.Defaults.Channels;
        foreach (var channel in channels)
            yield return new(channel.Name, "output") { Description = $"{channel.Quantity}", Unit = UnitOf(channel) };
        foreach (var input in model.Defaults.Inputs)
            yield return new(input.Name, "input", Start: 0) { Unit = UnitOf(input) };
        foreach (var (parameter, value) in model.Parameters.Zip(model.DefaultValues))
            yield return new(parameter.Name, OfParameter, value) { Range = parameter };
        foreach (var channel in channels)
            yield return StartOf(channel, Quantity.Displacement) with { Description = "At the start, from rest" };
        foreach (var channel in channels)
            yield return StartOf(channel, Quantity.Velocity) with { Description = "At the start" };
    }

    private static FmuVariable StartOf(Channel channel, Quantity quantity) =>
        new($"start_{Json.Word(quantity)}_{channel.Name}", OfParameter, Start: 0)
        {
            Unit = UnitOf(channel)?.TimesSeconds(channel.Quantity - quantity),
        };

    private static FmuUnit? UnitOf(Channel channel) => FmuUnit.Of(Printable(channel.Unit));

    /// <summary>A name that is taken gets a number.</summary>
    private static string Unique(string wanted, HashSet<string> taken)
    {
        var name = wanted;
        for (var number = 2; !taken.Add(name); number++)
            name = $"{wanted}_{number}";
        return name;
    }

    /// <summary>Neither XML nor FMI has a way to write a control character in a name.</summary>
    private static string Printable(string text)
    {
        static bool IsAllowed(Rune letter) =>
            !letter.IsBmp || (!Rune.IsControl(letter) && XmlConvert.IsXmlChar((char)letter.Value));
        return string.Concat(text.EnumerateRunes().Select(letter => IsAllowed(letter) ? $"{letter}" : "_"));
    }

    private static XAttribute? Optional(string name, object? value) => value is null ? null : new(name, value);
}
