namespace LOpInf.Kernels;

/// <summary>A system flattened into two arrays of constants, which is all that a kernel can read.</summary>
internal sealed class CompiledSystem
{
    public CompiledSystem(Dynamics dynamics)
    {
        RequireOneSize(dynamics);
        var builder = new Builder(dynamics);
        Dynamics = dynamics;
        Layout = new Layout(
            dynamics.Size,
            dynamics.MemorySize,
            dynamics.Inputs,
            BandwidthOf(dynamics),
            builder.Add(dynamics.Mass),
            builder.Add(dynamics.Damping),
            builder.Add(dynamics.Stiffness),
            builder.AddInputMatrix(),
            builder.AddTerms(Variable.Position, dynamics.Guard?.PositionAxes),
            builder.AddTerms(Variable.Velocity, dynamics.Guard?.VelocityAxes),
            builder.AddTerms(Variable.State, guardAxes: null),
            builder.ScratchSlots
        );
        Integers = [.. builder.Integers];
        Reals = [.. builder.Reals];
    }

    public Dynamics Dynamics { get; }

    public Layout Layout { get; }

    public int[] Integers { get; }

    public double[] Reals { get; }

    /// <summary>Whether only the real constants differ, so that the two can share a batch.</summary>
    public bool HasFormOf(CompiledSystem other) =>
        Layout == other.Layout && Reals.Length == other.Reals.Length && Integers.AsSpan().SequenceEqual(other.Integers);

    /// <summary>Room for some rows of the kept signals.</summary>
    public MotionRows NewRows(int rows, Signals kept) =>
        MotionRows.Of(signal => new double[checked(rows * Layout.KeptSize(signal, kept))]);

    private static void RequireOneSize(Dynamics dynamics)
    {
        int[] sizes =
        [
            dynamics.Damping.Size,
            dynamics.Stiffness.Size,
            dynamics.Guard?.PositionAxes.Length ?? dynamics.Size,
            dynamics.Guard?.VelocityAxes.Length ?? dynamics.Size,
            .. dynamics.Terms.Select(term => term.Size),
        ];
        if (sizes.Any(size => size != dynamics.Size) || dynamics.InputMatrix.Length % dynamics.Size != 0)
            throw new ArgumentException("The matrices and terms of a system must have one size.", nameof(dynamics));
    }

    private static int BandwidthOf(Dynamics dynamics)
    {
        if (dynamics.Guard is not null)
            return dynamics.Size - 1;
        int[] ofMatrices = [dynamics.Mass.Bandwidth, dynamics.Damping.Bandwidth, dynamics.Stiffness.Bandwidth];
        return ofMatrices.Concat(dynamics.Terms.Select(term => term.Bandwidth)).Max();
    }

    /// <summary>Appends parts of a system to the constants, and says where each lies.</summary>
    private sealed class Builder(Dynamics dynamics)
    {
        public List<int> Integers { get; } = [];

        public List<double> Reals { get; } = [];

        /// <summary>What the terms that were added so far need.</summary>
        public int ScratchSlots { get; private set; }

        public Band Add(BandMatrix matrix)
        {
            if (matrix.IsZero)
                return new Band(0, -1, -1);
            var first = Reals.Count;
            Reals.AddRange(matrix.Band);
            if (matrix.Bandwidth < matrix.Size - 1)
                return new Band(first, matrix.Bandwidth, -1);
            Blocks.Append(Reals, matrix.Size, matrix.Size, (i, j) => matrix[i, j]);
            return new Band(first, matrix.Bandwidth, first + matrix.Band.Length);
        }

        public int AddInputMatrix()
        {
            var first = Reals.Count;
            Blocks.Append(Reals, dynamics.Size, dynamics.Inputs, (i, j) => -dynamics.InputMatrix[i * dynamics.Inputs + j]);
            return first;
        }

        public TermList AddTerms(Variable variable, double[]? guardAxes)
        {
            List<int> table = [];
            foreach (var (term, firstMemory) in dynamics.TermsWithMemory())
            {
                if (term.ActsOn != variable)
                    continue;
                table.AddRange([(int)term.Kind, Integers.Count, Reals.Count, firstMemory]);
                ScratchSlots = Math.Max(ScratchSlots, term.Compile(Integers, Reals));
            }

            var list = new TermList(Integers.Count, table.Count / TermList.EntryLength, guardAxes is null ? -1 : Reals.Count);
            Integers.AddRange(table);
            Reals.AddRange(Guard.Metric(guardAxes ?? []));
            return list;
        }
    }
}
