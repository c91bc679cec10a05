namespace LOpInf.Learning;

/// <summary>The terms that candidates are made of, and the order and the combinations in which they are tried.</summary>
internal sealed class TermLibrary
{
    private readonly TermSettings settings;
    private readonly bool conservative;
    private readonly TermChoice choice;
    private readonly (int MaxRank, TermOption[] Terms)[] combinations;
    private readonly (int MaxRank, TermOption[] Terms)[] identifiedCombinations;

    /// <param name="conservative">Leaves out all damping.</param>
    /// <param name="isCurved">Whether some of the motion follows a curved path.</param>
    public TermLibrary(TermSettings settings, bool conservative, TermChoice choice, bool isCurved)
    {
        this.settings = settings;
        this.conservative = conservative;
        this.choice = choice;
        var ranks = settings.Ranks;
        var term = new TermOptions(settings, conservative);
        var element = new ElementOptions(settings.Elements, settings.Seeds);

        LocalSpring = term.LocalSpring;
        TermOption[] joints = [element.IwanJoint(), element.EarlySlippingJoint(), element.BoucWenJoint()];
        Elements = [element.Stop(), element.Clearance(), .. joints];
        Groups =
        [
            [term.Mass],
            [term.CubicStiffness, term.LocalSprings, term.Stretching],
            isCurved ? [term.Curvature] : [],
            [term.QuadraticStiffness],
            [term.CubicDamping, term.LocalDampers, term.Drag, term.Friction, term.PowerLawDamping],
            [term.QuinticStiffness, term.PowerLawStiffness, term.AsymmetricSprings],
            [term.QuarticStiffness, term.SepticStiffness, term.AsymmetricDamping],
            Elements,
            [term.NetworkInU, term.NetworkInF],
        ];
        combinations =
        [
            (int.MaxValue, [term.LocalSprings, term.LocalDampers]),
            (int.MaxValue, [term.Stretching, term.Mass]),
            (ranks.MaxForCubic, [term.CubicStiffness, term.CubicDamping]),
            (ranks.MaxForJointStart, [term.PowerLawStiffness, term.PowerLawDamping]),
            (ranks.MaxForJointStart, [term.CubicStiffness, term.Drag, term.Friction]),
            (ranks.MaxForAsymmetricStart, [term.CubicStiffness, term.QuadraticStiffness]),
        ];

        // Without an equation error, nothing shows where many local terms should start.
        identifiedCombinations =
        [
            (ranks.MaxForAsymmetricStart, [term.CubicStiffness, term.QuadraticStiffness]),
            (ranks.MaxForJointStart, [term.PowerLawStiffness, term.PowerLawDamping]),
            (int.MaxValue, [term.LocalSpring]),
        ];
    }

    /// <summary>The search takes the best term of each group in turn. Plain physics comes before flexible terms.</summary>
    public TermOption[][] Groups { get; }

    /// <summary>Stops and joints. One of them may do all that smooth terms do, and more.</summary>
    public TermOption[] Elements { get; }

    /// <summary>One spring of cubic and quadratic stiffness. It may do all that polynomials in identified modes do.</summary>
    public TermOption LocalSpring { get; }

    public Ansatz LinearModel(ModalFrame frame)
    {
        List<ParameterBlock> blocks = [RestBlock.Of(frame, frame.Projection!), MatrixBlock.Stiffness(frame, settings.Matrices)];
        if (!conservative)
            blocks.Add(MatrixBlock.Damping(frame, settings.Matrices));
        if (!frame.EqualMasses)
            blocks.Add(MatrixBlock.Mass(frame, settings.Matrices));
        return Ansatz.Of(frame, blocks, settings.GuardRadii);
    }

    public bool WasAskedFor(Nonlinearity kind) => choice.Asked.Contains(kind);

    /// <summary>The other smooth terms of its group.</summary>
    public IEnumerable<TermOption> RivalsOf(TermOption term) =>
        Groups.Where(group => group.Contains(term)).SelectMany(group => group).Except([term, .. Elements]);

    public bool Suits(TermOption term, ModalFrame frame) =>
        !term.IsOfTheRig
        && (term.Kind is not { } kind || choice.Allows(kind))
        && frame.Rank >= term.MinRank
        && frame.Rank <= term.MaxRank
        && !(term.Dissipates && conservative)
        && (frame.EqualMasses || !term.NeedsEqualMasses);

    /// <summary>The distinct sets of terms that the search at a rank starts from, the empty one first.</summary>
    /// <param name="inherited">The terms of the best model of a lower rank.</param>
    public IEnumerable<TermOption[]> StartingSets(ModalFrame frame, IEnumerable<TermOption> inherited)
    {
        var offered = frame.Projection is null ? identifiedCombinations : combinations;
        IEnumerable<TermOption>[] sets =
        [
            [],
            inherited,
            .. offered.Where(set => frame.Rank <= set.MaxRank).Select(set => set.Terms),
        ];
        return sets.Select(set => set.Where(term => Suits(term, frame)).ToArray())
            .DistinctBy(KeyOf);
    }

    /// <summary>It is the same for the same terms in any order.</summary>
    public static string KeyOf(IEnumerable<TermOption> terms) => string.Join(',', terms.Select(term => term.Name).Order());
}
