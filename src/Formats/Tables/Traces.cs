using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>One channel with times of its own.</summary>
internal sealed record Trace(Channel Channel, Clock Clock, double[] Values);

/// <summary>Makes tables of formats in which each channel stands alone.</summary>
internal static class Traces
{
    /// <summary>Traces with the same times share a table, unless a name comes again: then it is another trial.</summary>
    public static IReadOnlyList<Table> Tables(DataFile file, IEnumerable<Trace> traces)
    {
        List<OrderedDictionary<string, Trace>> groups = [];
        foreach (var trace in traces.Where(trace => trace.Values.Length > 0))
        {
            var group = groups.Find(group =>
                !group.ContainsKey(trace.Channel.Name)
                && group.GetAt(0).Value.Clock.Stamps.AsSpan().SequenceEqual(trace.Clock.Stamps)
            );
            if (group is null)
                groups.Add(group = []);
            group.Add(trace.Channel.Name, trace);
        }

        var kinds = groups.GroupBy(group => string.Join('\n', group.Keys)).ToArray();
        var chosen = Selection.Variable(
            file,
            [
                .. kinds.Select(
                    (kind, k) =>
                        (
                            $"{k + 1}",
                            $"{kind.First().GetAt(0).Value.Values.Length} samples of {Selection.List([.. kind.First().Values.Select(trace => trace.Channel)])}"
                        )
                ),
            ]
        );
        var trials = kinds[chosen].ToArray();
        return
        [
            .. trials.Select(
                (group, k) =>
                    new Table(
                        trials.Length > 1 ? $"{file.Path}, record {k + 1}" : file.Path,
                        [.. group.Values.Select(trace => trace.Channel)],
                        new Sheet(
                            [.. group.Values.SelectMany(trace => trace.Values)],
                            group.GetAt(0).Value.Values.Length
                        ).Transposed()
                    )
                    {
                        Clock = group.GetAt(0).Value.Clock,
                    }
            ),
        ];
    }
}
