using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>The paper's second step. It needs libtorch, so it lives in src/Neural, and the caller of a fit supplies it.</summary>
internal interface INetworkTrainer
{
    /// <summary>Adds networks to a linear model with unit mass, which counts as epoch 0.</summary>
    /// <returns>The model of the epoch with the least validation loss, and the losses of all epochs.</returns>
    /// <exception cref="DllNotFoundException">libtorch cannot be used. The message is a sentence for the user.</exception>
    (Dynamics Dynamics, IReadOnlyList<Loss> Losses) Train(Dynamics prior, SplitMotion motion, FitProblem problem);
}
