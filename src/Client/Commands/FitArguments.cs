using System.CommandLine;
using LOpInf.Learning;

namespace LOpInf.Client;

/// <summary>The options that decide what a fit learns, on the command line and in a study.</summary>
internal sealed class FitArguments(Subcommand command)
{
    private static readonly FitOptions Defaults = new();

    private readonly Option<string> method = command.Text(
        "--method",
        "NAME",
        $"{string.Join(", ", Fitter.Methods.Keys)}. Default: {Defaults.Method}."
    );
    private readonly Option<int?> rank = command.Number<int>(
        "--rank",
        "N",
        "The number of coordinates. Default: chosen from the data."
    );
    private readonly Option<bool> conservative = command.Flag("--conservative", "Learn no damping.");
    private readonly Option<double?> validateFrom = command.Number<double>(
        "--validate-from",
        "T",
        "Hold out what comes after this time. Default: the last tenth of each record."
    );
    private readonly Option<int?> seed = command.Number<int>(
        "--seed",
        "N",
        $"Seeds all random choices. Default: {Defaults.Seed}."
    );
    private readonly Option<int?> threads = command.Number<int>(
        "--threads",
        "N",
        "The most threads to use. It never changes the result. Default: one for each core."
    );
    private readonly Option<int?> epochs = command.Number<int>(
        "--epochs",
        "N",
        $"SpML: passes over the data. Default: enough for {NeuralOptions.DefaultSteps} steps."
    );
    private readonly Option<int[]?> hidden = command.List<int>(
        "--hidden",
        "WIDTHS",
        $"SpML: the hidden layers. Default: {string.Join(',', Defaults.Neural.Hidden)}."
    );
    private readonly Option<int?> batchSize = command.Number<int>(
        "--batch-size",
        "N",
        $"SpML: samples in a step. Default: {Defaults.Neural.BatchSize}."
    );
    private readonly Option<double?> learningRate = command.Number<double>(
        "--learning-rate",
        "X",
        $"SpML: Adam's first rate. Default: {Defaults.Neural.LearningRate}."
    );
    private readonly Option<int?> degree = command.Number<int>(
        "--degree",
        "N",
        $"SpML: the degree of the polynomials. Default: {Defaults.Neural.Degree}."
    );
    private readonly Option<bool> learnMass = command.Flag("--learn-mass", "SpML: learn the mass term too.");

    public FitOptions Read(ParseResult parsed, DataArguments data) =>
        new()
        {
            Method = parsed.GetValue(method) ?? Defaults.Method,
            Rank = parsed.GetValue(rank),
            Quantity = data.QuantityOf(parsed) ?? Defaults.Quantity,
            Conservative = parsed.GetValue(conservative),
            ValidateFrom = parsed.GetValue(validateFrom),
            Seed = parsed.GetValue(seed) ?? Defaults.Seed,
            Threads = parsed.GetValue(threads) ?? Defaults.Threads,
            Neural = new()
            {
                Epochs = parsed.GetValue(epochs),
                Hidden = parsed.GetValue(hidden) is [_, ..] widths ? widths : Defaults.Neural.Hidden,
                BatchSize = parsed.GetValue(batchSize) ?? Defaults.Neural.BatchSize,
                LearningRate = parsed.GetValue(learningRate) ?? Defaults.Neural.LearningRate,
                Degree = parsed.GetValue(degree) ?? Defaults.Neural.Degree,
                LearnMass = parsed.GetValue(learnMass),
            },
        };
}
