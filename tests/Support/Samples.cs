namespace LOpInf.Tests;

/// <summary>
/// One random term of each kind. A law's sample follows from its description, so a new law is tested as soon as it is
/// listed.
/// </summary>
internal static class Samples
{
    public const int Size = 3;

    /// <summary>The names of the terms that are the gradient of a scalar.</summary>
    public static string[] Gradients { get; } =
    [
        .. Enum.GetValues<TermKind>()
            .Where(kind => kind is not (TermKind.Element or TermKind.Stretching))
            .Select(kind => kind.ToString().ToLowerInvariant()),
        .. Law.All.Where(law => !law.Description.HasMemory).Select(law => law.Name),
    ];

    private static string[] Stops { get; } = [Law.Of<Stop>().Name, Law.Of<Clearance>().Name];

    public static Law LawNamed(string name) => Law.All.Single(law => law.Name == name);

    public static Term Term(string name, Variable actsOn, Random random) =>
        name switch
        {
            "polynomial" => new Polynomial(
                actsOn,
                Size,
                [2, 0, 0, 1, 1, 1, 0, 3, 1, 0, 0, 6, 1, 0, 1, 1, 2, 1],
                random.Normal(6, 0.1)
            ),
            "network" => new Network(
                actsOn,
                Size,
                [new(random.Normal(5 * Size), random.Normal(5)), new(random.Normal(4 * 5), random.Normal(4))],
                random.Normal(4, 0.1)
            ),
            "springs" => new Springs(actsOn, Size, [Springs.Ground, 0, 0, 2, 1, 2], [0.3, 0.2, 0.5]),
            "stretching" => new Stretching(actsOn, Size, [1, 0.2, 0, 0.2, 2, -0.3, 0, -0.3, 0.5], [0.3], [0.02]),

            // The exponents 0 and 2 take a way of their own.
            "power_law" => Element.Of<PowerLaw>(
                actsOn,
                Size,
                random.Normal(3 * Size),
                [0.1, 0, 0.1, 0.2, 1.6, 0.01, 0.3, 2, 0.02]
            ),
            _ => new Element(
                LawNamed(name),
                actsOn,
                Size,
                random.Normal(2 * Size),
                [.. Coefficients(LawNamed(name), random), .. Coefficients(LawNamed(name), random)]
            ),
        };

    /// <summary>Allowed values of about one, which give a weak force. A series gets four.</summary>
    public static double[] Coefficients(Law law, Random random)
    {
        var described = law.Description.Coefficients;
        return
        [
            .. Enumerable
                .Range(0, described.Length + (described[^1].IsSeries ? 3 : 0))
                .Select(law.CoefficientAt)
                .Select(one => Math.Clamp((one.ScalesForce ? 0.03 : 1) * (0.5 + random.NextDouble()), one.Min, one.Max)),
        ];
    }

    /// <summary>
    /// A system with stretching and every stop and law with memory on the state, and every other term in both U and F.
    /// </summary>
    public static Dynamics Everything(Random random) =>
        new(
            Operators.toBand(random.PositiveDefinite(Size)),
            Operators.toBand(0.5 * random.PositiveDefinite(Size)),
            Operators.toBand(20 * random.PositiveDefinite(Size)),
            [
                .. Gradients.Except(Stops).Select(name => Term(name, Variable.Position, random)),
                .. Gradients.Except(Stops).Select(name => Term(name, Variable.Velocity, random)),
                .. Law.All.Where(law => law.Description.HasMemory).Select(law => Term(law.Name, Variable.State, random)),
                .. Stops.Select(name => Term(name, Variable.State, random)),
                Term("stretching", Variable.State, random),
            ]
        );

    public static Dynamics Guarded(Random random) => Everything(random) with { Guard = new([1, 0.7, 1.5], [2, 1, 3]) };

    /// <summary>A system of nothing but some terms.</summary>
    public static Dynamics Alone(params Term[] terms)
    {
        var zero = BandMatrix.Diagonal(terms[0].Size, 0);
        return new Dynamics(zero, zero, zero, terms);
    }
}
