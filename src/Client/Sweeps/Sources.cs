using LOpInf.Formats;
using LOpInf.Grains;
using LOpInf.Learning;
using LOpInf.Mechanics;
using LOpInf.Studies;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

/// <summary>Checks the points of a study, and says where each gets its motion. Users' files are read here, once.</summary>
internal sealed class Sources(StudyReader reader, IObjects objects)
{
    private const int MostRemembered = 1000;

    private readonly Dictionary<string, (FitOptions Fit, DataOptions Data)> options = [];
    private readonly Dictionary<string, (string Name, double Values)> files = [];
    private readonly Dictionary<string, FullOrder> systems = [];

    /// <summary>The source, how many numbers its motion has, and the point's options of a fit.</summary>
    public (Source Source, double Values, FitOptions Options) Of(Point point)
    {
        try
        {
            var (fit, data) = Remember(options, string.Join('\n', point.Arguments), () => reader.OptionsOf(point));
            if (point.System is null)
            {
                fit.Check();
                var (name, count) = Remember(files, Stored.Hash(new { point.Files, data }), () => Import(point.Files, data));
                return (
                    new Source
                    {
                        Records = name,
                        Quantity = fit.Quantity,
                        ScoreFrom = point.ScoreFrom,
                    },
                    count,
                    fit
                );
            }

            var settings = point.Settings;
            var system = Remember(systems, BuiltIn.family(point.System, settings), () =>
                Checked(BuiltIn.create(point.System, settings))
            );
            (fit with { System = system }).Check();
            if (data.Step is not null || fit.Quantity != Quantity.Displacement)
                throw new InputException(
                    $"{(data.Step is null ? "--quantity" : "--dt")} is for files. A system gives displacements, at the dt in [data]."
                );
            var source = new Source
            {
                System = point.System,
                Settings = BuiltIn.changed(point.System, settings),
                Selection = data,
                ScoreFrom = point.ScoreFrom,
            };
            return (source, system.Dynamics.Size * (system.Duration / system.Step + 1), fit);
        }
        catch (InputException failure)
        {
            throw new InputException(point.Blame(failure.Message));
        }
    }

    private static FullOrder Checked(FullOrder system)
    {
        system.Rows(Integration.MostHeld);
        return system;
    }

    private static T Remember<T>(Dictionary<string, T> known, string key, Func<T> make)
    {
        if (known.Count > MostRemembered)
            known.Clear();
        return known.TryGetValue(key, out var value) ? value : known[key] = make();
    }

    private (string Name, double Values) Import(string[] names, DataOptions data)
    {
        // Sources lose the study's folder, so that results do not depend on where the command was given.
        var prefix = Path.Combine(reader.Folder, "x")[..^1];
        Record[] records =
        [
            .. DataReader
                .Read([.. names.Select(name => Path.Combine(reader.Folder, name))], data)
                .Select(record =>
                    record.Named(
                        record.Source.StartsWith(prefix, StringComparison.Ordinal)
                            ? record.Source[prefix.Length..]
                            : record.Source
                    )
                ),
        ];
        return (
            objects.Put(stream => RecordFile.Write(stream, records)),
            records.Sum(record => (double)record.Samples * record.Channels.Length)
        );
    }
}
