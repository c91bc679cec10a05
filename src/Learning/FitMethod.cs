namespace LOpInf.Learning;

/// <summary>A way to learn a model. Callers ask its properties, and never compare its name.</summary>
/// <param name="Name">As --method takes it, and as model files and studies store it.</param>
internal sealed record FitMethod(string Name, string Description, Func<FitProblem, Learned> Fit)
{
    /// <summary>Whether it chooses its own terms. Its losses are then the errors of candidates, not of epochs.</summary>
    public bool SearchesTerms { get; init; }

    /// <summary>Whether it gives more weight to channels that are far smaller than the others.</summary>
    public bool WeighsChannels { get; init; }

    /// <summary>Whether it learns from velocities and accelerations too.</summary>
    public bool TakesRates { get; init; }

    /// <summary>Whether it learns how the structure changes with the parameters of the records.</summary>
    public bool TakesParameters { get; init; }

    /// <summary>Whether it trains the paper's networks, and so reads <see cref="FitOptions.Neural"/>.</summary>
    public bool TrainsNetworks { get; init; }

    /// <summary>Whether it projects known equations, which <see cref="FitOptions.System"/> must then give.</summary>
    public bool NeedsSystem { get; init; }
}
