using LOpInf.Reports;

namespace LOpInf.Client;

/// <summary>The paper's damped membrane: Table 2 and the figures around it.</summary>
internal static class MembraneReproduction
{
    private const int Rank = 12;
    private const int LowerRank = 10;

    // The paper's split, in seconds. The study repeats the first.
    private const double TrainedUntil = 15;
    private const double SeenUntil = 17.5;
    private const double End = 35;

    // The two nodes whose motion is drawn, counted from 0.
    private const int FirstNode = 0;
    private const int SecondNode = 29;

    private const string Study = """
        validate_from = 15
        hidden = [128, 64, 30, 20, 12]

        [fit.grid]
        method = ["lopinf", "pod-spml", "lopinf-spml", "auto"]
        rank = [10, 12]
        """;

    private static readonly double[] Instants = [10, 20, 30];

    private static readonly Dictionary<string, double[]> Printed = new()
    {
        ["lopinf"] = [0.26, 0.97, 0.26, 0.97],
        ["pod-spml"] = [double.PositiveInfinity, double.PositiveInfinity, 0.20, 1.0],
        ["lopinf-spml"] = [5.6e-2, 0.33, 5.1e-2, 0.19],
    };

    public static Findings Run(ReproductionOptions setup)
    {
        var methods = new SystemComparison(setup, "membrane", SeenUntil, Study);
        var low = methods["lopinf-spml", LowerRank];
        var high = methods["lopinf-spml", Rank];
        var findings = new Findings(
            "membrane",
            setup,
            "The data is simulated. The paper gives neither the mass, the clamped edges nor the start. Ours reproduce its linear errors, but are easier for "
                + "nonlinear models, so a lower error here is no gain over the paper. Each model starts from the projection of the true state. The method auto is not in the paper.",
            $"Table 2: the relative error up to t = {SeenUntil} / from there to t = {End}.",
            methods.Table(Printed),
            [
                .. methods.TableClaims(Printed),
                new(
                    "LOpInf-SpML improves from rank 10 to rank 12.",
                    $"{low.Errors}, then {high.Errors}",
                    high.Training < low.Training && high.Test < low.Test
                ),
            ]
        );

        var charts = methods.Charts(Rank, "pod-spml", "lopinf-spml", "auto") with
        {
            Shades = [new(TrainedUntil, SeenUntil, "validation"), new(SeenUntil, End, "test")],
        };
        findings
            .Page.Section($"Motion at rank {Rank}", [charts.History(FirstNode), charts.History(SecondNode)])
            .Paragraph(SystemComparison.Omission)
            .Section(
                "Spectra",
                [
                    charts.Between(0, SeenUntil).Spectrum(FirstNode, ", training part"),
                    charts.Between(SeenUntil, End).Spectrum(FirstNode, ", test part"),
                ]
            );
        foreach (var time in Instants)
            findings.Page.Section($"The surface at t = {time}", FieldCharts.At(charts.Series, time));
        return findings;
    }
}
