using LOpInf.Learning;

namespace LOpInf.Client;

/// <summary>How long a reproduction trains its networks, and at what rate.</summary>
internal sealed record TrainingBudget(int Epochs, double LearningRate, bool ConstantRate)
{
    public static TrainingBudget Paper { get; } = new(Epochs: 10_000, LearningRate: 1e-4, ConstantRate: true);

    /// <summary>A tenth of the paper's epochs does at a falling rate.</summary>
    public static TrainingBudget Default { get; } = new(Epochs: 1000, new NeuralOptions().LearningRate, ConstantRate: false);

    /// <summary>It only shows that everything works.</summary>
    public static TrainingBudget Quick { get; } = Default with { Epochs = 20 };

    /// <summary>As lines of a study's [fit] table.</summary>
    public string StudyKeys =>
        $"epochs = {Epochs}\n" + (ConstantRate ? $"learning_rate = {LearningRate}\nconstant_rate = true\n" : "");

    public NeuralOptions NeuralOptions => new() { Epochs = Epochs, LearningRate = LearningRate, ConstantRate = ConstantRate };

    /// <summary>For the head of a report.</summary>
    public string Description
    {
        get
        {
            var warning = Epochs < Default.Epochs ? "This is a quick run, so the neural methods are undertrained. " : "";
            var rate = ConstantRate ? $"a constant rate of {LearningRate:0e0}" : "a falling rate";
            var comparison = this == Paper ? ", as in the paper." : $". The paper has {Paper.Epochs} at a constant one.";
            return $"{warning}Networks were trained for {Epochs} epochs at {rate}{comparison}";
        }
    }
}
