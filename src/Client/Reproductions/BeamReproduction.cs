using LOpInf.Formats;
using LOpInf.Kernels;
using LOpInf.Learning;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

/// <summary>The paper's half Brake-Reuß beam: frequency and damping against amplitude and energy, beyond the training data.</summary>
internal static class BeamReproduction
{
    private const double Mass = 1.796,
        Trained = 0.92,
        Seen = 1.02,
        End = 3.06;
    private const string Home = "The authors' files are at github.com/mattiacenedese/BRBtesting.";

    public static Findings Run(Occasion occasion)
    {
        var (data, rank, about) = Read(
            occasion.Data
                ?? throw new InputException(
                    $"The beam needs its record. Give ShakerRingdown.mat or HammerImpact.mat with --data. {Home}"
                ),
            occasion.Terminal
        );
        var origin = data.Times[0];
        if (data.Duration < 1.5 * Seen)
            throw new InputException(
                $"{data.Source}: it lasts {data.Duration:G3} s, but the paper's split needs about {End} s. Give the whole record."
            );
        data = data.Slice(0, data.SamplesUntil(origin + End));

        var paper = new FitOptions
        {
            Rank = rank,
            ValidateFrom = origin + Trained,
            Threads = 1,
            Neural = new()
            {
                Epochs = occasion.Epochs,
                Hidden = [16, 16, 16, 16],
                LearnMass = true,
            },
        };
        FitOptions[] options =
        [
            paper with
            {
                Method = "lopinf-spml",
            },
            paper with
            {
                Method = "pod-spml",
            },
            paper with
            {
                Method = "lopinf",
            },
            paper with
            {
                Method = "auto",
                Rank = null,
            },
        ];
        var entrants = Concurrent
            .Map(options, occasion.Resources.Cores, own => Try(data, own, occasion.Terminal))
            .ToDictionary(entrant => entrant.Method);

        var (ours, without) = (entrants["lopinf-spml"], entrants["pod-spml"]);
        static string Percent(double part) => double.IsFinite(part) ? Text.percent(part) : "none";
        var findings = new Findings(
            "The paper's beam, reproduced",
            occasion,
            $"{about} Training is up to {Trained} s, validation to {Seen} s and the test to {End} s. The paper's methods have rank {rank} and the mass term. The method auto is not in the paper.",
            "The errors of the dominant mode's frequency and damping ratio are taken at equal times, over the test part.",
            [
                ["Method", "Rank", "Training / test error", "Worst frequency error", "Median damping error"],
                .. entrants.Values.Select(entrant =>
                    new[]
                    {
                        SystemTrial.Methods[entrant.Method].Name,
                        $"{entrant.Rank}",
                        entrant.Predicted is null
                            ? "unstable"
                            : $"{SystemTrial.Cell(entrant.Training)} / {SystemTrial.Cell(entrant.Test)}",
                        Percent(entrant.Frequency),
                        Percent(entrant.Damping),
                    }
                ),
                ["LOpInf-SpML in the paper", "3", "not printed", "under 0.5%", "not printed"],
            ],
            [
                new(
                    "LOpInf-SpML predicts the frequency within 0.5%.",
                    ours.Predicted is null ? "the model is unstable" : $"within {Percent(ours.Frequency)}",
                    ours.Frequency <= 0.005
                ),
                new(
                    "It follows the trend of the damping (within a third).",
                    ours.Predicted is null ? "the model is unstable" : $"within {Percent(ours.Damping)} at the median",
                    ours.Damping <= 1 / 3.0
                ),
                new(
                    "POD-SpML learns no stable model.",
                    without.Predicted is null ? "unstable" : "stable",
                    without.Predicted is null
                ),
            ]
        );

        Account[] accounts =
        [
            new("Recorded", data, 0),
            .. entrants
                .Values.Where(entrant => entrant is { Predicted: not null, Method: not "pod-spml" })
                .Select(entrant => new Account(
                    SystemTrial.Methods[entrant.Method].Name,
                    entrant.Predicted!,
                    SystemTrial.Methods[entrant.Method].Colour
                )),
        ];
        var charts = new MotionCharts(accounts)
        {
            Shades = [new(origin + Trained, origin + Seen, "validation"), new(origin + Seen, data.Times[^1], "test")],
        };
        int[] points =
        [
            .. new[] { 0, 0.1, 0.35, 0.5 }
                .Select(part => (int)Math.Round(part * (data.Channels.Length - 1)))
                .Append(data.Channels.Length <= 3 ? data.Channels.Length - 1 : 0)
                .Distinct(),
        ];
        findings
            .Page.Section("Motion", [charts.History(MotionCharts.Telling(data, 1)[0])])
            .Section("Against energy", charts.AgainstEnergy(Mass, Quantity.Displacement));
        foreach (var account in accounts.Where(account => account.Name is "LOpInf-SpML" or "auto"))
            findings.Page.Section(
                $"At several points: recorded (circles) and {account.Name} (lines)",
                new MotionCharts([accounts[0], account]).Backbones(points)
            );
        return findings;
    }

