namespace LOpInf.Formats;

/// <summary>Finds the rows that hold an instant for the second time.</summary>
internal static class RepeatedRows
{
    /// <summary>
    /// The rows of a trial that remain, so that the stamps rise. Null where none is repeated, and also where some rows share
    /// a stamp but are different samples: the clock is then coarser than the sampling, and equal rows are a motion at rest.
    /// </summary>
    public static List<int>? Without(Sheet cells, int[] channels, double[] stamps, Range trial)
    {
        var (first, count) = trial.GetOffsetAndLength(stamps.Length);
        var repeat = first + 1;
        while (repeat < first + count && stamps[repeat] > stamps[repeat - 1])
            repeat++;
        if (repeat >= first + count)
            return null;

        bool Same(int row, int other, int column) => cells[row, column].Equals(cells[other, column]);
        var byStamp = Comparer<int>.Create((row, other) => stamps[row].CompareTo(stamps[other]));
        List<int> kept = [.. Enumerable.Range(first, repeat - first)];

        // A solver prints an instant again where a load jumps or a step ends. Some channel in motion is the same in both.
        bool IsEvent(int row) =>
            kept.Count > 1
            && stamps[row] == stamps[kept[^1]]
            && channels.Any(column => Same(row, kept[^1], column) && !Same(row, kept[^2], column));

        for (var row = repeat; row < first + count; row++)
        {
            if (stamps[row] > stamps[kept[^1]])
                kept.Add(row);
            else if (
                kept.BinarySearch(row, byStamp) is >= 0 and var twin
                && channels.All(column => Same(row, kept[twin], column))
            )
                continue;
            else if (IsEvent(row))
                kept[^1] = row;
            else
                return null;
        }
        return kept;
    }
}
