using LOpInf.Kernels;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>
/// Brings records and their inputs to a <see cref="Grid"/> that keeps all of their motion, up to half the sampling rate. No
/// derivatives are taken, so samples that lie on nodes stay as they are.
/// </summary>
internal sealed class Decimation
{
    private readonly Measurements data;
    private readonly GridSettings settings;
    private readonly int coordinates;
    private readonly double step;

    public Decimation(Measurements data, GridSettings settings)
    {
        this.data = data;
        this.settings = settings;
        bool IsEnough(int count) => count == data.SignalRank || data.ProjectionError(count) < settings.NegligibleMotion;
        var most = settings.MaxObservedCoordinates;
        coordinates = Enumerable.Range(1, most).FirstOrDefault(IsEnough, most);
        step = GridStep.Of(data, settings.RadiansPerNode, data.Bands.Take(coordinates).Max(band => band.Top), settings);
    }

    /// <param name="records">Those of the data, or excerpts from them.</param>
    public Grid ToGrid(IEnumerable<ProjectedRecord> records)
    {
        // The states of identified modes come from fitting, so a record that is all for validation would have none.
        GridRecord[] onGrid = [.. records.Where(record => record.Fitted.Training >= settings.MinNodesPerRecord).Select(Decimate)];
        var slowPeriod = Math.Max(data.Period, 2 * Math.PI / (data.Bands[0].Lowest + Numerical.Tiny));
        var longestShot = onGrid.Max(record => record.Nodes) / settings.MinShotsPerRecord;
        return new Grid
        {
            Trends = data.Trends,
            Orders = data.Orders[..coordinates],
            Inputs = data.Inputs.Length,
            Step = step,
            NodesPerPeriod = Math.Max(settings.MinShotNodes, (int)Math.Min(Math.Round(slowPeriod / step), longestShot)),
            CoordinateWeights = [.. Enumerable.Repeat(1.0, coordinates)],
            Records = onGrid,
        };
    }

    private GridRecord Decimate(ProjectedRecord projected)
    {
        var record = projected.Coordinates.Select([.. Enumerable.Range(0, coordinates)]);
        var known = NodesOf(record);
        var values = record.Values;
        if (known is null)
        {
            var smooth = Smoothing.onGrid(step, record);
            (known, values) = (smooth.Samples, smooth.Positions);
        }
        return GridRecord.Of(projected, step, known, values, _ => 1) with { Input = InputOf(projected.Coordinates) };
    }

    /// <summary>The node of each sample. Null where some lie between nodes.</summary>
    private int[]? NodesOf(Record record)
    {
        double[] places = [.. record.Times.Select(time => (time - record.Times[0]) / step)];
        var areNodes = places.All(place => Math.Abs(place - Math.Round(place)) < settings.MaxJitter);
        return areNodes ? [.. places.Select(place => (int)Math.Round(place))] : null;
    }

    private InputHistory? InputOf(Record record)
    {
        if (record.Drive is not { } drive)
            return null;
        var origin = record.Times[0];
        var isFiner = drive.Step < (1 - settings.MaxJitter) * step;
        if (drive.IsEven && !isFiner)
            return drive.AsInput(origin, data.Period);

        // What the nodes cannot show would fold into the band of the motion.
        var smooth = isFiner ? Filter.bandPass(0, settings.InputCyclesPerNode / step, drive) : drive;
        var first = (int)Math.Ceiling((drive.Times[0] - origin) / step - GridRecord.NodeTolerance);
        var last = (int)Math.Floor((drive.Times[^1] - origin) / step + GridRecord.NodeTolerance);
        double[] times = [.. Enumerable.Range(first, last - first + 1).Select(node => node * step)];
        return new InputHistory(times, smooth.AsInput(origin, data.Period).At(times), isBandLimited: true);
    }
}
