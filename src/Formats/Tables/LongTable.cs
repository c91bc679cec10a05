using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>A table with a row for each time and point, such as time, node, value. Its key columns name the point.</summary>
internal sealed class LongTable
{
    // Keys are looked for one by one among this many columns.
    private const int MaxKeyColumn = 8;

    // At least this part of all pairs of a time and a key must have their row.
    private const double MinFill = 2 / 3.0;

    // In a table sorted by time, at least this part of the rows share their stamp with the row before.
    private const double MinShareOfTies = 0.25;

    // Points that are stamped apart take turns in at least this part of the rows.
    private const double MinShareOfTurns = 0.9;

    private const int MinTimes = 3;

    private readonly Table table;
    private readonly Clock clock;
    private readonly double[] times;
    private readonly string[] names;

    // The row of each time and key, or -1.
    private readonly int[,] rows;

    private LongTable(Table table, Clock clock, int[] keys, double[] times, string[] names, int[,] rows)
    {
        this.table = table;
        this.clock = clock;
        Keys = keys;
        this.times = times;
        this.names = names;
        this.rows = rows;
    }

    public int[] Keys { get; }

    /// <summary>Null for a table with a row for each time.</summary>
    /// <exception cref="InputException">It is long, but its points do not have the same times.</exception>
    public static LongTable? Find(Table table, Clock? clock, ColumnUse[] uses)
    {
        int[] places = [.. uses.Where(use => IsPlace(table, use)).Select(use => use.Column!.Value)];
        int[] varying = [.. places.Where(column => Varies(table, column))];
        var isSortedByTime = clock?.Spacing.Ties >= MinShareOfTies * table.Rows;
        if (clock is not null && (varying.Length > 0 || isSortedByTime))
        {
            double[] times = [.. clock.Stamps.Distinct().Order()];
            foreach (var keys in isSortedByTime ? PossibleKeys(table, uses, places) : [places])
                if (keys.Length > 0 && Gridded(table, clock, keys, times) is { } found)
                    return found;
        }

        bool IsKey(int column) => TakesTurns(table, column) || (clock?.Spacing.Falls > 0 && IsInBlocks(table, column));
        if (Array.FindIndex(varying, IsKey) is not (>= 0 and var key))
            return null;
        var name = Table.Excerpt(table.Columns[varying[key]].Name);
        throw new InputException(
            $"{table.Source}: it is a long table, with a row for each time and '{name}', "
                + "but these do not all have the same times, once each. Save one trial, with a column for each."
        );
    }

