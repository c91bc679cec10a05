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

    private readonly Dictionary<string, (string Name, double Values)> files = [];
    private readonly Dictionary<string, FullOrder> systems = [];

    public ResolvedPoint Resolve(Point point)
    {
        try
        {
            var (fit, data) = StudyReader.OptionsOf(point);
            return point.System is null ? OfFiles(point, fit, data) : OfSystem(point, fit, data);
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

    private ResolvedPoint OfFiles(Point point, FitOptions fit, DataOptions data)
    {
        fit.Check();
        var (name, values) = Cached(files, Stored.Hash(new { point.Files, data }), () => Import(point.Files, data));
        var source = new Source
        {
            Records = name,
            Quantity = fit.Quantity ?? Quantity.Displacement,
            ScoreFrom = point.ScoreFrom,
        };
        return new(source, values, fit);
    }

    private ResolvedPoint OfSystem(Point point, FitOptions fit, DataOptions data)
    {
        var settings = point.Settings;
        var system = Cached(systems, BuiltIn.family(point.System, settings), () => CreateSystem(point));
        (fit with { System = system }).Check();
        if (data.Step is not null || fit.Quantity is not (null or Quantity.Displacement))
        {
            var option = data.Step is null ? "--quantity" : "--dt";
            throw new InputException($"{option} is for files. A system gives displacements, at the dt in [data].");
        }

        var source = new Source
        {
            System = point.System,
            Settings = BuiltIn.changed(point.System, settings),
            Selection = data,
            ScoreFrom = point.ScoreFrom,
        };
        var samples = system.Duration / system.Step + 1;
        return new(source, system.Dynamics.Size * samples, fit);
    }

    private (string Name, double Values) Import(string[] names, DataOptions data)
    {
        var records = reader.ReadRecords(names, data);
        var name = objects.Put(stream => RecordFile.Write(stream, records));
        return (name, records.Sum(record => (double)record.Samples * record.Channels.Length));
    }
}
