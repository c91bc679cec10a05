using LOpInf.Mechanics;
using LOpInf.Studies;

namespace LOpInf.Client;

/// <summary>The paper's conservative rod: Table 1 and the figures around it.</summary>
internal static class RodReproduction
{
    private const int Rank = 6,
        Mass = 15;
    private const double Unstable = double.PositiveInfinity;

    private const string Study = """
        validate_from = 7.5
        conservative = true

        [fit.grid]
        method = ["intrusive", "lopinf", "pod-spml", "lopinf-spml", "auto"]
        rank = [4, 6, 8]

        [evaluate.grid]
        nu3 = [0.04, 0.0575, 0.125]
        nu2 = [0.01, 0.03, 0.05]
        nu1 = [0.05, 0.0875, 0.125]
        """;

    private static readonly string[] Drawn = ["pod-spml", "lopinf-spml", "auto"];

    private static readonly Dictionary<string, double[]> Printed = new()
    {
        ["intrusive"] = [3.0e-2, 8.6e-2, 1.3e-2, 3.5e-2, 1.1e-2, 2.6e-2],
        ["lopinf"] = [3.1e-2, 8.6e-2, 3.1e-2, 8.6e-2, 3.1e-2, 8.6e-2],
        ["pod-spml"] = [Unstable, Unstable, 3.7e-2, 1.9e-1, Unstable, Unstable],
        ["lopinf-spml"] = [2.5e-2, 7.9e-2, 1.1e-2, 2.8e-2, 8.1e-3, 2.6e-2],
    };

    public static Findings Run(Occasion occasion)
    {
        var trial = new SystemTrial(occasion, "rod", 8, Study);
        var (charts, energy) = (
            trial.Charts(Rank, Drawn) with
            {
                Shades = [new(7.5, 8, "validation"), new(8, 16, "test")],
            },
            EnergyErrors(trial)
        );
        var findings = new Findings(
            "The paper's rod, reproduced",
            occasion,
            "The data is simulated. It starts eight times as fast as the paper prints: as printed the rod is nearly linear, and this scale reproduces the paper's "
                + "intrusive and linear errors. Each model starts from the projection of the true state. The method auto is not in the paper.",
            "Table 1: the relative error up to t = 8 / from there to t = 16.",
            trial.Table(Printed),
            [.. trial.TableClaims(Printed), EnergyClaim(energy), PriorClaim(trial), UnseenClaim(trial)]
        );
        findings
            .Page.Section($"Motion at rank {Rank}", [charts.History(0), energy with { Shades = charts.Shades }])
            .Paragraph(SystemTrial.Omission)
            .Section(
                $"Mass {Mass} in phase space",
                charts.Accounts.Select(account => new MotionCharts([account]).Portrait(Mass - 1, $": {account.Name}"))
            )
            .Section("What the linear prior is worth", [Losses(trial)])
            .Section($"27 unseen starts at rank {Rank}", Maps(trial))
            .Paragraph("The models were trained on the start nu1 = 0.1, nu2 = 0.025, nu3 = 0.05.");
        return findings;
    }

    /// <summary>The full-order energy of each model's state, less that at its start.</summary>
    private static Chart EnergyErrors(SystemTrial trial)
    {
        var rows = ModelCharts.SomeRows(trial.Truth.Samples)[1..];
        return new(
            "Error of the full-order energy",
            MotionCharts.Time,
            "|E(t) − E(0)|",
            [
                .. Drawn
                    .Select(method => trial[method, Rank])
                    .Where(entrant => entrant.Run is not null)
                    .Select(entrant =>
                    {
                        var (model, run) = (entrant.Model!, entrant.Run!);
                        double[] Lifted(double[] history, int row) =>
                            (model.Basis * Operators.columns(Rank, history[(row * Rank)..((row + 1) * Rank)]))
                                .Column(0)
                                .ToArray();
                        double Energy(int row) =>
                            trial.System.Dynamics.Energy(
                                [.. Lifted(run.Positions, row).Zip(model.Offset, (q, rest) => q + rest)],
                                Lifted(run.Velocities, row)
                            );
                        var (name, colour) = SystemTrial.Methods[entrant.Method];
                        return new Curve(
                            name,
                            colour,
                            Stroke.Line,
                            [.. rows.Select(row => trial.Truth.Times[row])],
                            [.. rows.Select(row => Math.Abs(Energy(row) - Energy(0)))]
                        );
                    }),
            ]
        )
        {
            LogY = true,
        };
    }

