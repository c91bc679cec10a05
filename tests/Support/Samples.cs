namespace LOpInf.Tests;

/// <summary>One random term of each kind. A new kind that is missing here fails the contract tests.</summary>
internal static class Samples
{
    public const int Size = 3;

    public static Term Term(TermKind kind, Variable actsOn, Random random) =>
        kind switch
        {
            TermKind.Polynomial => new Polynomial(
                actsOn,
                Size,
                [2, 0, 0, 1, 1, 1, 0, 3, 1, 0, 0, 6, 1, 0, 1, 1, 2, 1],
                random.Normal(6, 0.1)
            ),
            TermKind.Ridge => new Ridge(actsOn, Size, random.Normal(2 * Size), random.Normal(2 * 3, 0.1)),
            TermKind.PowerLaw => new PowerLaw(
                actsOn,
                Size,
                random.Normal(3 * Size),
                [0.1, 0.2, 0.3],
                [0, 1.6, 2],
                [0.1, 0.01, 0.02]
            ),
            TermKind.Network => new Network(
                actsOn,
                Size,
                [new(random.Normal(5 * Size), random.Normal(5)), new(random.Normal(4 * 5), random.Normal(4))],
                random.Normal(4, 0.1)
            ),
            TermKind.Springs => new Springs(actsOn, Size, [Springs.Ground, 0, 0, 2, 1, 2], [0.3, 0.2, 0.5]),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    /// <summary>A system with a term of every kind in both U and F.</summary>
    public static Dynamics Everything(Random random) =>
        new(
            Operators.toBand(random.PositiveDefinite(Size)),
            Operators.toBand(0.5 * random.PositiveDefinite(Size)),
            Operators.toBand(20 * random.PositiveDefinite(Size)),
            [
                .. from actsOn in Enum.GetValues<Variable>()
                from kind in Enum.GetValues<TermKind>()
                select Term(kind, actsOn, random),
            ]
        );

    public static Dynamics Guarded(Random random) => Everything(random) with { Guard = new([1, 0.7, 1.5], [2, 1, 3]) };
}
