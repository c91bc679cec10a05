using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>The modelDescription.xml of an FMU.</summary>
internal static class FmuDescription
{
    // The suggested experiment lasts so many periods of the dominant motion. Its steps are at most so many radians of the
    // fastest mode, so that holding an input over one makes little difference.
    private const double ExperimentPeriods = 50;
    private const double ExperimentTurn = 0.1;

    private static readonly double[] RoundDigits = [5, 2, 1];

    public static byte[] Of(ExportedModel exported, string guid)
    {
        var model = exported.Defaults;
        var variables = FmuVariable.AllOf(exported);
        var units = variables.Select(variable => variable.Unit).OfType<FmuUnit>().DistinctBy(unit => unit.Name).ToArray();
        var root = new XElement(
            "fmiModelDescription",
            new XAttribute("fmiVersion", "2.0"),
            new XAttribute("modelName", Fmu.Identifier),
            new XAttribute("guid", guid),
            new XAttribute("description", $"A model of a vibrating structure{exported.FixedSetting}, of rank {model.Rank}."),
            new XAttribute("generationTool", "lopinf"),
            new XAttribute("variableNamingConvention", "flat"),
            Capabilities(),
            units is [] ? null : new XElement("UnitDefinitions", units.Select(unit => unit.ToXml())),
            Experiment(model),
            new XElement("ModelVariables", variables.Select((variable, reference) => variable.ToXml(reference))),
            Structure(model)
        );

        var bytes = new MemoryStream();
        XmlWriterSettings layout = new() { Indent = true, Encoding = new UTF8Encoding(false), NewLineChars = "\n" };
        using (var writer = XmlWriter.Create(bytes, layout))
            root.Save(writer);
        return bytes.ToArray();
    }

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

    /// <summary>An output that names no dependencies depends on all inputs, and would close an algebraic loop.</summary>
    private static XElement Structure(Model model)
    {
        static XElement Unknown(int channel, bool isIndependent) =>
            new("Unknown", new XAttribute("index", channel + 1), isIndependent ? new XAttribute("dependencies", "") : null);

        var channels = Enumerable.Range(0, model.Channels.Length);
        return new(
            "ModelStructure",
            new XElement("Outputs", channels.Select(channel => Unknown(channel, !FeelsInputsAtOnce(model, channel)))),
            new XElement("InitialUnknowns", channels.Select(channel => Unknown(channel, isIndependent: false)))
        );
    }

    private static bool FeelsInputsAtOnce(Model model, int channel)
    {
        if (model.Inputs is [] || model.Dynamics.InputDelay > 0)
            return false;
        var direct = model.Outputs.Stored.Extras.Where(extra => extra.Source is OutputSource.Acceleration or OutputSource.Input);
        var isAccelerometer = model.Channels[channel].Quantity == Quantity.Acceleration;
        return isAccelerometer || direct.Any(extra => extra.Matrix.Row(channel).L1Norm() > 0);
    }
}
