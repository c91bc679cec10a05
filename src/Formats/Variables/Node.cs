namespace LOpInf.Formats;

/// <summary>A variable of a MAT, HDF5 or NPZ file.</summary>
internal abstract record Node
{
    /// <summary>Real numbers, which are read when they are first needed.</summary>
    public sealed record Real(int[] Shape, Lazy<StoredArray> Array, string Unit = "") : Node
    {
        public Real(int[] shape, bool firstRunsFastest, Func<double[]> read, string unit = "")
            : this(shape, new Lazy<StoredArray>(() => new(new HeldNumbers(read()), shape, firstRunsFastest)), unit) { }

        /// <summary>Its own and those of the groups that it is in.</summary>
        public IReadOnlyList<Setting> Attributes { get; init; } = [];

        /// <summary>Reads it with all its digits, where it is of 64-bit integers.</summary>
        public Func<long[]>? Integers { get; init; }

        /// <summary>Whether it is known to be samples × channels.</summary>
        public bool HasSamplesInRows { get; init; }

        /// <summary>The axes that are longer than one.</summary>
        public int[] Axes => [.. Shape.Where(length => length != 1)];

        public double[] Values => Array.Value.ToArray().Values;

        /// <summary>Whether it is a vector that never falls, or starts again only a few times.</summary>
        public bool Rises => Axes is [> 2] && Spacing.Of(Values) is { Steps: > 0, KeepsRising: true };
    }

    public sealed record Words(string[] Lines) : Node;

    /// <summary>Something that cannot be a record.</summary>
    /// <param name="What">As in "complex numbers".</param>
    public sealed record Other(string What) : Node;

    public sealed record Fields((string Name, Node Value)[] Members) : Node;

    /// <summary>A cell array, or an array of structs. The first index runs fastest.</summary>
    public sealed record Cells(int Rows, Node[] Items) : Node;
}

/// <summary>A path in a file, with what stands there in each record.</summary>
internal sealed record FileVariable(string Path, Node[] Records)
{
    public string Name => Path[(Path.LastIndexOf('.') + 1)..];

    public string Parent => Path[..Math.Max(0, Path.LastIndexOfAny(['.', '{']))];

    /// <summary>Empty unless all its records are real arrays with some length.</summary>
    public Node.Real[] Arrays { get; } =
        Records.All(record => record is Node.Real { Axes: [_, ..] axes } && axes.Length <= 3 && axes.Min() > 0)
            ? [.. Records.Cast<Node.Real>()]
            : [];

    /// <summary>Whether only --axes can say how to read it.</summary>
    public bool HasManyAxes => Records is [Node.Real { Axes.Length: > 3 } real, ..] && real.Axes.Min() > 0;

    public string Description =>
        (Records.Length > 1 ? $"{Records.Length} records, the first " : "")
        + Records[0] switch
        {
            Node.Real real => real.Axes.Length == 0 ? "a single number" : string.Join(" x ", real.Shape),
            Node.Other other => other.What,
            _ => "text",
        };

    /// <summary>The items of a cell array are records, unless they pair a time with its values.</summary>
    public static IEnumerable<FileVariable> In(Node node, string path = "")
    {
        IEnumerable<FileVariable> Merged(IEnumerable<Node> items, string inner) =>
            items
                .SelectMany(item => In(item, inner))
                .GroupBy(variable => variable.Path)
                .Select(same => new FileVariable(same.Key, [.. same.SelectMany(variable => variable.Records)]));

        switch (node)
        {
            case Node.Fields fields:
                return fields.Members.SelectMany(member =>
                    In(member.Value, (path == "" ? "" : path + ".") + Table.Printable(member.Name))
                );
            case Node.Cells { Items: [] }:
                return [];
            case Node.Cells cells when cells.Items.All(item => item is Node.Words):
                return
                [
                    new(path, [new Node.Words([.. cells.Items.Select(item => ((Node.Words)item).Lines.FirstOrDefault() ?? "")])]),
                ];
            case Node.Cells cells:
                var columns = cells.Items.Chunk(cells.Rows).ToArray();
                var rows = Enumerable
                    .Range(0, cells.Rows)
                    .Select(row => columns.Select(column => column[row]).ToArray())
                    .ToArray();
                var parts =
                    IsPair(columns) ? columns
                    : IsPair(rows) ? rows
                    : cells.Rows == 1 ? rows
                    : columns;
                return parts.Length == 1
                    ? Merged(parts[0], path)
                    : parts.SelectMany((part, k) => Merged(part, $"{path}{{{k + 1}}}"));
            default:
                return [new(path, [node])];
        }
    }

    private static bool IsPair(Node[][] parts) =>
        parts is [var first, var second]
        && first.All(item => item is Node.Real { Rises: true })
        && !second.All(item => item is Node.Real { Rises: true });
}
