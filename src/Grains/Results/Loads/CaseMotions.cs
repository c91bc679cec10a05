using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Grains;

/// <summary>Simulates rows of a load sweep again, for a page to draw. No history is stored, so there is no other way.</summary>
internal static class CaseMotions
{
    // A curve is drawn in whole numbers up to this, which is finer than its chart's pixels.
    private const int FullScale = 999;

    /// <summary>Whether a row's model could be run under its load.</summary>
    public static bool Exists(LoadResults results, LoadRow row) => results.ObservationOf(row) is not null;

    /// <summary>The motion of each row in the channel of its peak, by the row's number.</summary>
    /// <param name="points">About how many each curve has at most.</param>
    /// <param name="maxSamples">The rows are taken in their order, until their cases have so many samples in all.</param>
    public static Dictionary<int, JsonObject> Of(LoadResults results, IEnumerable<LoadRow> rows, int points, double maxSamples)
    {
        Dictionary<int, JsonObject> motions = [];
        var ofModels = rows.Where(row => Exists(results, row)).GroupBy(row => row.Model).ToArray();
        foreach (var ofModel in ofModels)
        {
            var model = StoredFit.ModelOf(results.Store, results.TrainingOf(ofModel.Key));

            // A later run knows all the cases and files that an earlier one does.
            var loads = results.Store.Read<StoredLoads>(ofModel.MaxBy(row => row.Case).Job.Cases);
            var cases = loads.CasesAt(ofModel.Select(row => row.Case), model, results.Store);
            var affordable = (int)Math.Clamp(maxSamples / ofModels.Length / cases.Max(one => one.Rows), 1, cases.Length);
            LoadCase[] chosen = [.. ofModel.Zip(cases, AtPeak).Take(affordable)];
            foreach (var (row, motion) in ofModel.Zip(LoadResponses.motions(model, chosen, points)))
                motions[row.Number] = new() { ["load"] = Describe(motion.Load), ["response"] = Describe(motion.Response) };
        }
        return motions;
    }

    private static LoadCase AtPeak(LoadRow row, LoadCase whole) =>
        whole.Observing(row.Response.Status == Status.Ok ? row.Response.Channel : whole.Observed[0]);

    /// <summary>Each point lies some rows after the one before it, at a whole multiple of the scale.</summary>
    private static JsonObject Describe(ThinnedSignal signal)
    {
        var points = signal.Points;
        var scale = points.Select(point => Math.Abs(point.Item2)).DefaultIfEmpty().Max() / FullScale;
        return new()
        {
            ["label"] = signal.Channel.Label,
            ["step"] = signal.Step,
            ["scale"] = scale,
            ["gaps"] = Json.Array(points.Index(), at => at.Item.Item1 - (at.Index == 0 ? 0 : points[at.Index - 1].Item1)),
            ["values"] = Json.Array(points, point => scale > 0 ? (int)Math.Round(point.Item2 / scale) : 0),
        };
    }
}
