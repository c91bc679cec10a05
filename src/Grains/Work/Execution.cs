using LOpInf.Formats;
using LOpInf.Learning;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Grains;

/// <summary>Does the work of a run on the calling thread, with the same functions as the single commands.</summary>
/// <param name="needs">The outcome of each run that this one needs.</param>
internal sealed class Execution(Store store, IReadOnlyDictionary<string, Outcome> needs, CancellationToken stopping)
{
    // The losses go to the run's grain every second, so they are thinned to so many.
    private const int MaxLosses = 200;

    private readonly List<Loss> losses = [];
    private int lossStride = 1;

    /// <summary>Other threads may read it.</summary>
    public Activity Activity { get; private set; } = Activity.Starting;

    /// <summary>For batches of cases. A single trajectory stays on the CPU.</summary>
    public Kernels.Backend Backend { get; init; } = Kernels.Backend.OneCore;

    public bool CouldNotWrite { get; private set; }

    /// <exception cref="OperationCanceledException">It was told to stop.</exception>
    public Outcome Do(Run run)
    {
        var outdated = needs.Values.FirstOrDefault(need => need.IsOutdated());
        return Attempt(run) with { Numerics = outdated is null ? Numerics.Version : outdated.Numerics };
    }

    /// <summary>The records that a model is trained on.</summary>
    public IReadOnlyList<Record> Records(TrainingJob job)
    {
        if (job.Simulation is null)
            return StoredRecords(job.Data);
        var simulated = Simulated(needs[job.Simulation]).Select(one => one.Record ?? throw new RunException(one.Failure));
        return AtParameters(job.Data, [.. simulated.SelectMany(record => DataReader.Read(record, job.Data.Selection ?? new()))]);
    }

    public static Status StatusOf(Exception failure) => failure is RunException ? Status.Diverged : Status.Failed;

    private static Record[] AtParameters(Source source, Record[] records) =>
        source.Parameters is null
            ? records
            : [.. records.Zip(source.SettingsOf(records.Length), (record, setting) => record.At(setting))];

    private static Outcome Skipped(Outcome need) => new(need.IsRetryable ? Status.Cancelled : need.Status, need.Reason);

    private static FullOrder SystemOf(Source source) => BuiltIn.create(source.System, source.Settings ?? []);

    private Outcome Attempt(Run run)
    {
        try
        {
            // What follows from a retryable outcome is no more final than that run.
            var retryable = needs.Values.FirstOrDefault(need => need.IsRetryable);
            var outcome = run.Job switch
            {
                TrainingJob { Simulation: { } id } when needs[id].Status != Status.Ok => Skipped(needs[id]),
                GeneralizationJob { Simulation: { } id } when needs[id].Status != Status.Ok => Skipped(needs[id]),
                GeneralizationJob { Trainings: var ids } when ids.All(id => needs[id].Status != Status.Ok) => Skipped(
                    retryable ?? needs[ids[0]]
                ),
                LoadJob { IsSaved: false, Model: var id } when needs[id].Status != Status.Ok => Skipped(needs[id]),
                SimulationJob job => Simulate(job),
                LoadJob job => RunLoads(job),
                TrainingJob job => Train(job, new Checkpoints(store.CheckpointOf(run.Id), stopping)),
                _ => Generalize((GeneralizationJob)run.Job),
            };
            return outcome with { IsRetryable = retryable is not null };
        }
        catch (DllNotFoundException missing)
        {
            return new Outcome(Status.Failed, missing.Message) { IsRetryable = true, WaitsForUser = true };
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            CouldNotWrite = failure is RunException { InnerException: not null };
            var isRetryable = CouldNotWrite || failure is not (RunException or InputException);
            return new Outcome(isRetryable ? Status.Failed : StatusOf(failure), failure.Message) { IsRetryable = isRetryable };
        }
    }

    private Outcome Simulate(SimulationJob job)
    {
        var simulated = Simulated(store.Read<Source[]>(job.Batch));
        return new Outcome(Status.Ok)
        {
            Product = store.Put(stream =>
                RecordFile.Write(stream, [.. simulated.Select(result => result.Record).OfType<Record>()])
            ),
            Scores =
            [
                [
                    .. simulated.Select(result => new CaseResult(
                        result.Record is null ? Status.Diverged : Status.Ok,
                        result.Failure
                    )),
                ],
            ],
        };
    }

    private (Record? Record, string? Failure)[] Simulated(Source[] batch) =>
        [
            .. FullOrder
                .SimulateAll(
                    [.. batch.Select(SystemOf)],
                    new(batch.Length > 1 ? Backend : Kernels.Backend.OneCore, done => Report(new("Simulating", done)))
                )
                .Select(result => ((Record?)result.Item1, result.Item2?.Message)),
        ];

    private (Record? Record, string? Failure)[] Simulated(Outcome simulation)
    {
        var records = new Queue<Record>(store.Read(simulation.Product!, RecordFile.Read));
        return
        [
            .. simulation.Scores![0].Select(result => (result.Status == Status.Ok ? records.Dequeue() : null, result.Reason)),
        ];
    }

