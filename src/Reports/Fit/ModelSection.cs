using LOpInf.Formats;
using LOpInf.Kernels;
using LOpInf.Mechanics;
using Microsoft.FSharp.Core;

namespace LOpInf.Reports;

/// <summary>The opening of a fit's report: the modes, and what the model is made of.</summary>
internal static class ModelSection
{
    // Of elements. More would push the rest of the report out of sight.
    private const int MaxForceCharts = 8;

    /// <param name="mass">Of the whole structure, in kg.</param>
    public static void Add(Page page, FitSummary summary, double? mass)
    {
        var family = summary.Result.Model;
        var model = family.AtMiddle();
        var comparisons = summary.Result.Comparisons;
        var nonlinear = summary.Modes.MostNonlinear;
        page.Heading("Modes")
            .Table(summary.Modes.Table)
            .Hint(
                "Frequency and damping ratio are for small motion, without dry friction and other power laws. "
                    + $"At full amplitude, the mode alone moves as far as it did in the records. {summary.Modes.Caption}"
            );

        page.Heading("The model").Paragraph(Composition(model));
        if (summary.Structure.Lines is [_, ..] lines)
            page.List(lines);
        if (comparisons.Length > 0)
            AddForces(page, model, mass, [.. comparisons.Select(comparison => comparison.Run)], nonlinear);
        if (summary.Equations.Length > 0)
            page.Subheading("Equations").Equations(summary.Equations).Hint("Each q is a coordinate of the model, and ' is d/dt.");

        var recorded = DecayNearestMiddle(family, comparisons) is { } decay ? ModeCharts.OfDecay(family, decay, mass) : null;
        if (model.Dynamics.Terms.Count > 0 && recorded?.Mode != nonlinear)
            AddBackbone(page, ModeCharts.OfModel(model, nonlinear, mass), mass);
        if (recorded is not null)
            AddBackbone(page, recorded, mass);
        if (ParameterCharts.Of(family).ToArray() is [_, ..] charts)
            page.Subheading("Over the parameters").Charts(charts);
    }

    private static void AddForces(Page page, Model model, double? mass, MotionRows[] motions, int mode)
    {
        var curves = ForceCurves.ofModel(model, OptionModule.OfNullable(mass), motions, mode).Take(MaxForceCharts).ToArray();
        if (curves is [])
            return;
        page.Charts(curves.Select(curve => ForceCharts.Of(curve, mode)))
            .Hint($"The forces are drawn as far as the records go. {ForceCharts.Explanation(curves)}");
    }

    private static void AddBackbone(Page page, ModeCharts charts, double? mass)
    {
        var pair = charts.AgainstAmplitude();
        if (pair[0].IsEmpty)
            return;
        page.Subheading($"Backbone and damping of mode {charts.Mode + 1}").Charts(pair);
        if (mass is null)
            page.FiguresOnly(charts.AgainstEnergy);
        else
            page.Charts(charts.AgainstEnergy());
        page.Hint(charts.Explanation);
    }

    /// <summary>The table of modes is in the middle of the parameters' ranges. Null where all records have inputs.</summary>
    private static Record? DecayNearestMiddle(Model family, Comparison[] comparisons)
    {
        double Distance(Record record) =>
            family.Variation?.Space is { } space
                ? space.Distance(ParameterLists.inOrderOf(space.Parameters, record.Parameters), space.Middle)
                : 0;

        return comparisons.Select(one => one.Recorded.Record).Where(record => record.Inputs is null).MinBy(Distance);
    }

    private static string Composition(Model model)
    {
        var modes = model.Rank == 1 ? "one mode" : $"{model.Rank} modes";
        var names = string.Join(", ", model.Inputs.Select(input => input.Name));
        var inputs = model.Inputs is [] ? "" : $", driven by the input{(model.Inputs.Length > 1 ? "s" : "")} {names}";
        if (model.Dynamics.Terms.Count == 0)
            return $"It is linear, with {modes}{inputs}.";
        var terms = model.Dynamics.Terms.Select(NameOf).Distinct();
        return $"It has {modes}{inputs}. Its nonlinear forces come from {string.Join(" and ", terms)}.";
    }

    private static string NameOf(Term term)
    {
        var kind = term.ActsOn == Variable.Velocity ? "damping" : "stiffness";
        return term switch
        {
            Element one when one.Count == 1 || one.Law == Law.Of<Jenkins>() =>
                $"a {PartSummary.NounOf(one.Law, one.ActsOn, one.Count)}",
            Element several => $"{several.Count} {PartSummary.NounOf(several.Law, several.ActsOn)}s",
            Stretching => "stretching, as of a beam between fixed supports",
            Network => $"a neural network for the {kind}",
            _ => $"polynomial {kind}",
        };
    }
}