    /// <summary>A row for each time, and a channel for each key and value.</summary>
    /// <param name="values">The columns that hold what was measured.</param>
    public Table Widened(int[] values)
    {
        var width = Limits.Checked((double)names.Length * values.Length, Limits.Channels, "channels");
        int RowOf(int time, int channel) => rows[time, channel / values.Length];
        int FirstRowOf(int time) => Enumerable.Range(0, names.Length).Select(key => rows[time, key]).First(row => row >= 0);

        var cells = new double[times.Length * width];
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var row = RowOf(cell / width, cell % width);
            cells[cell] = row < 0 ? double.NaN : table.Cells[row, values[cell % values.Length]];
        }
        Channel[] channels = [.. names.SelectMany(name => values.Select(column => ChannelOf(name, column, values.Length)))];
        return new(table.Source, channels, new Sheet(cells, width))
        {
            Clock = new(times, clock.Name, clock.Unit)
            {
                IsCounter = clock.IsCounter,
                Exact = clock.Exact is null ? null : time => clock.Exact(FirstRowOf(time)),
            },
            Stated = table.Stated,
            PlaceOf = time => $"the time of {table.PlaceOf(FirstRowOf(time))}",
            TextOf = (time, channel) =>
                RowOf(time, channel) is >= 0 and var row ? table.Text(row, values[channel % values.Length]) : "",
        };
    }

    /// <summary>Whether a column differs between the points but not over time, as their coordinates do.</summary>
    public bool Describes(int column)
    {
        double[] ValuesOf(int key) =>
            [
                .. times
                    .Select((_, time) => rows[time, key])
                    .Where(row => row >= 0)
                    .Select(row => table.Cells[row, column])
                    .Distinct()
                    .Take(2),
            ];
        return Varies(table, column) && Enumerable.Range(0, names.Length).All(key => ValuesOf(key).Length == 1);
    }

    /// <summary>Where rows share their times, any column may tell them apart. Those named like a place come first.</summary>
    private static int[][] PossibleKeys(Table table, ColumnUse[] uses, int[] places)
    {
        var leading = uses.Take(MaxKeyColumn).Where(use => use.Role is ColumnRole.Channel or ColumnRole.Words);
        int[] columns = [.. leading.Select(use => use.Column!.Value)];
        var words = columns.Where(column => !table.HasNumber(column) && Varies(table, column));
        return
        [
            places,
            [.. places.Union(words).Order()],
            .. columns.Select(column => new[] { column }),
            [.. columns.SkipLast(1)],
        ];
    }

    private static bool IsPlace(Table table, ColumnUse use)
    {
        var column = use.Column!.Value;
        return use.Role is ColumnRole.Channel or ColumnRole.Label or ColumnRole.Words
            && table.MayBeWhole(column)
            && ColumnNames.IsPlace(use.Heading.Name)
            && Spacing.Of(table.Cells.Column(column)).IsWhole;
    }

    private static bool Varies(Table table, int column) =>
        Enumerable.Range(1, table.Rows - 1).Any(row => KeyOf(table, row, column) != KeyOf(table, 0, column));

    private static string KeyOf(Table table, int row, int column) =>
        double.IsFinite(table.Cells[row, column]) ? $"{table.Cells[row, column]}" : table.Text(row, column);

    /// <summary>Whether words change often, or numbers come again in the same order. A sensor's readings do neither.</summary>
    private static bool TakesTurns(Table table, int column)
    {
        string[] keys = [.. Enumerable.Range(0, table.Rows).Select(row => KeyOf(table, row, column))];
        var period = keys.Distinct().Count();
        var returns = keys.Skip(period).Zip(keys).Count(pair => pair.First == pair.Second);
        return keys.Length >= MinTimes * period
            && Changes(table, column) >= MinShareOfTies * keys.Length
            && (!table.HasNumber(column) || returns >= MinShareOfTurns * (keys.Length - period));
    }

    private static bool IsInBlocks(Table table, int column) => Changes(table, column) * Spacing.MinSamples < table.Rows;

    private static int Changes(Table table, int column) =>
        Enumerable.Range(1, table.Rows - 1).Count(row => KeyOf(table, row, column) != KeyOf(table, row - 1, column));

    /// <summary>Null unless each key has most of the times, and none twice.</summary>
    private static LongTable? Gridded(Table table, Clock clock, int[] keys, double[] times)
    {
        var maxKeys = table.Rows / MinFill / times.Length;
        OrderedDictionary<string, int> indices = [];
        var keyOfRow = new int[table.Rows];
        for (var row = 0; row < table.Rows && indices.Count <= maxKeys; row++)
        {
            var name = string.Join('.', keys.Select(column => KeyOf(table, row, column)));
            indices.TryAdd(name, indices.Count);
            keyOfRow[row] = indices[name];
        }
        if (indices.Count < 2 || indices.Count > maxKeys || times.Length < MinTimes)
            return null;

        var rows = new int[times.Length, indices.Count];
        for (var cell = 0; cell < rows.Length; cell++)
            rows[cell / indices.Count, cell % indices.Count] = -1;
        for (var row = 0; row < table.Rows; row++)
        {
            ref var taken = ref rows[Array.BinarySearch(times, clock.Stamps[row]), keyOfRow[row]];
            if (taken >= 0)
                return null;
            taken = row;
        }
        return new(table, clock, keys, times, [.. indices.Keys], rows);
    }

    /// <summary>Node 12 and column z give 12.z, as a solver's channels are named.</summary>
    private Channel ChannelOf(string key, int column, int count)
    {
        var heading = table.Columns[column];
        var isAnonymous = heading.Name == "" || heading.Name.Equals("value", StringComparison.OrdinalIgnoreCase);
        var name = isAnonymous && count == 1 ? key : $"{key}.{(heading.Name == "" ? $"{column + 1}" : heading.Name)}";
        return new(name, heading.Unit);
    }
}