    /// <summary>The displacements, the rank for the paper's methods, and what the data is.</summary>
    private static (Record Data, int Rank, string About) Read(string path, Terminal terminal)
    {
        List<string> names = [];
        try
        {
            DataReader.Read(
                [path],
                new()
                {
                    Variables = ["deflection_below"],
                    Found = (name, _) => names.Add(name),
                    Channels = ["1"],
                }
            );
        }
        catch (ChoiceException) when (names.Contains("HIdata.acc1"))
        {
            var hammer = DataReader.Read(
                [path],
                new()
                {
                    Variables = ["HIdata.acc*"],
                    From = 0.2,
                    Band = [50, 130],
                    Note = terminal.Note,
                }
            )[0];
            var millimetres = hammer
                .Values.EnumerateRows()
                .Select(row => Filter.integrate(2, 2 * Math.PI * 50, hammer.Step, (1e3 * row).ToArray()));
            return (
                new Record(
                    hammer.Source,
                    [.. hammer.Channels.Select(channel => new Channel(channel.Name, "mm"))],
                    hammer.Times,
                    CreateMatrix.DenseOfRowArrays(millimetres)
                ),
                1,
                "The data was measured on the paper's beam after a hammer blow (Chen et al. and Jin et al., MSSP 166, 2022), and is not the paper's camera data. Its three "
                    + "accelerations are kept from 50 to 130 Hz, which is one mode, and integrated twice. Energies take the three sensors for the whole beam."
            );
        }
        catch (ChoiceException)
        {
            throw new InputException(
                $"{path}: it has neither SRDdataDIC.deflection_below nor HIdata.acc1. Give ShakerRingdown.mat or HammerImpact.mat. {Home}"
            );
        }

        var record = DataReader.Read([path], new() { Variables = ["deflection_below"], Note = terminal.Note })[0];
        return (
            new Record(
                record.Source,
                [.. record.Channels.Select((channel, i) => new Channel($"point {i + 1}", "mm", channel.Place))],
                record.Times,
                record.Values
            ),
            3,
            names.Exists(name => name.EndsWith("deflection_above", StringComparison.Ordinal))
                ? "The data has the layout of the authors' camera measurement. Its lower edge is used."
                : $"The data is SIMULATED, as far as can be told: it has the lower edge only, like the stand-in for the authors' ShakerRingdown.mat. {Home}"
        );
    }

    private static BeamEntrant Try(Record data, FitOptions options, Terminal terminal)
    {
        var entrant = new BeamEntrant(options.Method, options.Rank ?? 0, null, 0, 0, double.NaN, double.NaN);
        try
        {
            var seen = data.SamplesUntil(data.Times[0] + Seen);
            var model = Fitter
                .Fit([data.Slice(0, seen)], options, progress =>
                {
                    if (options.Method == "lopinf-spml")
                        terminal.Progress(progress.Stage, progress.Done);
                })
                .Model;
            Comparison[] comparison = [Scores.compare(model, new(data, seen))];
            if (!(Scores.validationError(comparison) < 3))
                return entrant;

            Swing[] SwingsOf(Record record) => Backbone.ofValues(record, Energies.principal(record));
            var (recorded, predicted) = (
                SwingsOf(data).Where(swing => swing.Time > data.Times[0] + Seen).ToArray(),
                SwingsOf(comparison[0].Predicted)
            );
            double[] Errors(Func<Swing, double> value) =>
                [
                    .. recorded
                        .Select(swing => Math.Abs(Backbone.at(predicted, value, swing.Time) / value(swing) - 1))
                        .Where(double.IsFinite)
                        .DefaultIfEmpty(double.NaN),
                ];
            return new(
                options.Method,
                model.Rank,
                comparison[0].Predicted,
                Scores.trainingError(comparison),
                Scores.validationError(comparison),
                Errors(swing => swing.Frequency).Max(),
                Studies.Spread.Of(Errors(swing => swing.DampingRatio)).Median
            );
        }
        catch (RunException)
        {
            return entrant;
        }
    }

    /// <param name="Predicted">Null where the model is unstable.</param>
    private sealed record BeamEntrant(
        string Method,
        int Rank,
        Record? Predicted,
        double Training,
        double Test,
        double Frequency,
        double Damping
    );
}
