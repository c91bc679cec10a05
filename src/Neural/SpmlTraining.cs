using LOpInf.Kernels;
using LOpInf.Learning;
using LOpInf.Mechanics;
using static TorchSharp.torch;

namespace LOpInf.Neural;

/// <summary>The paper's second step: Adam on the residual of the equations of motion.</summary>
internal static class SpmlTraining
{
    // The learning rate falls along half a cosine to this part of its first value, so that the last epochs settle.
    private const double FinalRate = 0.01;

    /// <inheritdoc cref="INetworkTrainer.Train"/>
    public static (Dynamics Dynamics, IReadOnlyList<Loss> Losses) Run(Dynamics prior, SplitMotion split, FitProblem problem)
    {
        using var scope = NewDisposeScope();
        var settings = problem.Options.Neural;
        var random = new Random(problem.Options.Seed);
        var loss = new SpmlLoss(prior, split.Motion, !problem.Options.Conservative, settings, split.Inputs);
        var state = new TrainingState(loss.Initial(random));
        if (problem.Checkpoints?.Load() is { } saved)
            state.Restore(saved);

        var order = Indices(0, split.Training);
        var training = tensor(Indices(0, split.Training));
        var validation = tensor(Indices(split.Training, split.Count));
        var trainingScale = loss.Relative(training);
        var validationScale = loss.Relative(validation);
        double ValidationLoss() => validationScale * Measure(loss, state, validation);

        if (state.Losses.Count == 0)
            state.Record(trainingScale * Measure(loss, state, training), ValidationLoss());
        var stepsPerEpoch = Math.Ceiling((double)split.Training / settings.BatchSize);
        var epochs = settings.Epochs ?? (int)Math.Ceiling(NeuralOptions.DefaultSteps / stepsPerEpoch);
        for (var epoch = 1; epoch <= epochs; epoch++)
        {
            // Epochs that a checkpoint holds are shuffled too, which brings the generator to where it was.
            random.Shuffle(order);
            if (epoch < state.Losses.Count)
                continue;

            var fall = settings.ConstantRate ? 1 : (1 + Math.Cos(Math.PI * (epoch - 1) / epochs)) / 2;
            var rate = settings.LearningRate * (FinalRate + (1 - FinalRate) * fall);
            var squares = order.Chunk(settings.BatchSize).Sum(batch => Math.Pow(Step(loss, state, batch, rate), 2));
            if (!double.IsFinite(squares))
                throw new RunException($"Training diverged in epoch {epoch}. Lower --learning-rate.");

            state.Record(trainingScale * Math.Sqrt(squares), ValidationLoss());
            if (problem.Checkpoints is { IsDue: true } checkpoints)
                checkpoints.Save(state.ToArray());
            problem.Progress(new FitProgress("Training", (double)epoch / epochs, state.Losses[^1]));
        }
        return (loss.ToDynamics(Tensors.Copy(state.Best, state.Best.Length)), state.Losses);
    }

    private static double Measure(SpmlLoss loss, TrainingState state, Tensor samples)
    {
        using var scope = NewDisposeScope();
        var (residual, penalty) = loss.Evaluate(Tensors.Copy(state.Parameters, state.Parameters.Length), samples);
        return residual.Plus(penalty).item<double>();
    }

    /// <summary>Moves the parameters, and returns the batch's loss before that.</summary>
    private static double Step(SpmlLoss loss, TrainingState state, long[] batch, double rate)
    {
        using var scope = NewDisposeScope();
        var parameters = Tensors.Copy(state.Parameters, state.Parameters.Length).requires_grad_();
        var (residual, penalty) = loss.Evaluate(parameters, tensor(batch));
        var total = residual.Plus(penalty);
        var gradient = autograd.grad([total], [parameters])[0];
        state.Adam.Step(state.Parameters, gradient.Span(), rate);
        return total.item<double>();
    }

    private static long[] Indices(int first, int end) => [.. Enumerable.Range(first, end - first).Select(k => (long)k)];
}
