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

    public ResolvedPoint ResolveModel(Point point) => Resolve(point, TrainingFiles);

    /// <param name="usual">What files measure unless the point says. Null means what the channels of each model do.</param>
    public ResolvedPoint ResolveCase(Point point, Quantity? usual) =>
        Resolve(point, (_, fit, data) => TestFiles(point, fit, data, usual));

    private ResolvedPoint Resolve(Point point, Func<Point, FitOptions, DataOptions, ResolvedPoint> ofFiles)
    {
        try
        {
            var (fit, data) = StudyReader.OptionsOf(point);
            if (point.System is not null)
                return OfSystem(point, fit, data);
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

    private static FullOrder CreateSystem(Point point)
    {
        var system = BuiltIn.create(point.System, point.Settings);

        // This refuses a record that is too long to hold.
        system.Rows(Integration.MaxHeld);
        return system;
    }

    private ResolvedPoint TrainingFiles(Point point, FitOptions fit, DataOptions data)
    {
        var stored = Import(point.Files, data, areTests: false);
        var source = new Source
        {
            Records = stored.Name,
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
        };
        return new(source, stored.Values, fit);
    }

    private ResolvedPoint OfSystem(Point point, FitOptions fit, DataOptions data)
    {
        var settings = point.Settings;
        var system = Cached(systems, BuiltIn.family(point.System, settings), () => CreateSystem(point));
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
        };
        var samples = system.Duration / system.Step + 1;
        return new(source, system.Dynamics.Size * samples, fit);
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
                records[0].Channels.Any(channel => channel.Quantity != Quantity.Displacement)
            );
        }

        return Cached(files, Stored.Hash(new { names, reading, areTests }), Store);
    }

    private sealed record StoredFiles(string Name, double Values, bool HasQuantities);
}
