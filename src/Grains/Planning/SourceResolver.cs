using LOpInf.Formats;
using LOpInf.Learning;
using LOpInf.Mechanics;
using LOpInf.Studies;

namespace LOpInf.Grains;

/// <summary>A point of a study, checked.</summary>
/// <param name="Values">How many numbers its motion has.</param>
internal sealed record ResolvedPoint(Source Source, double Values, FitOptions Options);

/// <summary>Checks the points of a study, and says where each gets its motion. Users' files are stored here, once.</summary>
internal sealed class SourceResolver(StudyReader reader, IObjects objects)
{
    // A sample may give every point a system of its own, and those must not pile up.
    private const int MaxCached = 1000;

    private readonly Dictionary<string, StoredFiles> files = [];
    private readonly Dictionary<string, FullOrder> systems = [];

    private delegate T Resolution<T>(Point point, FitOptions fit, DataOptions data);

    public ResolvedPoint ResolveModel(Point point) => Resolve(point, TrainingSystem, TrainingFiles);

    /// <param name="usual">What files measure unless the point says. Null means what the channels of each model do.</param>
    public ResolvedPoint ResolveCase(Point point, Quantity? usual) =>
        Resolve(point, OfSystem, (_, fit, data) => TestFiles(point, fit, data, usual));

    /// <summary>Those that the model of a point will have, once it is trained.</summary>
    public ModelPorts PortsOf(Point point)
    {
        ModelPorts Ports(Channel[] inputs, Channel[] channels) =>
            new(inputs, channels, ParameterLists.ranges(TrainingSettings(point)));

        ModelPorts OfSystem(Point _, FitOptions fit, DataOptions data)
        {
            var all = SystemOf(point.System, point.Settings).Channels;
            return Ports([], [.. Selection.Channels(data.Channels, all, $"The {point.System}").Select(place => all[place])]);
        }

        ModelPorts OfFiles(Point _, FitOptions fit, DataOptions data)
        {
            var stored = Import(point.Files, data, areTests: false);
            return Ports(stored.Inputs, stored.Channels);
        }

        return Resolve(point, OfSystem, OfFiles);
    }

    private static T Resolve<T>(Point point, Resolution<T> ofSystem, Resolution<T> ofFiles)
    {
        try
        {
            var (fit, data) = StudyReader.OptionsOf(point);
            if (point.System is not null)
                return ofSystem(point, fit, data);
            fit.Check();
            return ofFiles(point, fit, data);
        }
        catch (InputException failure)
        {
            throw new InputException(point.WithPlace(failure.Message));
        }
    }

    private static T Cached<T>(Dictionary<string, T> cache, string key, Func<T> make)
    {
        if (cache.Count > MaxCached)
            cache.Clear();
        return cache.TryGetValue(key, out var value) ? value : cache[key] = make();
    }

    private static double ValuesOf(FullOrder system) => system.Dynamics.Size * (system.Duration / system.Step + 1);

    private static StoredParameter[]? ParametersOf(Point point) =>
        point.Parameters is [_, ..] lists ? [.. lists.Select(list => new StoredParameter(list.Name, list.Values))] : null;

    private static ParameterValue[][] TrainingSettings(Point point) =>
        ParameterLists.settings(point.Parameters, point.Parameters.FirstOrDefault()?.Values.Length ?? 0);

    private static void RequireTrainable(Point point, FitOptions fit, int records)
    {
        ParameterLists.settings(point.Parameters, records);
        if (point.Parameters.Length > 0 && !Fitter.Methods[fit.Method].TakesParameters)
        {
            var able = Fitter.Methods.Values.Where(method => method.TakesParameters).Select(method => method.Name);
            throw new InputException(
                $"--method {fit.Method} cannot learn parameters. Use {string.Join(" or ", able)}, or remove [data.parameters]."
            );
        }
    }

