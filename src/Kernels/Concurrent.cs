using System.Runtime.ExceptionServices;

namespace LOpInf.Kernels;

internal static class Concurrent
{
    /// <summary>Maps on several threads. The order of the results, and which failure is thrown, do not depend on their number.</summary>
    public static TResult[] Map<TItem, TResult>(IReadOnlyList<TItem> items, int threads, Func<TItem, TResult> map)
    {
        if (Math.Min(threads, items.Count) == 1)
            return [.. items.Select(map)];
        var (results, failures, next) = (new TResult[items.Count], new ExceptionDispatchInfo?[items.Count], -1);
        Parallel.For(0, Math.Min(threads, items.Count), _ =>
        {
            for (int i; (i = Interlocked.Increment(ref next)) < items.Count;)
            {
                try
                {
                    results[i] = map(items[i]);
                }
                catch (Exception failure)
                {
                    failures[i] = ExceptionDispatchInfo.Capture(failure);
                }
            }
        });
        failures.FirstOrDefault(failure => failure is not null)?.Throw();
        return results;
    }
}
