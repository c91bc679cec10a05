namespace LOpInf.Kernels;

/// <summary>A system flattened into two arrays of constants, which is all that a kernel can read.</summary>
internal sealed class CompiledSystem
{
    public CompiledSystem(Dynamics dynamics)
    {
        BandMatrix[] matrices = [dynamics.Mass, dynamics.Damping, dynamics.Stiffness];
        int[] sizes =
        [
            .. matrices.Select(matrix => matrix.Size),
            .. dynamics.Terms.Select(term => term.Size),
            .. dynamics.Guard is var (positions, velocities) ? [positions.Length, velocities.Length] : Array.Empty<int>(),
        ];
        if (sizes.Any(size => size != dynamics.Size))
            throw new ArgumentException("The matrices and terms of a system must have one size.", nameof(dynamics));

        List<int> integers = [];
        List<double> reals = [];
        var scratch = 0;

        Band Add(BandMatrix matrix)
        {
            if (matrix.IsZero)
                return new Band(0, -1, -1);
            var (first, isFull) = (reals.Count, matrix.Bandwidth == matrix.Size - 1);
            reals.AddRange(matrix.Band);
            if (isFull)
                Blocks.Append(reals, matrix.Size, matrix.Size, (i, j) => matrix[i, j]);
            return new Band(first, matrix.Bandwidth, isFull ? first + matrix.Band.Length : -1);
        }

        TermList AddTerms(Variable variable, double[]? reach)
        {
            List<int> table = [];
            foreach (var term in dynamics.Terms.Where(term => term.ActsOn == variable))
            {
                table.AddRange([(int)term.Kind, integers.Count, reals.Count]);
                scratch = Math.Max(scratch, term.Compile(integers, reals));
            }
            integers.AddRange(table);
            reals.AddRange(reach?.Select(axis => 1 / (axis * axis)) ?? []);
            return new TermList(integers.Count - table.Count, table.Count / 3, reach is null ? -1 : reals.Count - reach.Length);
        }

        var bandwidth = matrices.Select(matrix => matrix.Bandwidth).Concat(dynamics.Terms.Select(term => term.Bandwidth)).Max();
        if (dynamics.Guard is not null)
            bandwidth = dynamics.Size - 1;
        var potential = AddTerms(Variable.Position, dynamics.Guard?.PositionReach);
        var dissipation = AddTerms(Variable.Velocity, dynamics.Guard?.VelocityReach);
        var load = new LoadTable(reals.Count, dynamics.Load?.Times.Length ?? 0);
        if (dynamics.Load is var (times, forces))
            reals.AddRange([.. times, .. forces]);
        Layout = new Layout(
            dynamics.Size,
            bandwidth,
            Add(dynamics.Mass),
            Add(dynamics.Damping),
            Add(dynamics.Stiffness),
            potential,
            dissipation,
            load,
            scratch
        );
        (Integers, Reals) = ([.. integers], [.. reals]);
    }

    public Layout Layout { get; }

    public int[] Integers { get; }

    public double[] Reals { get; }
}
