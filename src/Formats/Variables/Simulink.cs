namespace LOpInf.Formats;

/// <summary>Simulink's structure with time. Its array of signals holds the channels of one record, not several records.</summary>
internal static class Simulink
{
    /// <summary>The tree with the values of each such array side by side, and their labels as names.</summary>
    public static Node WithSignalsJoined(Node node) =>
        node switch
        {
            Node.Fields fields => new Node.Fields([
                .. fields.Members.Select(member =>
                    (
                        member.Name,
                        (member.Name == "signals" ? Joined(member.Value, fields) : null) ?? WithSignalsJoined(member.Value)
                    )
                ),
            ]),
            Node.Cells cells => new Node.Cells(cells.Rows, [.. cells.Items.Select(WithSignalsJoined)]),
            _ => node,
        };

    private static Node? Field(Node? owner, string name) =>
        (owner as Node.Fields)?.Members.FirstOrDefault(member => member.Name == name).Value;

    /// <summary>Level 5 stores an array of structs, and 7.3 a struct of arrays.</summary>
    private static IReadOnlyList<Node?> Fields(Node signals, string name) =>
        signals is Node.Cells structs ? structs.Items.Select(item => Field(item, name)).ToList()
        : Field(signals, name) is Node.Cells items ? items.Items
        : [];

    private static Node.Fields? Joined(Node signals, Node.Fields owner)
    {
        var fields = Fields(signals, "values");
        Node.Real[] values = [.. fields.OfType<Node.Real>()];
        if (Field(owner, "time") is null || values.Length < 2 || values.Length < fields.Count)
            return null;

        // A vector signal is samples × width, and a matrix signal rows × columns × samples.
        int SamplesOf(Node.Real signal) => signal.Shape.Length > 2 || signal.Shape[0] == 1 ? signal.Shape[^1] : signal.Shape[0];
        int WidthOf(Node.Real signal) =>
            Limits.Checked(
                signal.Shape.Aggregate(1.0, (product, axis) => product * axis) / SamplesOf(signal),
                Limits.Channels,
                "channels"
            );
        if (
            values.Any(signal => signal.Shape.Length < 2 || signal.Shape.Contains(0) || SamplesOf(signal) != SamplesOf(values[0]))
        )
            return null;

        var samples = SamplesOf(values[0]);
        Sheet SheetOf(Node.Real signal) =>
            signal.Shape.Length > 2
                ? new(signal.Array.Value.Numbers, 0, samples, WidthOf(signal), WidthOf(signal), 1)
                : new(signal.Array.Value.Numbers, 0, samples, WidthOf(signal), 1, samples);
        var labels = Fields(signals, "label");
        IEnumerable<string> NamesOf(Node.Real signal, int place)
        {
            var label = labels.ElementAtOrDefault(place) is Node.Words { Lines: [[_, ..] own, ..] } ? own : $"signal{place + 1}";
            return WidthOf(signal) == 1 ? [label] : Enumerable.Range(1, WidthOf(signal)).Select(part => $"{label}.{part}");
        }

        int[] shape = [samples, Limits.Checked(values.Sum(signal => (double)WidthOf(signal)), Limits.Channels, "channels")];
        var joined = new Lazy<StoredArray>(() => new(Sheet.Joined([.. values.Select(SheetOf)]).Numbers, shape, true));
        return new([
            ("values", new Node.Real(shape, joined) { HasSamplesInRows = true }),
            ("names", new Node.Words([.. values.SelectMany(NamesOf)])),
        ]);
    }
}
