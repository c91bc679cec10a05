using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>Refuses motion and inputs that are too small to compute with. Reading refuses those that are too large.</summary>
internal static class ValueSizes
{
    /// <summary>The terms take powers of the motion, which underflow for much smaller numbers.</summary>
    private const double Smallest = 1e-30;

    public static void Require(IReadOnlyList<Record> records)
    {
        Require(records, "its motion");
        Record[] inputs = [.. records.Select(record => record.Inputs).OfType<Record>()];
        foreach (var (place, input) in (inputs.FirstOrDefault()?.Channels ?? []).Index())
            Require([.. inputs.Select(record => record.Select([place]))], $"the input '{input.Name}'");
    }

    private static void Require(IReadOnlyList<Record> records, string subject)
    {
        var largest = 0.0;
        foreach (var block in records.SelectMany(record => record.Blocks))
        {
            foreach (var value in Operators.flat(block.Values))
            {
                largest = Math.Max(largest, Math.Abs(value));
                if (largest >= Smallest)
                    return;
            }
        }
        if (largest > 0)
        {
            throw new InputException(
                $"{records[0].Source}: {subject} reaches only {largest:G3}, and numbers below {Smallest} are too small to "
                    + "learn from. Check the file and --band, or save it in a smaller unit."
            );
        }
    }
}
