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

    /// <summary>Null unless its cases are loads. It then has no families.</summary>
    public LoadPlan? Loads { get; init; }

    /// <summary>Which models and loads a run is about. Empty for a simulation.</summary>
    public string LabelOf(Run run) =>
        run.Job switch
        {
            TrainingJob => LabelOf(run.Id),
            LoadJob job => $"cases {job.First + 1} to {job.First + job.Count}  {LabelOf(job.Model)}".TrimEnd(),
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
/// <param name="Training">The run that trains it, or the object that holds it where it is saved.</param>
/// <param name="Family">Which cases it is tried on, if the study has any.</param>
internal sealed record PlannedModel(string[] Cells, string Training, int Family)
{
    public bool IsSaved { get; init; }
}

/// <param name="Cases">An object that holds the <see cref="StoredLoads"/> of all cases, without their files.</param>
/// <param name="Limit">On the peak.</param>
internal sealed record LoadPlan(string Cases, double? Limit);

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

    /// <summary>Null without any. A system is trained on with a record for each of their values.</summary>
    public StoredParameter[]? Parameters { get; init; }

    /// <summary>The values of the parameters in each of so many records. A single value holds in all.</summary>
    public Mechanics.ParameterValue[][] SettingsOf(int records)
    {
        var lists = (Parameters ?? []).Select(parameter => new Mechanics.ParameterList(parameter.Name, parameter.Values));
        return Mechanics.ParameterLists.sharedSettings([.. lists], records);
    }

    /// <summary>For a system, the one behind each record: it has the values of the parameters among its settings.</summary>
    public Source[] Systems()
    {
        Source At(Mechanics.ParameterValue[] setting)
        {
            Dictionary<string, double> settings = new(Settings ?? []);
            foreach (var parameter in setting)
                settings[parameter.Name] = parameter.Value;
            return this with { Settings = Mechanics.BuiltIn.changed(System, settings), Selection = null, Parameters = null };
        }

        return [.. SettingsOf(Parameters?[0].Values.Length ?? 1).Select(At)];
    }
}

internal sealed record StoredParameter(string Name, double[] Values);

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
[JsonDerivedType(typeof(LoadJob), "loads")]
internal abstract record Job
{
    public string Kind() =>
        this switch
        {
            SimulationJob => "simulation",
            TrainingJob => "training",
            LoadJob => "loads",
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

/// <summary>Runs one model under a range of a study's loads, and stores their <see cref="StoredResponses"/>.</summary>
/// <param name="Model">As in <see cref="PlannedModel.Training"/>.</param>
/// <param name="Cases">An object that holds <see cref="StoredLoads"/>.</param>
/// <param name="First">The number of its first case, from 0.</param>
internal sealed record LoadJob(string Model, bool IsSaved, string Cases, int First, int Count) : Job
{
    public override IEnumerable<string> Needs() => IsSaved ? [] : [Model];
}
