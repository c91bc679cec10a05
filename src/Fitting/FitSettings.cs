using LOpInf.Learning;

namespace LOpInf;

/// <summary>How to fit. Each is the command line's option of that meaning, and nothing needs setting.</summary>
public sealed class FitSettings
{
    private static readonly FitOptions Defaults = new();

    private string? quantity;

    /// <summary>auto, lopinf, lopinf-spml or pod-spml.</summary>
    public string Method { get; set; } = "auto";

    /// <summary>The number of coordinates. Null lets the method choose.</summary>
    public int? Rank { get; set; }

    /// <summary>What all channels measure: displacement, velocity or acceleration. Until it is set, each keeps its own.</summary>
    public string Quantity
    {
        get => quantity ?? "displacement";
        set => quantity = value;
    }

    /// <summary>Whether to learn no damping.</summary>
    public bool Conservative { get; set; }

    /// <summary>The only kinds of term to use, as "cubic" or "stop". Null allows all, and "none" gives a linear model.</summary>
    public IReadOnlyList<string>? Terms { get; set; }

    /// <summary>Kinds of term never to use.</summary>
    public IReadOnlyList<string>? Without { get; set; }

    /// <summary>Holds out the samples after this time. Null takes the last tenth of each record.</summary>
    public double? ValidateFrom { get; set; }

    /// <summary>Seeds all random choices.</summary>
    public int Seed { get; set; }

    /// <summary>How many threads to learn with. It never changes the result. Null takes one for each core.</summary>
    public int? Threads { get; set; }

    /// <summary>Of neural training. Null takes enough for 10,000 steps.</summary>
    public int? Epochs { get; set; }

    /// <summary>The widths of a network's hidden layers. Null takes 64, 30, 20 and 6.</summary>
    public IReadOnlyList<int>? Hidden { get; set; }

    /// <summary>The samples in each step of neural training. Null takes 250.</summary>
    public int? BatchSize { get; set; }

    /// <summary>Adam's, at the first step. Null takes 0.001.</summary>
    public double? LearningRate { get; set; }

    /// <summary>Whether to keep that rate, which otherwise falls to a hundredth.</summary>
    public bool ConstantRate { get; set; }

    /// <summary>Of the neural methods' polynomials: 2, 3 or 4. Null takes 4.</summary>
    public int? Degree { get; set; }

    /// <summary>Whether the neural methods learn a mass matrix too.</summary>
    public bool LearnMass { get; set; }

    internal FitOptions ToInner() =>
        new()
        {
            Method = Method,
            Rank = Rank,
            Quantity = quantity is null ? null : QuantityNames.Parse(quantity),
            Conservative = Conservative,
            Terms = Terms,
            Without = Without,
            ValidateFrom = ValidateFrom,
            Seed = Seed,
            Threads = Threads ?? Defaults.Threads,
            Neural = new()
            {
                Epochs = Epochs,
                Hidden = [.. Hidden ?? Defaults.Neural.Hidden],
                BatchSize = BatchSize ?? Defaults.Neural.BatchSize,
                LearningRate = LearningRate ?? Defaults.Neural.LearningRate,
                ConstantRate = ConstantRate,
                Degree = Degree ?? Defaults.Neural.Degree,
                LearnMass = LearnMass,
            },
        };
}
