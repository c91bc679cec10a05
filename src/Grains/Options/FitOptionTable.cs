using LOpInf.Learning;

namespace LOpInf.Grains;

/// <summary>The options that decide what a fit learns.</summary>
internal static class FitOptionTable
{
    private static readonly FitOptions Defaults = new();

    public static OptionTable<FitOptions> All { get; } =
        new OptionTable<FitOptions>()
            .Text(
                "--method",
                "NAME",
                $"{string.Join(", ", Fitter.Methods.Keys)}. Default: {Defaults.Method}.",
                (fit, method) => fit with { Method = method }
            )
            .Whole(
                "--rank",
                "N",
                "The number of coordinates. Default: chosen from the data.",
                (fit, rank) => fit with { Rank = rank }
            )
            .Flag("--conservative", "Learn no damping.", (fit, on) => fit with { Conservative = on })
            .List<string>(
                "--terms",
                "LIST",
                $"Use only these kinds of term, or none: {string.Join(", ", TermChoice.Names)}. Default: all.",
                (fit, kinds) => fit with { Terms = kinds }
            )
            .List<string>("--without", "LIST", "Never use these kinds of term.", (fit, kinds) => fit with { Without = kinds })
            .Real(
                "--validate-from",
                "T",
                "Hold out what comes after this time. Default: the last tenth of each record.",
                (fit, time) => fit with { ValidateFrom = time }
            )
            .Whole("--seed", "N", $"Seeds all random choices. Default: {Defaults.Seed}.", (fit, seed) => fit with { Seed = seed })
            .Whole(
                "--threads",
                "N",
                "The most threads to learn with. It never changes the result. Default: one for each core.",
                (fit, threads) => fit with { Threads = threads }
            )
            .Whole(
                "--epochs",
                "N",
                $"SpML: passes over the data. Default: enough for {NeuralOptions.DefaultSteps} steps.",
                (fit, epochs) => fit with { Neural = fit.Neural with { Epochs = epochs } }
            )
            .List<int>(
                "--hidden",
                "WIDTHS",
                $"SpML: the hidden layers. Default: {string.Join(',', Defaults.Neural.Hidden)}.",
                (fit, widths) => fit with { Neural = fit.Neural with { Hidden = widths } }
            )
            .Whole(
                "--batch-size",
                "N",
                $"SpML: samples in a step. Default: {Defaults.Neural.BatchSize}.",
                (fit, size) => fit with { Neural = fit.Neural with { BatchSize = size } }
            )
            .Real(
                "--learning-rate",
                "X",
                $"SpML: Adam's first rate. Default: {Defaults.Neural.LearningRate}.",
                (fit, rate) => fit with { Neural = fit.Neural with { LearningRate = rate } }
            )
            .Flag(
                "--constant-rate",
                "SpML: keep that rate throughout, as the paper does. Default: it falls to a hundredth.",
                (fit, on) => fit with { Neural = fit.Neural with { ConstantRate = on } }
            )
            .Whole(
                "--degree",
                "N",
                $"SpML: the degree of the polynomials. Default: {Defaults.Neural.Degree}.",
                (fit, degree) => fit with { Neural = fit.Neural with { Degree = degree } }
            )
            .Flag(
                "--learn-mass",
                "SpML: learn the mass term too.",
                (fit, on) => fit with { Neural = fit.Neural with { LearnMass = on } }
            );
}
