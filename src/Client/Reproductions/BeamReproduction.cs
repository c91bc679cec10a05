using LOpInf.Kernels;
using LOpInf.Learning;
using LOpInf.Mechanics;
using LOpInf.Reports;
using LOpInf.Studies;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

/// <summary>The paper's half Brake-Reuß beam: frequency and damping against amplitude and energy, beyond the training data.</summary>
internal static class BeamReproduction
{
    // In kg.
    private const double Mass = 1.796;

    // The paper's split, in seconds from the start. A shorter record will do, if it leaves half as much again to test on.
    private const double TrainedUntil = 0.92;
    private const double SeenUntil = 1.02;
    private const double End = 3.06;
    private const double MinDuration = 1.5 * SeenUntil;

    // The thresholds that the claims state in words.
    private const double MaxFrequencyError = 0.005;
    private const double MaxDampingError = 1 / 3.0;

    // Where backbones are drawn, as parts of the beam's length. It is symmetric, so they end in the middle.
    private static readonly double[] Positions = [0, 0.1, 0.35, 0.5];

    public static Findings Run(ReproductionOptions setup)
    {
        var beam = BeamData.Read(setup.Data, setup.Terminal.Note);
        var whole = beam.Record;
        if (whole.Duration < MinDuration)
            throw new InputException(
                $"{whole.Source}: it lasts {whole.Duration:G3} s, but the paper's split needs about {End} s. Give the whole record."
            );
        var data = whole.Slice(0, whole.SamplesUntil(whole.Times[0] + End));

        var results = FitAll(data, beam.Rank, setup);
        var findings = new Findings(
            "beam",
            setup,
            $"{beam.About} Training is up to {TrainedUntil} s, validation to {SeenUntil} s and the test to {End} s. "
                + $"The paper's methods have rank {beam.Rank} and the mass term. The method auto is not in the paper.",
            "The errors of the dominant mode's frequency and damping ratio are taken at equal times, over the test part.",
            [
                ["Method", "Rank", "Training / test error", "Worst frequency error", "Median damping error"],
                .. results.Values.Select(RowOf),
                ["LOpInf-SpML in the paper", "3", "not printed", "under 0.5%", "not printed"],
            ],
            Claims(results["lopinf-spml"], results["pod-spml"])
        );
        AddCharts(findings.Page, data, results);
        return findings;
    }

    private static Dictionary<string, BeamResult> FitAll(Record data, int rank, ReproductionOptions setup)
    {
        var paper = new FitOptions
        {
            Rank = rank,
            ValidateFrom = data.Times[0] + TrainedUntil,
            Threads = 1,
            Neural = setup.Budget.NeuralOptions with { Hidden = [16, 16, 16, 16], LearnMass = true },
        };
        string[] paperMethods = ["lopinf-spml", "pod-spml", "lopinf"];
        List<FitOptions> fits = [.. paperMethods.Select(method => paper with { Method = method })];
        fits.Add(paper with { Method = Fitter.DefaultMethod.Name, Rank = null });

        // The fits run side by side, so only the first, which is among the slowest, shows its progress.
        void Show(FitProgress progress) => setup.Terminal.Progress(progress);
        var results = Concurrent.Map(fits, setup.Resources.Cores, fit => Evaluate(data, fit, fit == fits[0] ? Show : null));
        return results.ToDictionary(result => result.Method);
    }

    private static string[] RowOf(BeamResult result) =>
        [
            MethodStyle.Of[result.Method].Name,
            $"{result.Rank}",
            result.Predicted is null ? "unstable" : $"{Findings.Cell(result.Training)} / {Findings.Cell(result.Test)}",
            TextTables.Percent(result.FrequencyError),
            TextTables.Percent(result.DampingError),
        ];