    private static Claim EnergyClaim(Chart energy)
    {
        const string said = "The energy error of LOpInf-SpML stays bounded (it at most doubles in the test).";
        if (energy.Curves.FirstOrDefault(curve => curve.Name == "LOpInf-SpML") is not { Y: var errors })
            return new(said, "the model is unstable", false);
        var (early, late) = (errors.Take(errors.Count / 2).Max(), errors.Skip(errors.Count / 2).Max());
        return new(
            said,
            $"at most {early:0.0e0} in training and {late:0.0e0} in the test, where the paper has about 1e-4 at its own scale",
            late <= 2 * early
        );
    }

    private static Claim PriorClaim(SystemTrial trial)
    {
        const string said = "With the linear prior, the lowest validation loss of POD-SpML is reached in 100 times fewer epochs.";
        if (trial["pod-spml", Rank].Losses is not [_, ..] without)
            return new(said, "POD-SpML did not finish", false);
        var best = without.MinBy(loss => loss.Validation);
        return
            trial["lopinf-spml", Rank].Losses.Where(loss => loss.Validation <= best.Validation).Take(1).ToArray() is [var reached]
            ? new(said, $"in epoch {reached.Epoch}, against {best.Epoch}", 100 * reached.Epoch <= best.Epoch)
            : new(said, "never", false);
    }

    private static Claim UnseenClaim(SystemTrial trial)
    {
        Spread Of(string method) => Spread.Of(trial[method, Rank].Cases.Select(row => row.Result.Error ?? Unstable));
        var (ours, intrusive) = (Of("lopinf-spml"), Of("intrusive"));
        return new(
            "LOpInf-SpML has an error of about 1e-2 on unseen starts (within a factor of two).",
            $"a median of {SystemTrial.Cell(ours.Median)}, and {SystemTrial.Cell(ours.Highest)} at worst. Even the intrusive model has a median of {SystemTrial.Cell(intrusive.Median)}",
            ours.Median <= 2e-2
        );
    }

    private static Chart Losses(SystemTrial trial) =>
        new(
            "Validation loss",
            "Epoch, plus one",
            "Residual over the accelerations",
            [
                .. Drawn[..2]
                    .Select(method => new Curve(
                        $"{SystemTrial.Methods[method].Name}, {(method == "pod-spml" ? "without" : "with")} the prior",
                        SystemTrial.Methods[method].Colour,
                        Stroke.Wide,
                        [.. trial[method, Rank].Losses.Select(loss => loss.Epoch + 1.0)],
                        [.. trial[method, Rank].Losses.Select(loss => loss.Validation)]
                    )),
            ]
        )
        {
            LogX = true,
            LogY = true,
        };

    private static IEnumerable<Chart> Maps(SystemTrial trial) =>
        Drawn
            .Prepend("intrusive")
            .Select(method =>
            {
                var rows = trial[method, Rank].Cases.Chunk(3).ToArray();
                return new Chart($"Error of {SystemTrial.Methods[method].Name}", "nu1", "nu3, nu2")
                {
                    Half = true,
                    Heat = new(
                        [.. rows[0].Select(row => row.CaseCells[2])],
                        [.. rows.Select(row => $"{row[0].CaseCells[0]}, {row[0].CaseCells[1]}")],
                        [.. rows.Select(row => row.Select(cell => cell.Result.Error ?? Unstable).ToArray())],
                        "Error",
                        0.01,
                        1,
                        true
                    ),
                };
            });
}
