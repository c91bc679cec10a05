using NodalVectors = System.Collections.Generic.OrderedDictionary<long, (double X, double Y, double Z)>;

namespace LOpInf.Formats;

/// <summary>What CalculiX wrote at one time: for each kind of result, the vectors at nodes.</summary>
internal sealed record Increment(int Step, double Time)
{
    public OrderedDictionary<string, NodalVectors> Results { get; } = [];
}

/// <summary>The increments of a CalculiX job, and the tables that they make.</summary>
internal static class CalculixResults
{
    public const string Modes = "a modal result";
    public const string SteadyState = "a steady-state response";

    /// <summary>Several sets of nodes add to one increment. Other values at the same printed time begin the next.</summary>
    public static void Add(this List<Increment> increments, int step, double time, string result, NodalVectors vectors)
    {
        if (increments is not [.., var last] || last.Step != step || last.Time != time || Contradicts(last, result, vectors))
            increments.Add(new(step, time));
        var results = increments[^1].Results;
        if (results.TryAdd(result, vectors))
            return;
        foreach (var (node, vector) in vectors)
            results[result][node] = vector;
    }

    /// <summary>Cuts the increments wherever two neighbours are apart.</summary>
    public static List<List<Increment>> Split(this IEnumerable<Increment> increments, Func<Increment, Increment, bool> apart)
    {
        List<List<Increment>> runs = [];
        foreach (var increment in increments)
        {
            if (runs.Count == 0 || apart(runs[^1][^1], increment))
                runs.Add([]);
            runs[^1].Add(increment);
        }
        return runs;
    }

    /// <summary>Cuts the increments where the step changes or the time starts again.</summary>
    public static List<List<Increment>> ByStep(this IEnumerable<Increment> increments) =>
        increments.Split((before, after) => after.Step != before.Step || after.Time < before.Time);

    /// <summary>A steady state that is not harmonic is written as one period for each frequency, each from time zero.</summary>
    public static List<Increment> WithoutSteadyPeriods(this List<Increment> increments)
    {
        var runs = increments.ByStep();
        var steady = runs.Where(run => run[0].Time == 0).CountBy(run => run[0].Step).ToDictionary();
        return [.. runs.Where(run => run[0].Time != 0 || steady[run[0].Step] == 1).SelectMany(run => run)];
    }

    /// <summary>Steps that follow each other are one motion. After a step that is left out, another record begins.</summary>
    /// <param name="usual">The result to take unless --var names another.</param>
    public static IReadOnlyList<Table> Tables(
        DataFile file,
        List<Increment> increments,
        string usual,
        Dictionary<long, double[]> places
    )
    {
        var result = ChosenResult(file, increments, usual);
        var motions = increments
            .Where(increment => increment.Results.ContainsKey(result))
            .Split((before, after) => after.Step - before.Step is not (0 or 1) || after.Time < before.Time);
        Table TableOf(List<Increment> motion, int place)
        {
            var source = motions.Count == 1 ? file.Path : $"{file.Path}, record {place + 1}";
            NodalVectors[] frames = [.. motion.Select(increment => increment.Results[result])];
            return NodalTable.Of(source, result, TimesOf(file, motion), frames, places);
        }

        Table[] tables = [.. motions.Select(TableOf)];
        if (tables.Length > 1)
            file.Note($"its motion is interrupted, so it is read as {tables.Length} records.");
        return tables;
    }

    private static bool Contradicts(Increment increment, string result, NodalVectors vectors) =>
        increment.Results.TryGetValue(result, out var known)
        && vectors.Any(node => known.TryGetValue(node.Key, out var vector) && !vector.Equals(node.Value));

    private static string ChosenResult(DataFile file, List<Increment> increments, string usual)
    {
        (string Name, string What)[] results =
        [
            .. increments
                .SelectMany(increment => increment.Results)
                .GroupBy(result => result.Key)
                .Select(kind => (kind.Key, $"{kind.Count()} times of {kind.First().Value.Count} nodes")),
        ];
        return results[Selection.Variable(file, results, usual)].Name;
    }

    private static double[] TimesOf(DataFile file, List<Increment> motion)
    {
        double[] times = [.. motion.Select(increment => increment.Time)];
        var repeated = Enumerable.Range(1, times.Length - 1).FirstOrDefault(k => times[k] == times[k - 1]);
        if (repeated == 0)
            return times;
        return file.Options.TimeStep is { } step
            ? [.. times.Select((_, k) => times[0] + k * step)]
            : throw file.Refusal(
                $"several increments have the time {times[repeated]}, which is printed with too few digits to tell them apart. "
                    + "Give the time step with --dt, or give the steps before them a shorter time period."
            );
    }
}