    private static Claim[] Claims(BeamResult withPrior, BeamResult withoutPrior)
    {
        string IfStable(string found) => withPrior.Predicted is null ? "the model is unstable" : found;

        return
        [
            new(
                "LOpInf-SpML predicts the frequency within 0.5%.",
                IfStable($"within {TextTables.Percent(withPrior.FrequencyError)}"),
                withPrior.FrequencyError <= MaxFrequencyError
            ),
            new(
                "It follows the trend of the damping (within a third).",
                IfStable($"within {TextTables.Percent(withPrior.DampingError)} at the median"),
                withPrior.DampingError <= MaxDampingError
            ),
            new(
                "POD-SpML learns no stable model.",
                withoutPrior.Predicted is null ? "unstable" : "stable",
                withoutPrior.Predicted is null
            ),
        ];
    }

    private static void AddCharts(Page page, Record data, Dictionary<string, BeamResult> results)
    {
        IEnumerable<Series> Stable(params string[] methods) =>
            from method in methods
            let predicted = results[method].Predicted
            where predicted is not null
            select new Series(MethodStyle.Of[method].Name, predicted, MethodStyle.Of[method].Colour);

        var recorded = new Series("Recorded", data, Palette.Blue);
        var validationFrom = data.Times[0] + TrainedUntil;
        var testFrom = data.Times[0] + SeenUntil;
        var charts = new MotionCharts([recorded, .. Stable("lopinf-spml", "lopinf", "auto")])
        {
            Shades = [new(validationFrom, testFrom, "validation"), new(testFrom, data.Times[^1], "test")],
        };
        page.Section("Motion", [charts.History(MotionCharts.MainChannels(data, 1)[0])]);
        page.Section("Against energy", BackboneCharts.AgainstEnergy(charts.Series, Mass));

        var last = data.Channels.Length - 1;
        int[] points =
            data.Channels.Length < Positions.Length
                ? [.. Enumerable.Range(0, last + 1)]
                : [.. Positions.Select(position => (int)Math.Round(position * last)).Distinct()];
        foreach (var model in Stable("lopinf-spml", "auto"))
            page.Section(
                $"At several points: recorded (circles) and {model.Name} (lines)",
                BackboneCharts.AgainstAmplitude([recorded, model], points)
            );
    }

    private static BeamResult Evaluate(Record data, FitOptions options, Action<FitProgress>? progress)
    {
        var unstable = new BeamResult(options.Method, options.Rank ?? 0, null, 0, 0, double.NaN, double.NaN);
        try
        {
            var testFrom = data.Times[0] + SeenUntil;
            var seen = data.SamplesUntil(testFrom);
            var model = Fitter.Fit([data.Slice(0, seen)], options, progress, networks: new Neural.NetworkTrainer()).Model;
            var comparison = Scores.compare(model, new(data, seen));
            var testError = Scores.validationError([comparison]);
            if (!(testError < Findings.UnstableError))
                return unstable;

            var recorded = BackboneOf(data).Where(point => point.Time > testFrom).ToArray();
            var predicted = BackboneOf(comparison.Predicted);
            return new(
                options.Method,
                model.Rank,
                comparison.Predicted,
                Scores.trainingError([comparison]),
                testError,
                RelativeErrors(recorded, predicted, point => point.Frequency).Highest,
                RelativeErrors(recorded, predicted, point => point.DampingRatio).Median
            );
        }
        catch (RunException)
        {
            return unstable;
        }
    }

    private static BackbonePoint[] BackboneOf(Record record) => Backbone.ofValues(record, Energies.principal(record));

    /// <summary>At the times of the recorded points. NaN where the backbones share no time.</summary>
    private static Spread RelativeErrors(BackbonePoint[] recorded, BackbonePoint[] predicted, Func<BackbonePoint, double> value)
    {
        var errors = recorded.Select(point => Math.Abs(Backbone.at(predicted, value, point.Time) / value(point) - 1));
        return Spread.Of(errors.Where(double.IsFinite).DefaultIfEmpty(double.NaN));
    }

    /// <param name="Predicted">Null where the model is unstable.</param>
    private sealed record BeamResult(
        string Method,
        int Rank,
        Record? Predicted,
        double Training,
        double Test,
        double FrequencyError,
        double DampingError
    );
}
