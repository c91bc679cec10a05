using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>Cuts each record into its training and its validation part. All methods share this.</summary>
internal static class RecordSplit
{
    // Eighth-order differences lose four samples at each end, and a validation part must remain.
    private const int MinSamples = 20;

    // Unless a time is given, the last of this many equal parts of a record is for validation.
    private const int Parts = 10;

    public static SplitRecord[] Of(IReadOnlyList<Record> records, double? validateFrom)
    {
        RequireUsable(records);

        int TrainingSamples(Record record) =>
            validateFrom is { } time ? record.SamplesUntil(time) : DefaultTrainingSamples(record.Samples);
        SplitRecord[] split = [.. records.Select(record => new SplitRecord(record, TrainingSamples(record)))];

        var start = records.Min(record => record.Times[0]);
        var end = records.Max(record => record.Times[^1]);
        var remedy = $"The data runs from {start:G6} to {end:G6}: choose a time well inside that.";
        if (split.All(part => part.Training < DefaultTrainingSamples(MinSamples)))
            throw new InputException($"--validate-from {validateFrom} leaves too few samples for training. {remedy}");
        if (split.All(part => part.Training == part.Record.Samples))
            throw new InputException($"--validate-from {validateFrom} leaves no samples for validation. {remedy}");
        return split;
    }

    /// <summary>Those of the first forced record. Empty where all records are of free motion.</summary>
    public static Channel[] InputsOf(IReadOnlyList<SplitRecord> records) =>
        records.Select(split => split.Record.Inputs?.Channels).FirstOrDefault(channels => channels is not null) ?? [];

    private static int DefaultTrainingSamples(int samples) => samples - samples / Parts;

    private static void RequireUsable(IReadOnlyList<Record> records)
    {
        if (records.FirstOrDefault(record => record.Samples < MinSamples) is { } brief)
        {
            throw new InputException(
                $"{brief.Source}: {brief.Samples} samples are too few to learn from. A record needs at least {MinSamples}, "
                    + "and should span several periods: give a longer one, widen --from and --until, "
                    + "or leave it out with --records."
            );
        }
        if (records.FirstOrDefault(Coverage.isMostlyGaps) is { } sparse)
        {
            throw new InputException(
                $"{sparse.Source}: its time is mostly gaps. Keep one unbroken stretch with --from and --until."
            );
        }
    }
}
