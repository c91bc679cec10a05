namespace LOpInf.Kernels;

/// <summary>One direction of a stop or a clearance on the state: a spring that acts outside a range of the stretch.</summary>
/// <param name="GapBelow">Infinite for a stop on one side.</param>
internal sealed record Contact(double[] Direction, double Stiffness, double GapAbove, double GapBelow)
{
    /// <summary>None where the term is something else.</summary>
    public static Contact[] Of(Term term)
    {
        if (term is not Element { ActsOn: Variable.State } element)
            return [];
        var rows = element.Coefficients.Values.Chunk(element.Width);
        if (element.Law == Law.Of<Stop>())
            return [.. rows.Select((c, j) => OfStop(element.Direction(j), c))];
        if (element.Law == Law.Of<Clearance>())
            return [.. rows.Select((c, j) => OfClearance(element.Direction(j), c))];
        return [];
    }

    public static Contact[] Of(Dynamics dynamics) => [.. dynamics.Terms.SelectMany(Of)];

    private static Contact OfStop(double[] direction, double[] c) =>
        new(direction, c[Stop.Stiffness], c[Stop.Gap], double.PositiveInfinity);

    private static Contact OfClearance(double[] direction, double[] c) =>
        new(direction, c[Clearance.Stiffness], c[Clearance.GapAbove], c[Clearance.GapBelow]);
}
