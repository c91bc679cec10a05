using LOpInf.Kernels;
using LOpInf.Learning;

namespace LOpInf.Neural;

/// <summary>The way into this project. TorchSharp and libtorch are not loaded until it is asked to train.</summary>
internal sealed class NetworkTrainer : INetworkTrainer
{
    public (Dynamics Dynamics, IReadOnlyList<Loss> Losses) Train(Dynamics prior, SplitMotion motion, FitProblem problem)
    {
        LibTorch.Load(problem.Options.Method);
        return SpmlTraining.Run(prior, motion, problem);
    }
}