    private FullOrder SystemOf(string name, SortedDictionary<string, double> settings)
    {
        FullOrder Create()
        {
            var system = BuiltIn.create(name, settings);

            // This refuses a record that is too long to hold.
            system.Rows(Integration.MaxHeld);
            return system;
        }

        return Cached(systems, BuiltIn.family(name, settings), Create);
    }

    private ResolvedPoint TrainingFiles(Point point, FitOptions fit, DataOptions data)
    {
        var stored = Import(point.Files, data, areTests: false);
        RequireTrainable(point, fit, stored.Records);
        var source = new Source
        {
            Records = stored.Name,
            Parameters = ParametersOf(point),
            Quantity = data.Quantity ?? (stored.HasQuantities ? null : Quantity.Displacement),
        };

        // Records without quantities are displacements already, so the options leave that unsaid.
        var quantity = data.Quantity == Quantity.Displacement ? null : data.Quantity;
        return new(source, stored.Values, fit with { Quantity = quantity, Cuts = data.Cuts });
    }

    private ResolvedPoint TestFiles(Point point, FitOptions fit, DataOptions data, Quantity? usual)
    {
        var stored = Import(point.Files, data, areTests: true);
        var source = new Source
        {
            Records = stored.Name,
            Quantity = data.Quantity ?? usual,
            ScoreFrom = point.ScoreFrom,
            Parameters = ParametersOf(point),
        };

        // This refuses a wrong count of values.
        source.SettingsOf(stored.Records);
        return new(source, stored.Values, fit);
    }

    private ResolvedPoint TrainingSystem(Point point, FitOptions fit, DataOptions data)
    {
        var resolved = OfSystem(point, fit, data);
        FullOrder[] all = [.. resolved.Source.Systems().Select(source => SystemOf(point.System, source.Settings!))];
        RequireTrainable(point, fit, all.Length);
        if (all.Any(system => system.Dynamics.Size != all[0].Dynamics.Size))
        {
            var names = string.Join(", ", point.Parameters.Select(list => list.Name));
            throw new InputException($"The records of one model need the same channels, but {names} changes their number.");
        }
        return resolved with { Values = all.Sum(ValuesOf) };
    }

    private ResolvedPoint OfSystem(Point point, FitOptions fit, DataOptions data)
    {
        var settings = point.Settings;
        var system = SystemOf(point.System, settings);
        (fit with { System = system }).Check();
        var misplaced =
            data.TimeStep is not null ? data.StepOption
            : data.TimeUnit is not null ? "--time-unit"
            : data.Inputs is not null ? "--inputs"
            : data.Quantity is not (null or Quantity.Displacement) ? "--quantity"
            : null;
        if (misplaced is not null)
            throw new InputException($"{misplaced} is for files. A system gives free displacements, at the dt in [data].");

        var source = new Source
        {
            System = point.System,
            Settings = BuiltIn.changed(point.System, settings),
            Selection = data with { Quantity = null },
            ScoreFrom = point.ScoreFrom,
            Parameters = ParametersOf(point),
        };
        return new(source, ValuesOf(system), fit);
    }

    /// <summary>
    /// Records are stored with their own quantities only where those count: in training, unless they are overruled.
    /// </summary>
    private StoredFiles Import(string[] names, DataOptions data, bool areTests)
    {
        var reading = areTests || data.Quantity is not null ? data with { Quantity = Quantity.Displacement } : data;
        StoredFiles Store()
        {
            var records = reader.ReadRecords(names, reading, areTests);
            return new(
                objects.Put(stream => RecordFile.Write(stream, records)),
                records.Sum(record => (double)record.Samples * record.Channels.Length),
                records.Length,
                records[0].Channels,
                records.Select(record => record.Inputs).FirstOrDefault(inputs => inputs is not null)?.Channels ?? []
            );
        }

        return Cached(files, Stored.Hash(new { names, reading, areTests }), Store);
    }

    private sealed record StoredFiles(string Name, double Values, int Records, Channel[] Channels, Channel[] Inputs)
    {
        public bool HasQuantities => Channels.Any(channel => channel.Quantity != Quantity.Displacement);
    }
}
