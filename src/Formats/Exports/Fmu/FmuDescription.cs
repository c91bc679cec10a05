using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>The modelDescription.xml of an FMU. A variable's place in it is its value reference, on which fmu.c relies.</summary>
internal static class FmuDescription
{
    private const string SmoothInputs = "smooth_inputs";

    // The suggested experiment lasts so many periods of the dominant motion. Its steps are at most so many radians of the
    // fastest mode, so that holding an input over one makes little difference.
    private const double ExperimentPeriods = 50;
    private const double ExperimentTurn = 0.1;

    private static readonly double[] RoundDigits = [5, 2, 1];

    public static byte[] Of(ExportedModel exported, string guid)
    {
        var model = exported.Defaults;
        Variable[] reals = [.. Reals(exported)];
        var names = UniqueNames(reals.Select(variable => variable.Name));
        var units = reals.Select(variable => variable.Unit).OfType<FmuUnit>().DistinctBy(unit => unit.Name).ToArray();
        var root = new XElement(
            "fmiModelDescription",
            new XAttribute("fmiVersion", "2.0"),
            new XAttribute("modelName", Fmu.Identifier),
            new XAttribute("guid", guid),
            new XAttribute("description", Summary(exported)),
            new XAttribute("generationTool", "lopinf"),
            new XAttribute("variableNamingConvention", "flat"),
            Capabilities(),
            units is [] ? null : new XElement("UnitDefinitions", units.Select(unit => unit.ToXml())),
            Experiment(model),
            new XElement(
                "ModelVariables",
                reals.Select((variable, reference) => variable.ToXml(names[reference], reference)),
                model.Inputs is [] ? null : SmoothInputsSwitch(reals.Length)
            ),
            Structure(model)
        );

        var bytes = new MemoryStream();
        using (var writer = XmlWriter.Create(bytes, new() { Indent = true, Encoding = new UTF8Encoding(false), NewLineChars = "\n" }))
            root.Save(writer);
        return bytes.ToArray();
    }

    private static string Summary(ExportedModel exported)
    {
        var setting = exported.Space is null ? ParameterLists.suffix(exported.Defaults.Setting) : "";
        return $"A model of a vibrating structure{setting}, of rank {exported.Defaults.Rank}.";
    }

    private static IEnumerable<Variable> Reals(ExportedModel exported)
    {
        static FmuUnit? UnitOf(Channel channel) => FmuUnit.Of(Printable(channel.Unit));

        static Variable Start(Channel channel, Quantity quantity) =>
            new($"start_{Json.Word(quantity)}_{channel.Name}", "parameter", Start: 0)
            {
                Description = quantity == Quantity.Displacement ? "At the start, from rest" : "At the start",
                Unit = UnitOf(channel)?.TimesSeconds(channel.Quantity - quantity),
            };

        var channels = exported.Defaults.Channels;
        foreach (var channel in channels)
            yield return new(channel.Name, "output") { Description = $"The {Json.Word(channel.Quantity)}", Unit = UnitOf(channel) };
        foreach (var input in exported.Defaults.Inputs)
            yield return new(input.Name, "input", Start: 0) { Unit = UnitOf(input) };
        foreach (var (parameter, value) in exported.Parameters.Zip(exported.DefaultValues))
            yield return new(parameter.Name, "parameter", value) { Range = parameter };
        foreach (var channel in channels)
            yield return Start(channel, Quantity.Displacement);
        foreach (var channel in channels)
            yield return Start(channel, Quantity.Velocity);
    }

    /// <summary>A name that is taken gets a number. Tools keep "time" for themselves.</summary>
    private static string[] UniqueNames(IEnumerable<string> wanted)
    {
        HashSet<string> taken = ["", "time", SmoothInputs];
        string Unique(string name) => Enumerable.Range(2, int.MaxValue - 2).Select(k => $"{name}_{k}").Prepend(name).First(taken.Add);
        return [.. wanted.Select(Printable).Select(Unique)];
    }

