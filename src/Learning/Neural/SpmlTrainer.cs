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
        Dynamics prior,
        Motion motion,
        int training,
        FitProblem problem
    )
    {
        using var scope = Dense.Scope();
        var (settings, random) = (problem.Options.Neural, new Random(problem.Options.Seed));
        var loss = new SpmlLoss(prior, motion, !problem.Options.Conservative, settings);
        var state = new TrainingState(loss.Initial(random));
        if (problem.Checkpoints?.Load() is { } saved)
            state.Restore(saved);

        Tensor trainingSamples = Samples(0, training),
            validationSamples = Samples(training, motion.Samples.Length);
        double trainingScale = loss.Relative(trainingSamples),
            validationScale = loss.Relative(validationSamples);
        var epochs = settings.Epochs ?? (int)Math.Ceiling(DefaultSteps / Math.Ceiling((double)training / settings.BatchSize));
        var order = Enumerable.Range(0, training).Select(k => (long)k).ToArray();

        Tensor Parameters() => Dense.Copy(state.Parameters, state.Parameters.Length);

        double Measure(Tensor samples)
        {
            using var inner = Dense.Scope();
            var (residual, penalty) = loss.Evaluate(Parameters(), samples);
            return residual.Plus(penalty).item<double>();
        }

        double Step(long[] batch, double rate)
        {
            using var inner = Dense.Scope();
            var parameters = Parameters().requires_grad_();
            var (residual, penalty) = loss.Evaluate(parameters, tensor(batch));
            var total = residual.Plus(penalty);
            state.Adam.Step(state.Parameters, autograd.grad([total], [parameters])[0].Span(), rate);
            return total.item<double>();
        }

        if (state.Losses.Count == 0)
            state.Record(trainingScale * Measure(trainingSamples), validationScale * Measure(validationSamples));
        for (var epoch = 1; epoch <= epochs; epoch++)
        {
            // Epochs that a checkpoint holds are shuffled too, which brings the generator to where it was.
            random.Shuffle(order);
            if (epoch < state.Losses.Count)
                continue;

            var fall = (1 + Math.Cos(Math.PI * (epoch - 1) / epochs)) / 2;
            var rate = settings.LearningRate * (LastRate + (1 - LastRate) * fall);
            var squares = order.Chunk(settings.BatchSize).Sum(batch => Math.Pow(Step(batch, rate), 2));
            if (!double.IsFinite(squares))
                throw new RunException($"Training diverged in epoch {epoch}. Lower --learning-rate.");

            state.Record(trainingScale * Math.Sqrt(squares), validationScale * Measure(validationSamples));
            if (problem.Checkpoints is { IsDue: true } checkpoints)
                checkpoints.Save(state.ToArray());
            problem.Progress(new FitProgress("Training", (double)epoch / epochs, state.Losses[^1]));
        }
        return (loss.ToDynamics(Dense.Copy(state.Best, state.Best.Length)), state.Losses);
    }

    private static Tensor Samples(int first, int end) =>
        tensor(Enumerable.Range(first, end - first).Select(k => (long)k).ToArray());
}
