using System.Text.Json.Serialization;
using LOpInf.Formats;
using LOpInf.Learning;

namespace LOpInf.Grains;

/// <summary>A study expanded into runs. It refers only to the store, so it needs none of the user's files.</summary>
/// <param name="Runs">Each comes after those that it needs.</param>
internal sealed record Plan(
    string Study,
    string[] ModelAxes,
    string[] CaseAxes,
    int Cases,
    PlannedModel[] Models,
    Family[] Families,
    Run[] Runs
)
{
    private readonly Lazy<Dictionary<string, string[]>> cells = new(() =>
        Models.DistinctBy(model => model.Training).ToDictionary(model => model.Training, model => model.Cells)
    );

    /// <summary>Whether it trains on files, and tells each training how they were cut. Version 0.1 never told.</summary>
    public bool TellsCuts { get; init; }

    /// <summary>Which models a run is about. Empty for a simulation.</summary>
    public string LabelOf(Run run) =>
        run.Job switch
        {
            TrainingJob => LabelOf(run.Id),
            GeneralizationJob { Trainings: [var one] } => LabelOf(one),
            GeneralizationJob job => $"{job.Trainings.Length} models",
            _ => "",
        };

    /// <summary>A training's place on the axes, as "method=auto rank=4".</summary>
    private string LabelOf(string training) =>
        string.Join(
            ' ',
            ModelAxes.Zip(cells.Value.GetValueOrDefault(training, []), (axis, cell) => $"{axis}={Table.Excerpt(cell)}")
        );
}

/// <param name="Cells">Its value on each axis.</param>
/// <param name="Training">The run that trains it.</param>
/// <param name="Family">Which cases it is tried on, if the study has any.</param>
internal sealed record PlannedModel(string[] Cells, string Training, int Family);

/// <summary>The cases that some models share.</summary>
/// <param name="Rows">An object that lists a <see cref="PlannedCase"/> for each case, in the study's order.</param>
/// <param name="Batches">Objects that each list some <see cref="Source"/>s.</param>
internal sealed record Family(string Rows, string[] Batches);

internal sealed record PlannedCase(string[] Cells, int Batch, int Place);

/// <summary>Where motion comes from: a built-in system, or records that were read from the user's files.</summary>
internal sealed record Source
{
    public string? System { get; init; }

    public SortedDictionary<string, double>? Settings { get; init; }

    /// <summary>What to keep of the system's record.</summary>
    public DataOptions? Selection { get; init; }

    /// <summary>An object in the format of <see cref="RecordFile"/>.</summary>
    public string? Records { get; init; }

    /// <summary>Of all channels of the records. Null means their own in a training, and the model's in a test case.</summary>
    public Mechanics.Quantity? Quantity { get; init; }

    public double? ScoreFrom { get; init; }
}

/// <param name="Bytes">About the memory that it takes.</param>
internal sealed record Run(string Id, Job Job, long Bytes)
{
    public static Run Of(Job job, double bytes) => new(Stored.Hash(job), job, (long)bytes);
}

/// <summary>All that decides a run's result.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(SimulationJob), "simulation")]
[JsonDerivedType(typeof(TrainingJob), "training")]
[JsonDerivedType(typeof(GeneralizationJob), "generalization")]
internal abstract record Job
{
    public string Kind() =>
        this switch
        {
            SimulationJob => "simulation",
            TrainingJob => "training",
            _ => "generalization",
        };

    /// <summary>The runs whose outcomes it takes.</summary>
    public abstract IEnumerable<string> Needs();
}

/// <summary>Simulates a batch of built-in systems, and stores their records.</summary>
internal sealed record SimulationJob(string Batch) : Job
{
    public override IEnumerable<string> Needs() => [];
}

internal sealed record TrainingJob(Source Data, string? Simulation, FitOptions Options) : Job
{
    public override IEnumerable<string> Needs() => Simulation is null ? [] : [Simulation];

    public FitOptions OptionsOfFit() => Options with { Threads = 1, Cuts = Data.Selection?.Cuts ?? Options.Cuts };
}

/// <summary>Tries models on a batch of cases. Without a simulation run, it simulates the systems itself.</summary>
internal sealed record GeneralizationJob(string Batch, string? Simulation, string[] Trainings) : Job
{
    public override IEnumerable<string> Needs() => Simulation is null ? Trainings : [Simulation, .. Trainings];
}
