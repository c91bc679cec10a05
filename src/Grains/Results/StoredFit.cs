using LOpInf.Formats;
using LOpInf.Learning;
using LOpInf.Mechanics;

namespace LOpInf.Grains;

/// <summary>Reads back what a finished training left in the store.</summary>
internal static class StoredFit
{
    public static Model ModelIn(Store store, string name) => store.Read(name, stream => ModelFile.Read(stream, name));

    public static Model ModelOf(Store store, Outcome training) => ModelIn(store, training.Product!);

    public static Learned LearnedOf(Store store, Outcome training)
    {
        var details = store.Read<TrainingDetails>(training.Trained!.Details);
        return new Learned(ModelOf(store, training), details.SingularValues, details.Choices)
        {
            Losses = details.Losses,
            LeftOut = details.LeftOut?.ToLeftOut(),
        };
    }

    /// <summary>Simulates the model again, since its comparisons with the records are not stored.</summary>
    /// <param name="needs">The outcome of each run that the training needed.</param>
    public static FitResult ResultOf(Store store, TrainingJob job, Outcome training, IReadOnlyDictionary<string, Outcome> needs)
    {
        var records = new Execution(store, needs, CancellationToken.None).Records(job);
        var options = job.OptionsOfFit();
        return Fitter.Judge(LearnedOf(store, training), Fitter.Split(records, options), options);
    }
}
