using LOpInf.Mechanics;
using LOpInf.Reports;
using LOpInf.Studies;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Client;

/// <summary>The paper's conservative rod: Table 1 and the figures around it.</summary>
internal static class RodReproduction
{
    // The rank of the paper's figures, and the mass, counted from 1, whose phase portrait it shows.
    private const int Rank = 6;
    private const int Mass = 15;

    // The paper's split, in seconds. The study repeats the first.
    private const double TrainedUntil = 7.5;
    private const double SeenUntil = 8;
    private const double End = 16;

    // The thresholds that the claims state in words.
    private const double MaxEnergyGrowth = 2;
    private const int PriorSpeedUp = 100;
    private const double MaxUnseenError = 2e-2;

    // The maps of unseen starts have a column for each nu1, and colours from the paper's error to total failure.
    private const int MapColumns = 3;
    private const double MapLowest = 0.01;
    private const double MapHighest = 1;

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

    public static Findings Run(ReproductionOptions setup)
    {
        var methods = new SystemComparison(setup, "rod", SeenUntil, Study);
        var charts = methods.Charts(Rank, Drawn) with
        {
            Shades = [new(TrainedUntil, SeenUntil, "validation"), new(SeenUntil, End, "test")],
        };
        var energy = EnergyErrors(methods);
        var findings = new Findings(
            "rod",
            setup,
            "The data is simulated. It starts eight times as fast as the paper prints: as printed the rod is nearly linear, and this scale reproduces the paper's "
                + "intrusive and linear errors. Each model starts from the projection of the true state. The method auto is not in the paper.",
            $"Table 1: the relative error up to t = {SeenUntil} / from there to t = {End}.",
            methods.Table(Printed),
            [.. methods.TableClaims(Printed), EnergyClaim(energy), PriorClaim(methods), UnseenClaim(methods)]
        );
        findings
            .Page.Section($"Motion at rank {Rank}", [charts.History(0), energy with { Shades = charts.Shades }])
            .Paragraph(SystemComparison.Omission)
            .Section(
                $"Mass {Mass} in phase space",
                charts.Series.Select(series => new MotionCharts([series]).Portrait(Mass - 1, $": {series.Name}"))
            )
            .Section("What the linear prior is worth", [Losses(methods)])
            .Section($"27 unseen starts at rank {Rank}", Maps(methods))
            .Paragraph("The models were trained on the start nu1 = 0.1, nu2 = 0.025, nu3 = 0.05.");
        return findings;
    }

    /// <summary>The full-order energy of each model's state, less that at its start.</summary>
    private static Chart EnergyErrors(SystemComparison methods)
    {
        var stable = Drawn.Select(method => methods[method, Rank]).Where(result => result.Run is not null);
        Curve[] curves = [.. stable.Select(result => EnergyError(methods, result))];
        return new("Error of the full-order energy", Chart.TimeLabel, "|E(t) − E(0)|", curves) { LogY = true };
    }

    private static Curve EnergyError(SystemComparison methods, MethodResult result)
    {
        var model = result.Model!;
        var run = result.Run!;
        double Energy(int row)
        {
            var reduced = run.StateAt(row, model.Dynamics);
            var positions = model.Outputs.Rest + model.Outputs.Shape(CreateVector.Dense(reduced.Position));
            var velocities = model.Outputs.Shape(CreateVector.Dense(reduced.Velocity));
            return methods.System.Dynamics.Energy(new([.. positions], [.. velocities]));
        }

        var rows = ModelCharts.EnergyRows(methods.Truth.Samples)[1..];
        var atStart = Energy(0);
        var style = MethodStyle.Of[result.Method];
        return new Curve(
            style.Name,
            style.Colour,
            Stroke.Line,
            [.. rows.Select(row => methods.Truth.Times[row])],
            [.. rows.Select(row => Math.Abs(Energy(row) - atStart))]
        );
    }

    private static Claim EnergyClaim(Chart energy)
    {
        const string said = "The energy error of LOpInf-SpML stays bounded (it at most doubles in the test).";
        if (energy.Curves.FirstOrDefault(curve => curve.Name == "LOpInf-SpML") is not { Y: var errors })
            return new(said, "the model is unstable", false);
        var early = errors.Take(errors.Count / 2).Max();
        var late = errors.Skip(errors.Count / 2).Max();
        return new(
            said,
            $"at most {early:0.0e0} in training and {late:0.0e0} in the test, where the paper has about 1e-4 at its own scale",
            late <= MaxEnergyGrowth * early
        );
    }

    private static Claim PriorClaim(SystemComparison methods)
    {
        const string said = "With the linear prior, the lowest validation loss of POD-SpML is reached in 100 times fewer epochs.";
        if (methods["pod-spml", Rank].Losses is not [_, ..] without)
            return new(said, "POD-SpML did not finish", false);
        var best = without.MinBy(loss => loss.Validation);
        var asLow = methods["lopinf-spml", Rank].Losses.Where(loss => loss.Validation <= best.Validation);
        return asLow.ToArray() is [var reached, ..]
            ? new(said, $"in epoch {reached.Epoch}, against {best.Epoch}", PriorSpeedUp * reached.Epoch <= best.Epoch)
            : new(said, "never", false);
    }

    private static Claim UnseenClaim(SystemComparison methods)
    {
        Spread Of(string method) => Spread.Of(methods[method, Rank].Cases.Select(row => row.Result.Error ?? Unstable));
        var ours = Of("lopinf-spml");
        var intrusive = Of("intrusive");
        return new(
            "LOpInf-SpML has an error of about 1e-2 on unseen starts (within a factor of two).",
            $"a median of {Findings.Cell(ours.Median)}, and {Findings.Cell(ours.Highest)} at worst. Even the intrusive model has a median of {Findings.Cell(intrusive.Median)}",
            ours.Median <= MaxUnseenError
        );
    }

    private static Chart Losses(SystemComparison methods)
    {
        Curve CurveOf(string method, string prior)
        {
            var style = MethodStyle.Of[method];
            var losses = methods[method, Rank].Losses;
            double[] epochs = [.. losses.Select(loss => loss.Epoch + 1.0)];
            return new($"{style.Name}, {prior}", style.Colour, Stroke.Wide, epochs, [.. losses.Select(loss => loss.Validation)]);
        }

        Curve[] curves = [CurveOf("pod-spml", "without the prior"), CurveOf("lopinf-spml", "with the prior")];
        return new("Validation loss", "Epoch, plus one", ModelCharts.LossLabel, curves) { LogX = true, LogY = true };
    }

    private static IEnumerable<Chart> Maps(SystemComparison methods) =>
        Drawn
            .Prepend("intrusive")
            .Select(method =>
            {
                var rows = methods[method, Rank].Cases.Chunk(MapColumns).ToArray();
                return new Chart($"Error of {MethodStyle.Of[method].Name}", "nu1", "nu3, nu2")
                {
                    HalfWidth = true,
                    HeatMap = new(
                        [.. rows[0].Select(row => row.CaseCells[2])],
                        [.. rows.Select(row => $"{row[0].CaseCells[0]}, {row[0].CaseCells[1]}")],
                        [.. rows.Select(row => row.Select(cell => cell.Result.Error ?? Unstable).ToArray())],
                        "Error",
                        MapLowest,
                        MapHighest,
                        AreErrors: true
                    ),
                };
            });
}
