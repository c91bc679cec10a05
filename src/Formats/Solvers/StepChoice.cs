using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>Which steps of a CalculiX .dat file are the motion: those that --var names, or else the dynamic ones.</summary>
internal static partial class StepChoice
{
    /// <summary>A message lists no more spans of steps than this.</summary>
    private const int MaxListed = 6;

    /// <param name="numbered">Whether the steps and their numbers are the file's own.</param>
    public static List<Increment> Increments(DataFile file, List<List<Increment>> steps, bool numbered)
    {
        List<Increment> all = [.. steps.SelectMany(step => step)];
        var named = file.Options.Variables?.Where(item => StepRange().IsMatch(item)).ToArray() ?? [];
        if (named.Length > 0)
            return Named(file, all, named);

        var everything = $"--var step{Numbers(all.Min(increment => increment.Step), all.Max(increment => increment.Step))}";
        StepMotion[] motions = [.. steps.Select((step, k) => new StepMotion(step, k > 0 ? steps[k - 1][^1] : null))];
        var vibrating = Array.FindAll(motions, motion => motion.Vibrates);
        var dynamic = vibrating.Length > 0 ? vibrating : ShortMotions(steps, motions);
        if (dynamic.Length == 0)
        {
            throw file.Refusal(
                "nothing vibrates in it, so it seems to hold a static result, not a time history. "
                    + $"Print U in a *DYNAMIC step, or read it as it is with {everything}."
            );
        }

        var byStatic = steps.Zip(motions).ToLookup(pair => pair.Second.IsStaticBeside(dynamic), pair => pair.First);
        List<Increment> kept = [.. byStatic[false].SelectMany(step => step)];
        if (byStatic.Contains(true))
        {
            file.Note(
                (numbered ? "" : "it has no step headings, so steps are told by their increments. ")
                    + $"{Spans(byStatic[true].SelectMany(step => step))} is taken as static and left out, "
                    + $"as it does not vibrate. To keep it, give {everything}."
            );
        }
        else if (numbered && steps.Count > 1)
        {
            file.Note($"{Spans(kept)} is taken as dynamic throughout. To read a part, give one like --var step{kept[^1].Step}.");
        }
        if (vibrating.Length == 0)
            file.Note("warning: no step vibrates on its own, so what is read may be static. Check that its steps are dynamic.");
        return kept;
    }

    /// <summary>The file with only those items of --var that name a result.</summary>
    public static DataFile WithoutSteps(DataFile file)
    {
        var results = file.Options.Variables?.Where(item => !StepRange().IsMatch(item)).ToArray();
        return file with { Options = file.Options with { Variables = results is [] ? null : results } };
    }

    /// <summary>Where no step vibrates: steps with like increments that do so together, or else those that turn back.</summary>
    private static StepMotion[] ShortMotions(List<List<Increment>> steps, StepMotion[] motions)
    {
        List<List<Increment>> joined = [];
        for (var k = 0; k < steps.Count; k++)
        {
            if (k == 0 || !motions[k].HasIncrementsLike(motions[k - 1]))
                joined.Add([]);
            joined[^1].AddRange(steps[k]);
        }
        StepMotion[] together = [.. joined.Select(run => new StepMotion(run, null)).Where(motion => motion.Vibrates)];
        return together.Length > 0 ? together : Array.FindAll(motions, motion => motion.TurnsBack);
    }

    private static List<Increment> Named(DataFile file, List<Increment> all, string[] items)
    {
        HashSet<int> wanted = [];
        foreach (var item in items)
        {
            var ends = StepRange().Match(item).Groups["end"].Captures;
            var first = int.Parse(ends[0].Value);
            var last = int.Parse(ends[^1].Value);
            int[] found = [.. all.Select(increment => increment.Step).Where(step => first <= step && step <= last)];
            if (found.Length == 0)
                throw file.Choice($"it has no increments in '{item}'. Give --var a part of {Spans(all)}.");
            wanted.UnionWith(found);
        }
        return all.FindAll(increment => wanted.Contains(increment.Step));
    }

    private static string Numbers(int first, int last) => first == last ? $"{first}" : $"{first}-{last}";

    private static string Spans(IEnumerable<Increment> increments)
    {
        var spans = increments.Split((before, after) => after.Step - before.Step is not (0 or 1));
        var listed = spans
            .Take(MaxListed)
            .Select(span => $"step{Numbers(span[0].Step, span[^1].Step)} (t = {span[0].Time} to {span[^1].Time})");
        return string.Join(", ", listed) + (spans.Count > MaxListed ? ", ..." : "");
    }

    [GeneratedRegex("^steps? ?(?<end>[0-9]{1,9})(-(?<end>[0-9]{1,9}))?$", RegexOptions.IgnoreCase)]
    private static partial Regex StepRange();
}
