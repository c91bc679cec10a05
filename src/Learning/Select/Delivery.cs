using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>A model as users get it.</summary>
/// <param name="Error">Of predicting the records that it was learned from, as `predict` would. Infinite where that fails.</param>
internal sealed record Delivered(Finalist Finalist, Ansatz Ansatz, Model Model, double Error);

/// <summary>
/// Turns the finalists of a search into models, and judges them as they will be used. The search fits each starting state to a
/// whole record, but a prediction has only its opening. That can spoil a model, or need a longer opening.
/// </summary>
internal sealed class Delivery(FitProblem problem, Measurements data, SelectionSettings settings)
{
    private readonly DeliverySettings limits = settings.Delivery;

    /// <summary>The first finalist that does about as well as it did in the search, or else the one that does best.</summary>
    /// <param name="finalists">The most preferred first.</param>
    public Delivered Choose(IEnumerable<Finalist> finalists)
    {
        Delivered? best = null;
        foreach (var finalist in finalists)
        {
            var next = Deliver(finalist);
            if (best is null || next.Error < limits.MinGain * best.Error)
                best = next;
            if (best.Error <= limits.MaxLossOfFinalist * Expected(finalist))
                break;
        }
        return best!;
    }

    /// <summary>The model with samples of its posterior.</summary>
    public Model WithPosterior(Delivered delivered)
    {
        var (finalist, ansatz, model, _) = delivered;
        var error = finalist.Score.Fitted;
        var ofModel = Math.Max(0, error.Removable - settings.Finals.NoiseUncertainty * error.Noise);
        var modelShare = ofModel / (error.Removable + error.Noise + Numerical.Tiny);

        // A projection fixes the output map all but exactly, and that of very many channels is too large to keep many times.
        var holdsOutputs = ansatz.Frame.Projection is not null || problem.Directions is not null;
        OutputMap[] outputs = [.. model.Controls.Select(control => control.Outputs)];
        var assembly = new ModelAssembly(data, finalist.Fitted.Grid.Coordinates, model.Range);
        var samples = Posterior
            .Samples(ansatz, finalist.Fitted.Misfit, modelShare, holdsOutputs)
            .Select(sample => assembly.ControlsOf(sample, holdsOutputs ? outputs : null));
        var step = ansatz.IsUncoupled ? 0 : finalist.Fitted.Misfit.Shooting.Stepping.Interval;
        return model.WithUncertainty(Uncertainty.Of([.. samples], step));
    }

    /// <summary>The error, noise included, that a finalist would have if its starts were known.</summary>
    private double Expected(Finalist finalist) =>
        double.Hypot(Math.Sqrt(finalist.Score.Fitted.Total), settings.Comparison.Resolution);

    /// <summary>With the shortest opening that no longer one clearly beats.</summary>
    private Delivered Deliver(Finalist finalist)
    {
        var ansatz = GuardRadius.Choose(finalist.Fitted.Ansatz, settings.Guard);
        var model = ModelAssembly.For(ansatz, data, finalist.Fitted.Grid).ToModel(problem.Options.Method, ansatz);
        Delivered WithOpening(double opening)
        {
            var watching = model.WithOpening(opening);
            return new Delivered(finalist, ansatz, watching, ErrorOf(watching));
        }

        var best = WithOpening(model.Range.Opening);
        var longest = ModelAssembly.MaxOpeningFraction * finalist.Fitted.Grid.Duration;
        for (var opening = limits.OpeningGrowth * model.Range.Opening; opening <= longest; opening *= limits.OpeningGrowth)
        {
            if (best.Error <= limits.MaxLossOfOpening * Expected(finalist))
                break;
            if (WithOpening(opening) is var longer && longer.Error < limits.MinGain * best.Error)
                best = longer;
        }
        return best;
    }

    private double ErrorOf(Model model)
    {
        var error = Scores.trainingError(Fitter.Compare(model, problem.Records, problem.Options));
        return double.IsNaN(error) ? double.PositiveInfinity : error;
    }
}

/// <summary>When a delivered model has lost too much by starting from a record's opening. Errors include the noise.</summary>
internal sealed record DeliverySettings
{
    /// <summary>Above this multiple of its error with a fitted start, longer openings are tried.</summary>
    public double MaxLossOfOpening { get; init; } = 1.5;

    /// <summary>Above this multiple, even with those, the next finalist is tried. Each try costs a few simulations.</summary>
    public double MaxLossOfFinalist { get; init; } = 3;

    /// <summary>Each opening is this much longer than the last. The error that noise causes falls eightfold with that.</summary>
    public double OpeningGrowth { get; init; } = 4;

    /// <summary>A longer opening, or a less preferred finalist, must bring the error down to this part.</summary>
    public double MinGain { get; init; } = 0.7;
}
