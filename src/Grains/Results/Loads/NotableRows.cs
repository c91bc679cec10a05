namespace LOpInf.Grains;

/// <summary>
/// Chooses the rows of a load sweep that a page lists: all where they are few. Of many, it takes those with the highest
/// peaks, those furthest outside the training range, the first without a result, and a random sample.
/// </summary>
/// <param name="total">The number of rows.</param>
internal sealed class NotableRows(int total)
{
    // A page filters and sorts so many rows at once, and they take some 200 kB of it.
    private const int MaxSampled = 2000;

    // Of each notable kind: eight pages of the table.
    private const int MaxOfKind = 200;

    private readonly PriorityQueue<int, double> highest = new();
    private readonly PriorityQueue<int, double> furthest = new();
    private readonly List<int> withoutResult = [];

    /// <summary>Their numbers, the highest peak first.</summary>
    public IEnumerable<int> Highest => Descending(highest);

    /// <summary>Their numbers, the most notable first.</summary>
    public IEnumerable<int> All => Highest.Concat(withoutResult).Concat(Descending(furthest)).Concat(Sampled()).Distinct();

    public void Add(LoadRow row)
    {
        var response = row.Response;
        if (response.Status == Status.Ok)
            Keep(highest, row.Number, response.Peak);
        if (response is { Status: Status.Ok, IsWithinRange: false })
            Keep(furthest, row.Number, response.RangeRatio);
        if (response.Reason is not null && withoutResult.Count < MaxOfKind)
            withoutResult.Add(row.Number);
    }

    private static void Keep(PriorityQueue<int, double> largest, int number, double size)
    {
        if (largest.Count < MaxOfKind)
            largest.Enqueue(number, size);
        else
            largest.EnqueueDequeue(number, size);
    }

    private static IEnumerable<int> Descending(PriorityQueue<int, double> largest) =>
        largest.UnorderedItems.OrderBy(item => (-item.Priority, item.Element)).Select(item => item.Element);

    /// <summary>Even steps would fall in with the axes of a grid.</summary>
    private IEnumerable<int> Sampled()
    {
        var random = new Random(0);
        return total <= MaxSampled
            ? Enumerable.Range(1, total)
            : Enumerable.Range(0, MaxSampled).Select(_ => random.Next(total) + 1);
    }
}
