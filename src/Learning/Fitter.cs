using LOpInf.Kernels;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>From records to a model and its scores.</summary>
internal static class Fitter
{
    private const int FewestSamples = 20;

    // As a part of the time that the record's samples cover.
    private const double LongPause = 0.05;

    public static FitMethod DefaultMethod { get; } =
        new("auto", "Chooses the rank, the terms and the regularisation by simulating", AutoMethod.Fit)
        {
            SearchesTerms = true,
            WeighsChannels = true,
        };

    /// <summary>By name, the default first.</summary>
    public static IReadOnlyDictionary<string, FitMethod> Methods { get; } =
        new FitMethod[]
        {
            DefaultMethod,
            new("lopinf", "Linear Lagrangian operator inference", PaperMethods.LOpInf),
            new("lopinf-spml", "The paper's method: LOpInf, then networks for the nonlinear forces", PaperMethods.LOpInfSpml)
            {
                TrainsNetworks = true,
            },
            new("pod-spml", "The paper's networks without the linear model", PaperMethods.PodSpml) { TrainsNetworks = true },
            new("intrusive", "Galerkin projection of a built-in system's equations", PaperMethods.Intrusive)
            {
                NeedsSystem = true,
            },
        }.ToDictionary(method => method.Name);

    /// <summary>Null for a name that is none of <see cref="Methods"/>, which a stored model may have.</summary>
    public static FitMethod? MethodNamed(string name) => Methods.GetValueOrDefault(name);

    /// <param name="records">With the same channels in the same order.</param>
    public static FitResult Fit(
        IReadOnlyList<Record> records,
        FitOptions options,
        Action<FitProgress>? progress = null,
        ICheckpoints? checkpoints = null,
        INetworkTrainer? networks = null
    )
    {
        options.Check();
        var problem = new FitProblem(Split(records, options.ValidateFrom), options, progress ?? (_ => { }))
        {
            Checkpoints = checkpoints,
            Networks = networks,
        };
        var method = Methods[options.Method];
        return Judge(
            problem.Channels.Length > ManyChannels.Most ? ManyChannels.Fit(problem, method) : method.Fit(problem),
            problem.Records,
            options.Threads
        );
    }

    /// <summary>Scores a model on the records that it was learned from.</summary>
    public static FitResult Judge(Learned learned, IReadOnlyList<SplitRecord> records, int threads)
    {
        try
        {
            var comparisons = Concurrent.Map(records, threads, record => Scores.compare(learned.Model, record));
            return new FitResult(learned, records, comparisons, Verdict.FaultOf(learned, comparisons));
        }
        catch (RunException failure)
        {
            return new FitResult(learned, records, [], failure.Message);
        }
    }

    /// <summary>After a long pause the motion may be that of another trial, so a record is cut there.</summary>
    private static IEnumerable<Record> Trials(Record record)
    {
        List<int> starts = [0];
        for (var k = FewestSamples; k <= record.Samples - FewestSamples; k++)
        {
            var pause = (record.Times[k] - record.Times[k - 1]) / record.Step;
            if (pause > Math.Max(FewestSamples, LongPause * record.Samples) && k - starts[^1] >= FewestSamples)
                starts.Add(k);
        }
        return starts.Count == 1
            ? [record]
            : starts
                .Zip([.. starts.Skip(1), record.Samples], (first, end) => record.Slice(first, end - first))
                .Select(part => part.Named($"{record.Source}, from t = {part.Times[0]:G6}"));
    }

    /// <summary>Cuts records into trials, and each of those into its training and its validation part.</summary>
    public static SplitRecord[] Split(IReadOnlyList<Record> given, double? validateFrom)
    {
        Record[] records = [.. given.SelectMany(Trials)];
        if (records.FirstOrDefault(record => record.Samples < FewestSamples) is { } brief)
        {
            throw new InputException(
                $"{brief.Source}: {brief.Samples} samples are too few to learn from. A record needs at least {FewestSamples}, "
                    + "and should span several periods: give a longer one, widen --from and --until, or leave it out with --records."
            );
        }

        if (records.FirstOrDefault(record => record.Duration > 20 * record.Samples * record.Step) is { } sparse)
            throw new InputException(
                $"{sparse.Source}: its time is mostly gaps. Keep one unbroken stretch with --from and --until."
            );

        SplitRecord[] split =
        [
            .. records.Select(record => new SplitRecord(
                record,
                validateFrom is { } time ? record.SamplesUntil(time) : record.Samples - record.Samples / 10
            )),
        ];
        var span =
            $"The data runs from {records.Min(r => r.Times[0]):G6} to {records.Max(r => r.Times[^1]):G6}: choose a time well inside that.";
        if (split.All(part => part.Training < FewestSamples - FewestSamples / 10))
            throw new InputException($"--validate-from {validateFrom} leaves too few samples for training. {span}");
        if (split.All(part => part.Training == part.Record.Samples))
            throw new InputException($"--validate-from {validateFrom} leaves no samples for validation. {span}");
        return split;
    }
}
