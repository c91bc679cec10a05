namespace LOpInf.Learning;

/// <summary>Which candidates are tried, and which is kept. Errors are relative to the motion, and without noise.</summary>
internal sealed record SelectionSettings
{
    public BudgetSettings Budget { get; init; } = new();

    public ComparisonSettings Comparison { get; init; } = new();

    public RankSettings Ranks { get; init; } = new();

    public CandidateFitSettings Fit { get; init; } = new();

    public StartSettings Starts { get; init; } = new();

    public TermSearchSettings Terms { get; init; } = new();

    public FinalsSettings Finals { get; init; } = new();

    public DeliverySettings Delivery { get; init; } = new();

    public GuardRadiusSettings Guard { get; init; } = new();
}

/// <summary>
/// Work is in the nominal seconds of a <see cref="WorkCounter"/>. More of it buys accuracy with waiting.
/// </summary>
internal sealed record BudgetSettings
{
    /// <summary>For the search at one rank.</summary>
    public double PerRank { get; init; } = 10;

    /// <summary>For it where only one rank is searched, so that nothing need be saved for others.</summary>
    public double SingleRank { get; init; } = 20;

    /// <summary>So many settings of the parameters multiply all allowances. Further ones share that work.</summary>
    public int MaxSettings { get; init; } = 3;

    /// <summary>No further rank is begun after this much.</summary>
    public double AllRanks { get; init; } = 40;

    /// <summary>For dropping terms from the best model: a few refits, which start near their end.</summary>
    public double Pruning { get; init; } = 3;

    /// <summary>
    /// For growing a runner-up, and as much for pruning it. Runners-up exist only at low ranks, which are cheap.
    /// </summary>
    public double PerRunnerUp { get; init; } = 1;

    /// <summary>
    /// The error that ends the search at once. Less cannot be told from the errors of smoothing and of the time step.
    /// </summary>
    public double FirstTargetError { get; init; } = ComparisonSettings.DefaultResolution;

    /// <summary>The more has been spent, the less a small error is worth lowering, so the target rises to this.</summary>
    public double LastTargetError { get; init; } = 1.5e-3;

    /// <summary>It gets there after this much work.</summary>
    public double TargetRiseWork { get; init; } = 3;
}

/// <summary>When a larger model is clearly better than a smaller one.</summary>
internal sealed record ComparisonSettings
{
    public const double DefaultResolution = 3e-4;

    /// <summary>Below this error, differences are those of smoothing and of the time step.</summary>
    public double Resolution { get; init; } = DefaultResolution;

    /// <summary>
    /// It must lower the squared error by this part, and by as much again for each doubling of its size. That error includes
    /// what the basis leaves out, since that motion also disturbs the rest, and a term that mends less would only mimic it.
    /// </summary>
    public double Margin { get; init; } = 0.12;

    /// <summary>
    /// A further term must remove this part of the squared error on the fitted samples alone. A misfit that wanders slowly has
    /// only some ten independent values, of which any unknown removes one.
    /// </summary>
    public double FittedMargin { get; init; } = 0.2;

    /// <summary>Or else it must bring the squared error on the held-out samples down to this part.</summary>
    public double HeldOutRatio { get; init; } = 1 / 3.0;

    /// <summary>
    /// A further term must remove the square of this error, and as much again for each doubling of the size. Smaller gains do not
    /// carry over: a finite-element strip under a new load is missed by about 1% whether its fit leaves 0.15% or 0.05%, and by
    /// more at worst with the added terms.
    /// </summary>
    public double ErrorPerDoubling { get; init; } = 2e-3;

    /// <summary>It is enough, though, to remove this part of the squared error, as hardly any but the true law does.</summary>
    public double DecisiveGain { get; init; } = 0.94;

    /// <summary>
    /// A model's size is its unknowns plus this, so that the first term of a tiny model does not count as a doubling.
    /// </summary>
    public double BaseSize { get; init; } = 20;

    /// <summary>It must also gain this many noise variances for each further unknown, as in Akaike's criterion.</summary>
    public double ChancePerUnknown { get; init; } = 2;

    /// <summary>And this many more, since the best of many candidates gains something by luck.</summary>
    public double ChancePerChoice { get; init; } = 8;

    /// <summary>
    /// Above this removable error on the fitted samples a simulation has lost the phase, and its score says little.
    /// </summary>
    public double OutOfPhaseError { get; init; } = 0.4;

    /// <summary>
    /// Of two such models, the larger must bring the error over one period down to this part, or on a tie the whole error.
    /// </summary>
    public double OnePeriodRatio { get; init; } = 0.8;
}

internal sealed record RankSettings
{
    /// <summary>
    /// The ranks below the highest that are tried. They thin out as each costs more and one more mode matters less.
    /// </summary>
    public IReadOnlyList<int> Ladder { get; init; } = [1, 2, 3, 4, 6, 8, 12, 16];

    /// <summary>A rank that leaves out this part of the motion is not tried, since it could hardly give a good model.</summary>
    public double MaxProjectionError { get; init; } = 0.15;

    /// <summary>
    /// The search ends after this many ranks in a row that are no better. One may fail by splitting a pair of modes.
    /// </summary>
    public int MaxFailures { get; init; } = 2;

    /// <summary>
    /// Terms are added until the removable error is this multiple of the projection error. A higher rank then gains more.
    /// </summary>
    public double TargetBelowHighestRank { get; init; } = 2;

    /// <summary>
    /// An error below this part of the noise is within the uncertainty of the noise itself, and ends the search for terms.
    /// </summary>
    public double NoiseFraction { get; init; } = 0.25;

    /// <summary>The same where no higher rank follows. At this multiple, better terms could lower the error by only 4%.</summary>
    public double TargetAtHighestRank { get; init; } = 0.3;
}