    private Outcome Train(TrainingJob job, Checkpoints checkpoints)
    {
        var options = job.OptionsOfFit() with { System = job.Data.System is null ? null : SystemOf(job.Data) };
        var result = Fitter.Fit(Records(job), options, Report, checkpoints, new Neural.NetworkTrainer());
        var details = store.Put(
            new TrainingDetails(result.Learned.SingularValues, result.Learned.Choices, result.Learned.Losses)
            {
                LeftOut = StoredLeftOut.Of(result.Learned.LeftOut),
            }
        );

        // A zip differs where its stream cannot seek, and this one is to be the very file that `lopinf fit` writes.
        using var file = new MemoryStream();
        ModelFile.Write(file, result.Model);
        var model = store.Put(file.WriteTo);
        checkpoints.Discard();
        return new Outcome(Status.Ok)
        {
            Product = model,
            Trained = new(result.Model.Rank, result.TrainingError, result.ValidationError, result.Verdict, result.Fault, details)
            {
                ErrorBeyondNoise = result.ErrorBeyondNoise,
            },
        };
    }

    private Outcome RunLoads(LoadJob job)
    {
        var model = StoredFit.ModelIn(store, job.IsSaved ? job.Model : needs[job.Model].Product!);
        var cases = store.Read<StoredLoads>(job.Cases).CasesAt(Enumerable.Range(job.First, job.Count), model, store);
        var responses = LoadResponses.run(model, cases, new(Backend, done => Report(new("Simulating", done))));
        return new Outcome(Status.Ok) { Product = store.Put(stream => StoredResponses.Write(stream, responses)) };
    }

    private Outcome Generalize(GeneralizationJob job)
    {
        var batch = store.Read<Source[]>(job.Batch);
        var simulated =
            batch[0].System is null ? null
            : job.Simulation is null ? Simulated(batch)
            : Simulated(needs[job.Simulation]);
        var cases = new TestCase?[batch.Length];
        var failures = new CaseResult[batch.Length];
        foreach (var (k, source) in batch.Index())
        {
            try
            {
                cases[k] = CaseOf(source, simulated?[k]);
            }
            catch (Exception failure) when (failure is InputException or RunException)
            {
                failures[k] = new(StatusOf(failure), failure.Message);
            }
        }

        CaseResult[] Scores(Outcome training, int place)
        {
            if (training.Status != Status.Ok)
                return [.. batch.Select(_ => new CaseResult(training.Status, training.Reason))];
            var model = StoredFit.ModelOf(store, training);
            TestCase? Measured(TestCase? test, Source source) =>
                test is not null && source is { Records: not null, Quantity: null } ? AsMeasuredBy(model, test) : test;
            var scores = new Queue<CaseScore>(
                Generalization.scores(
                    model,
                    [.. cases.Zip(batch, Measured).OfType<TestCase>()],
                    new(Backend, done => Report(new("Predicting", (place + done) / job.Trainings.Length)))
                )
            );
            return [.. failures.Select(failure => failure ?? ResultOf(scores.Dequeue()))];
        }

        return new Outcome(Status.Ok) { Scores = [.. job.Trainings.Select((id, place) => Scores(needs[id], place))] };
    }

    private static CaseResult ResultOf(CaseScore score) =>
        score.Failure is null
            ? new(Status.Ok, null, score.Error, score.PeakError)
            : new(StatusOf(score.Failure), score.Failure.Message);

    /// <summary>A case that does not fit the model stays as it is, so that its score says why.</summary>
    private static TestCase AsMeasuredBy(Model model, TestCase test)
    {
        try
        {
            Record[] records = [.. test.Records.Select(record => DataReader.MatchedTo(model, record, new()))];
            return new TestCase(records, test.Velocity, test.ScoreFrom);
        }
        catch (InputException)
        {
            return test;
        }
    }

    private Record[] StoredRecords(Source source)
    {
        var records = AtParameters(source, store.Read(source.Records!, RecordFile.Read));
        return source.Quantity is { } all ? [.. records.Select(record => record.Measuring(all))] : records;
    }

    /// <summary>Prepared as for a fit. The tails stay, since the part that is scored may lie in them.</summary>
    private Record[] RecordsToScore(Source source) => Conditioning.forFit(UserCuts.Until, StoredRecords(source)).Records;

    private TestCase CaseOf(Source source, (Record? Record, string? Failure)? simulated)
    {
        var from = source.ScoreFrom ?? double.NegativeInfinity;
        if (simulated is not var (record, failure))
            return new TestCase(RecordsToScore(source), null, from);
        if (record is null)
            throw new RunException(failure);
        var velocity = new Record(
            record.Source,
            record.Channels,
            [0],
            Operators.columns(record.Channels.Length, SystemOf(source).StartingVelocity)
        );
        return new TestCase(AtParameters(source, [.. DataReader.Read(record, source.Selection ?? new())]), velocity, from);
    }

    private void Report(FitProgress progress)
    {
        stopping.ThrowIfCancellationRequested();
        if (progress.Loss is { } loss && loss.Epoch % lossStride == 0)
            losses.Add(loss);
        if (losses.Count > MaxLosses)
        {
            lossStride *= 2;
            losses.RemoveAll(old => old.Epoch % lossStride != 0);
        }
        Activity = new Activity(progress.Stage, progress.Done, losses.Count > 0 ? [.. losses] : null);
    }
}