    /// <summary>Neither XML nor FMI has a way to write a control character in a name.</summary>
    private static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(letter => Rune.IsControl(letter) || (letter.IsBmp && !XmlConvert.IsXmlChar((char)letter.Value)) ? "_" : $"{letter}")
        );

    private static XElement Capabilities() =>
        new(
            "CoSimulation",
            new XAttribute("modelIdentifier", Fmu.Identifier),
            new XAttribute("canHandleVariableCommunicationStepSize", true),
            new XAttribute("canInterpolateInputs", true),
            new XAttribute("canNotUseMemoryManagementFunctions", true),
            new XAttribute("canGetAndSetFMUstate", true),
            new XAttribute("canSerializeFMUstate", true),
            new XElement("SourceFiles", new XElement("File", new XAttribute("name", Fmu.MainSource)))
        );

    private static XElement Experiment(Model model)
    {
        var period = model.Range.Period;
        var fastest = Math.Max(Modes.fastest(model), Math.Tau / period);
        return new(
            "DefaultExperiment",
            new XAttribute("startTime", 0),
            new XAttribute("stopTime", RoundedDown(ExperimentPeriods * period)),
            new XAttribute("stepSize", RoundedDown(ExperimentTurn / fastest))
        );
    }

    private static double RoundedDown(double time)
    {
        var exponent = Math.Floor(Math.Log10(time));
        var round = RoundDigits.Select(digit => double.Parse($"{digit}e{exponent}", CultureInfo.InvariantCulture));
        return round.FirstOrDefault(candidate => candidate <= time, time);
    }

    private static XElement SmoothInputsSwitch(int reference) =>
        new(
            "ScalarVariable",
            new XAttribute("name", SmoothInputs),
            new XAttribute("valueReference", reference),
            new XAttribute("description", "Whether the inputs go straight from sample to sample. Otherwise each is held over a step"),
            new XAttribute("causality", "parameter"),
            new XAttribute("variability", "fixed"),
            new XElement("Boolean", new XAttribute("start", false))
        );

    /// <summary>An output that names no dependencies depends on all inputs, and would close an algebraic loop.</summary>
    private static XElement Structure(Model model)
    {
        var direct = model.Outputs.Stored.Extras.Where(extra => extra.Source is OutputSource.Acceleration or OutputSource.Input).ToArray();
        bool FeelsInputs(int channel) =>
            model.Inputs is not []
            && model.Dynamics.InputDelay <= 0
            && (model.Channels[channel].Quantity == Quantity.Acceleration || direct.Any(extra => extra.Matrix.Row(channel).L1Norm() > 0));
        XElement Unknown(int channel, bool isIndependent) =>
            new("Unknown", new XAttribute("index", channel + 1), isIndependent ? new XAttribute("dependencies", "") : null);

        var channels = Enumerable.Range(0, model.Channels.Length);
        return new(
            "ModelStructure",
            new XElement("Outputs", channels.Select(channel => Unknown(channel, !FeelsInputs(channel)))),
            new XElement("InitialUnknowns", channels.Select(channel => Unknown(channel, isIndependent: false)))
        );
    }

    private sealed record Variable(string Name, string Causality, double? Start = null)
    {
        public string? Description { get; init; }

        public FmuUnit? Unit { get; init; }

        public Parameter? Range { get; init; }

        public XElement ToXml(string name, int reference) =>
            new(
                "ScalarVariable",
                new XAttribute("name", name),
                new XAttribute("valueReference", reference),
                Optional("description", Description),
                new XAttribute("causality", Causality),
                new XAttribute("variability", Causality == "parameter" ? "fixed" : "continuous"),
                new XElement(
                    "Real",
                    Optional("unit", Unit?.Name),
                    Optional("min", Range?.Lowest),
                    Optional("max", Range?.Highest),
                    Optional("start", Start)
                )
            );

        private static XAttribute? Optional(string name, object? value) => value is null ? null : new(name, value);
    }
}
