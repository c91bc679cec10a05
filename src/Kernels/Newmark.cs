namespace LOpInf.Kernels;

/// <summary>The one way to simulate: a batch of cases of one system goes in, and their rows go to a recorder.</summary>
internal static class Newmark
{
    // A model that blows up fails at every step size. It is given up once an attempt has cost this many plain runs,
    // of at least so many rows.
    private const double MaxEffort = 16;
    private const int MinRowsOfEffort = 1000;

    /// <summary>Keeps each case's rows.</summary>
    public static Trajectory[] Integrate(
        CompiledSystem system,
        IReadOnlyList<Case> cases,
        Stepping stepping,
        Signals kept = Signals.All,
        RowWatcher? watcher = null
    )
    {
        var histories = new Histories(system, cases, kept, watcher);
        return [.. Integrate(system, cases, stepping, histories).Select((ending, k) => new Trajectory(histories[k], ending))];
    }

    /// <summary>A case's result does not depend on the rest of the batch.</summary>
    public static Ending[] Integrate(CompiledSystem system, IReadOnlyList<Case> cases, Stepping stepping, IRecorder recorder)
    {
        CompiledSystem[] systems = [.. cases.Select(one => one.Dynamics is { } own ? new CompiledSystem(own) : system)];
        if (!cases.Zip(systems).All(pair => system.Dynamics.Fits(pair.First) && system.Dynamics.IsSizedAs(pair.Second.Dynamics)))
            throw new ArgumentException(
                "A case must have the coordinates, the memory and the inputs of the system.",
                nameof(cases)
            );

        // Cases with their own coefficients have one form, unless a whole matrix is zero in some of them.
        List<CompiledSystem> forms = [system];
        int FormOf(CompiledSystem own)
        {
            var known = own == system ? 0 : forms.FindIndex(own.HasFormOf);
            if (known >= 0)
                return known;
            forms.Add(own);
            return forms.Count - 1;
        }

        var endings = new Ending[cases.Count];
        var groups = Enumerable
            .Range(0, cases.Count)
            .GroupBy(k => (cases[k].Input is null, Stepping: stepping.Resolving(cases[k].Input), FormOf(systems[k])));
        foreach (var alike in groups)
            Refine([.. alike], alike.Key.Stepping);
        return endings;

        // A case that fails starts again from its beginning. One step size throughout keeps the method symmetric in
        // time, so that the energy does not drift.
        void Refine(int[] open, Stepping current)
        {
            for (var refinement = 1.0; open.Length > 0; refinement *= 2)
            {
                new Attempt(systems, cases, open, current, recorder, endings).Run();
                if (!current.CanHalve)
                    return;
                open = [.. open.Where(k => refinement * endings[k].FailedAt <= Affordable(cases[k]))];
                current = current.Halved();
            }
        }

        double Affordable(Case one) => MaxEffort * stepping.Interval * Math.Max(one.Rows, MinRowsOfEffort);
    }
}