/// <summary>How hard each candidate is fitted.</summary>
internal sealed record CandidateFitSettings
{
    /// <summary>
    /// The usual regularisation. Smoothing makes neighbouring nodes share their noise, so they are not independent.
    /// </summary>
    public double ResidualCorrelation { get; init; } = 2;

    /// <summary>
    /// Levenberg-Marquardt steps up to each rank. Steps cost more at higher ranks, and the finalists get more later.
    /// </summary>
    public IReadOnlyList<(int MaxRank, int Steps)> MaxSteps { get; init; } = [(2, 25), (6, 12), (int.MaxValue, 8)];
}

/// <summary>The first candidates of a rank.</summary>
internal sealed record StartSettings
{
    /// <summary>Up to this rank fits are cheap, and every first model is refined.</summary>
    public int MaxExhaustiveRank { get; init; } = 3;

    /// <summary>So many are refined at once, which keeps two cores busy. Later ones must keep up with the best so far.</summary>
    public int Batch { get; init; } = 2;

    /// <summary>
    /// At higher ranks, the linear one is refined only if its error over one period is within this factor of the least.
    /// </summary>
    public double MaxLinearRatio { get; init; } = 3;

    /// <summary>
    /// The regularisation of the linear models' equation error. They have few unknowns, and need no more than the priors.
    /// </summary>
    public double LinearCorrelation { get; init; } = 1;

    /// <summary>Those for models with terms, tried in turn: a weak one, and a strong one for when that simulates badly.</summary>
    public IReadOnlyList<double> TermCorrelations { get; init; } = [1, 300];

    /// <summary>Above this rank a mass matrix costs much, and is not tried where equal masses served the rank below.</summary>
    public int MaxRankToRetryMasses { get; init; } = 8;

    /// <summary>Equal masses are dropped where a mass matrix lowers the equation error by more than this factor.</summary>
    public double DecisiveMassGain { get; init; } = 4;

    /// <summary>
    /// A mass matrix is dropped unless it lowers that error by this factor, and then the misfit over one period too. Its further
    /// unknowns always gain a little.
    /// </summary>
    public double MinMassGain { get; init; } = 1.1;

    /// <summary>The same at the ranks where every first model is refined, and a needless one costs little.</summary>
    public double MinExhaustiveMassGain { get; init; } = 1.01;
}

/// <summary>The forward and backward selection of terms.</summary>
internal sealed record TermSearchSettings
{
    /// <summary>
    /// A term that failed is tried again once the error has fallen to this part, since its effect may have been hidden.
    /// </summary>
    public double RetryErrorRatio { get; init; } = 0.75;

    /// <summary>
    /// A fit's work is forecast from the last one's, by the ratio of their unknowns plus this, which stands for simulating.
    /// </summary>
    public double ForecastBaseUnknowns { get; init; } = 100;

    /// <summary>That ratio is raised to this power, between the sensitivities (one) and the normal equations (two).</summary>
    public double ForecastExponent { get; init; } = 1.5;

    /// <summary>
    /// A term is skipped if its forecast is over this multiple of its share of the budget. Forecasts are rough.
    /// </summary>
    public double AllowedOverrun { get; init; } = 2;

    /// <summary>
    /// The strong regularisation that is tried last. It suits residuals that are errors of the model, not noise.
    /// </summary>
    public double StrongCorrelation { get; init; } = 60;

    /// <summary>
    /// A stop must bring the error down to this part. A kink can mend a little of any curve, and would be reported as a fact.
    /// </summary>
    public double StopErrorRatio { get; init; } = 0.5;

    /// <summary>Greedy growth can take a wrong turn, so this many other first models of the best rank are grown too.</summary>
    public int RunnersUp { get; init; } = 2;

    /// <summary>That is done only up to this rank, where it is cheap.</summary>
    public int MaxRankForRunnersUp { get; init; } = 3;
}

/// <summary>The fit of the finalists to all training samples, and the choice among them.</summary>
internal sealed record FinalsSettings
{
    /// <summary>Levenberg-Marquardt steps. The fit starts near its end, so it needs few.</summary>
    public int MaxSteps { get; init; } = 12;

    /// <summary>Multiplies the number of time steps, so that the coefficients absorb less of the integrator's error.</summary>
    public double StepRefinement { get; init; } = 1.5;

    /// <summary>
    /// A finalist's error counts as larger by this part for each doubling of its size. Small models extrapolate better.
    /// </summary>
    public double Parsimony { get; init; } = 0.25;

    /// <summary>
    /// The noise is only estimated, so this part of it is added back to each squared error. Less is not a real difference.
    /// </summary>
    public double NoiseUncertainty { get; init; } = 0.02;

    /// <summary>So is what this many needless unknowns could gain by chance.</summary>
    public double ChanceUnknowns { get; init; } = 30;

    /// <summary>
    /// The last fit is dropped if it raises the error by this factor. It is judged on fewer samples, so it may rise a little.
    /// </summary>
    public double MaxErrorGrowth { get; init; } = 1.5;
}

/// <summary>How far beyond the recorded motion the terms of U are trusted.</summary>
internal sealed record GuardRadiusSettings
{
    /// <summary>Ascending. The first is kept in any case, and clears the data. Beyond the last, no fit says anything.</summary>
    public IReadOnlyList<double> Radii { get; init; } = [1.15, 1.3, 1.5, 2, 2.5, 3];

    /// <summary>The force is checked along this many directions besides the recorded extremes. Each costs one force.</summary>
    public int RandomDirections { get; init; } = 200;

    /// <summary>
    /// Softening must leave this part of the linear restoring force, as a margin for directions that were not checked.
    /// </summary>
    public double MinRestoringFraction { get; init; } = 0.1;
}
