using LOpInf.Kernels;
using LOpInf.Mechanics;
using static TorchSharp.torch;

namespace LOpInf.Learning;

/// <summary>The paper's second step: Adam on the residual of the equations of motion.</summary>
internal static class SpmlTrainer
{
    public const int DefaultSteps = 10_000;

    // The learning rate falls along half a cosine to this part of its first value.
    private const double LastRate = 0.01;

    /// <summary>Returns the model of the epoch with the least validation loss. Epoch 0 is the prior.</summary>
    /// <param name="training">How many of the motion's columns are for training. The others are for validation.</param>
    public static (Dynamics Dynamics, IReadOnlyList<Loss> Losses) Train(
        Dynamics prior, Motion motion, int training, FitOptions options, Action<FitProgress> progress)
    {
        using var scope = Dense.Scope();
        var (settings, random) = (options.Neural, new Random(options.Seed));
        var loss = new SpmlLoss(prior, motion, !options.Conservative, settings);
        var best = loss.Initial(random);
        var parameters = nn.Parameter(Dense.Copy(best, best.Length));
        var adam = new Adam(best.Length);

        Tensor trainingSamples = Samples(0, training), validationSamples = Samples(training, motion.Samples.Length);
        double trainingScale = loss.Relative(trainingSamples), validationScale = loss.Relative(validationSamples);
        var epochs = settings.Epochs ?? (int)Math.Ceiling(DefaultSteps / Math.Ceiling((double)training / settings.BatchSize));
        var order = Enumerable.Range(0, training).Select(k => (long)k).ToArray();

        double Measure(Tensor samples)
        {
            using var inner = Dense.Scope();
            using var still = no_grad();
            var (residual, penalty) = loss.Evaluate(parameters, samples);
            return residual.Plus(penalty).item<double>();
        }

        double Step(long[] batch, double rate)
        {
            using var inner = Dense.Scope();
            var (residual, penalty) = loss.Evaluate(parameters, tensor(batch));
            var total = residual.Plus(penalty);
            adam.Step(parameters.Span(), autograd.grad([total], [parameters])[0].Span(), rate);
            return total.item<double>();
        }

        List<Loss> losses = [new(0, trainingScale * Measure(trainingSamples), validationScale * Measure(validationSamples))];
        var least = losses[0].Validation;
        for (var epoch = 1; epoch <= epochs; epoch++)
        {
            var fall = (1 + Math.Cos(Math.PI * (epoch - 1) / epochs)) / 2;
            var rate = settings.LearningRate * (LastRate + (1 - LastRate) * fall);
            random.Shuffle(order);
            var squares = order.Chunk(settings.BatchSize).Sum(batch => Math.Pow(Step(batch, rate), 2));
            if (!double.IsFinite(squares)) throw new RunException($"Training diverged in epoch {epoch}. Lower --learning-rate.");

            losses.Add(new(epoch, trainingScale * Math.Sqrt(squares), validationScale * Measure(validationSamples)));
            if (losses[^1].Validation < least)
            {
                using var inner = Dense.Scope();
                (least, best) = (losses[^1].Validation, parameters.Values());
            }
            progress(new FitProgress("Training", (double)epoch / epochs));
        }
        return (loss.ToDynamics(Dense.Copy(best, best.Length)), losses);
    }

    private static Tensor Samples(int first, int end) => tensor(Enumerable.Range(first, end - first).Select(k => (long)k).ToArray());
}
