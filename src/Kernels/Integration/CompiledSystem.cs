namespace LOpInf.Kernels;

/// <summary>A system flattened into two arrays of constants, which is all that a kernel can read.</summary>
internal sealed class CompiledSystem
{
    public CompiledSystem(Dynamics dynamics)
    {
        BandMatrix[] matrices = [dynamics.Mass, dynamics.Damping, dynamics.Stiffness];
        if (matrices.Any(matrix => matrix.Size != dynamics.Size) || dynamics.Terms.Any(term => term.Size != dynamics.Size))
            throw new ArgumentException("The matrices and terms of a system must have one size.", nameof(dynamics));

        List<int> integers = [];
        List<double> reals = [];
        var scratch = 0;

        Band Add(BandMatrix matrix)
        {
            if (matrix.IsZero) return new Band(0, -1);
            reals.AddRange(matrix.Band);
            return new Band(reals.Count - matrix.Band.Length, matrix.Bandwidth);
        }

        TermList AddTerms(Variable variable)
        {
            List<int> table = [];
            foreach (var term in dynamics.Terms.Where(term => term.ActsOn == variable))
            {
                table.AddRange([(int)term.Kind, integers.Count, reals.Count]);
                scratch = Math.Max(scratch, term.Compile(integers, reals));
            }
            integers.AddRange(table);
            return new TermList(integers.Count - table.Count, table.Count / 3);
        }

        var bandwidth = matrices.Select(matrix => matrix.Bandwidth).Concat(dynamics.Terms.Select(term => term.Bandwidth)).Max();
        var (potential, dissipation) = (AddTerms(Variable.Position), AddTerms(Variable.Velocity));
        Layout = new Layout(
            dynamics.Size, bandwidth, Add(dynamics.Mass), Add(dynamics.Damping), Add(dynamics.Stiffness), potential, dissipation, scratch);
        (Integers, Reals) = ([.. integers], [.. reals]);
    }

    public Layout Layout { get; }

    public int[] Integers { get; }

    public double[] Reals { get; }
}
