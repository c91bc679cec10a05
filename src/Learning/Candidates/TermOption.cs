namespace LOpInf.Learning;

/// <summary>A kind of term that the search may add to a model.</summary>
/// <param name="name">As users read it.</param>
/// <param name="create">From what the model so far lacks to a block. It exerts no force yet, unless it is a stop.</param>
internal sealed class TermOption(string name, Func<ModalFrame, ForceResiduals, Random, ParameterBlock> create)
{
    public string Name => name;

    /// <summary>Null for one that is linear.</summary>
    public Nonlinearity? Kind { get; init; }

    public int MinRank { get; init; } = 1;

    public int MaxRank { get; init; } = int.MaxValue;

    public bool Dissipates { get; init; }

    /// <summary>
    /// Whether it acts along learned directions. It then stays small at any rank, and a second one can add something.
    /// </summary>
    public bool IsLocal { get; init; }

    /// <summary>Whether it suits only a model that has no mass matrix yet.</summary>
    public bool NeedsEqualMasses { get; init; }

    /// <summary>Whether it belongs to the sensors and the inputs. A linear model starts with it, and may only lose it.</summary>
    public bool IsOfTheRig { get; private init; }

    public static TermOption OfTheRig(string name) =>
        new(name, (_, _, _) => throw new InvalidOperationException($"The search does not add {name}.")) { IsOfTheRig = true };

    public ParameterBlock Create(ModalFrame frame, ForceResiduals residuals, Random random) =>
        create(frame, residuals, random) with
        {
            Option = this,
        };
}
