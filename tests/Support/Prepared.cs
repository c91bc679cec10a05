using LOpInf.Learning;

namespace LOpInf.Tests;

/// <summary>A record taken through the first stages of the default method, for tests of the later ones.</summary>
internal sealed class Prepared
{
    public static readonly SearchSettings Settings = new();

    public Prepared(Record record, int rank, Quantity quantity = Quantity.Displacement)
    {
        Data = Measure(record, quantity);
        Differentiated = Resampling.ToGrid(Data, rank, Settings.Grid);
        Frame = LinearModes.OfEqualMasses(Differentiated, Data.Pod.Basis(rank), Settings.Frame);
    }

    public static TermLibrary Library { get; } = new(Settings.Terms, conservative: false, TermChoice.Any, isCurved: true);

    public static IEnumerable<TermOption> Terms => Library.Groups.SelectMany(group => group);

    public Measurements Data { get; }

    public DifferentiatedGrid Differentiated { get; }

    public Grid Grid => Differentiated.Grid;

    public ModalFrame Frame { get; }

    public static Measurements Measure(Record record, Quantity quantity = Quantity.Displacement) =>
        new(RecordSplit.Of([record.Measuring(quantity)], null), null, "test", Settings.Preparation);

    public Refiner Refiner() =>
        new(Grid, new Scorer(Data, Grid, Settings.Score), Backend.OneCore, Settings.Estimation)
        {
            Range = FitRange.Search,
            ResidualCorrelation = 2,
            MaxSteps = 25,
        };

    public CandidateFitter Fitter() => new(Refiner(), Evaluations.Comparison, 0, 0, Settings.Estimation);

    public Candidate Fit(WorkCounter work, params string[] terms)
    {
        var fitter = Fitter();
        return fitter.Fit(fitter.OnePeriodMisfit(Model(terms), work), work);
    }

    /// <summary>The linear model with the named terms, at the means of its priors.</summary>
    public Ansatz Model(params string[] terms) =>
        terms.Aggregate(Library.LinearModel(Frame), (ansatz, name) =>
        {
            var residuals = new EquationMisfit(ansatz, Settings.Estimation.EquationError).ForceResiduals();
            return ansatz.Adding(Terms.Single(term => term.Name == name).Create(Frame, residuals, new Random(0)));
        });
}
