using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Brings the first coordinates to a <see cref="Grid"/>, by local polynomial regression.</summary>
internal sealed class Resampling
{
    // In steps. A sample that falls on a node counts as there, whatever the rounding of its time.
    private const double NodeTolerance = 1e-3;

    private readonly Measurements data;
    private readonly int rank;
    private readonly GridSettings settings;
    private readonly double step;

    private Resampling(Measurements data, int rank, GridSettings settings)
    {
        this.data = data;
        this.rank = rank;
        this.settings = settings;
        step = ChooseStep();
    }

    public static Grid ToGrid(Measurements data, int rank, GridSettings settings) => new Resampling(data, rank, settings).Build();

    private Grid Build()
    {
        GridRecord[] records = [.. data.Records.Select(Resample)];
        return new Grid
        {
            Rank = rank,
            Step = step,
            MeasuredOrder = data.MeasuredOrder,
            NodesPerPeriod = Math.Max(settings.MinShotNodes, (int)Math.Round(data.Period / step)),
            Duration = data.Records.Max(record => record.Coordinates.Duration),
            CoordinateWeights = [.. Enumerable.Range(0, rank).Select(CoordinateWeight)],
            Records = records,
            Interior = InteriorOf(records),
        };
    }

    /// <summary>The largest whole multiple of the sampling step that resolves the motion and leaves enough nodes.</summary>
    private double ChooseStep()
    {
        var isClean = data.CoordinateNoise[rank - 1] < settings.CleanNoiseRatio * data.SignalEnergy(rank - 1);
        var radians = isClean ? settings.CleanRadiansPerNode : settings.RadiansPerNode;
        var highestOmega = data.Bands.Take(rank).Max(band => band.Highest);
        var resolving = Math.Min(radians / highestOmega, data.Period / settings.MinNodesPerPeriod);

        var fittedTime = data.Records.Sum(record => record.Fitted.Search * record.Coordinates.Step);
        var shortest = data.Records.Min(record => record.Coordinates.Duration);
        var leavingEnough = Math.Min(fittedTime / settings.MinNodes, shortest / settings.MinNodesPerRecord);

        var sampling = data.Records.Max(record => record.Coordinates.Step);
        return sampling * Math.Max(1, Math.Floor(Math.Min(resolving, leavingEnough) / sampling));
    }

    private double CoordinateWeight(int coordinate)
    {
        double Energy(int i) => data.SignalEnergy(i) + settings.WeakCoordinateNoiseFactor * data.CoordinateNoise[i];
        return Math.Pow(Energy(0) / (Energy(coordinate) + Numerical.Tiny), settings.WeakCoordinateExponent);
    }

    private GridRecord Resample(ProjectedRecord projected)
    {
        var record = projected.Coordinates.Select([.. Enumerable.Range(0, rank)]);
        var smooth = Smoothing.onGrid(step, record);
        if (smooth.Samples.Length == 0)
        {
            throw new InputException(
                $"{record.Source}: its gaps leave no stretch of five samples. Give a record with fewer dropouts."
            );
        }

        var nodes = smooth.Samples[^1] + 1;
        Matrix<double> WithGaps(Matrix<double> known)
        {
            var all = CreateMatrix.Dense<double>(rank, nodes);
            foreach (var (column, node) in smooth.Samples.Index())
                all.SetColumn(node, known.Column(column));
            return all;
        }

        Matrix<double>[] derivatives = [WithGaps(smooth.Positions), WithGaps(smooth.Velocities), WithGaps(smooth.Accelerations)];
        var measured = derivatives[0];
        var motion = Kinematics.ByOrder(order =>
            order < data.MeasuredOrder ? Integrate(measured, data.MeasuredOrder - order) : derivatives[order - data.MeasuredOrder]
        );

        var weights = new double[nodes];
        foreach (var node in smooth.Samples)
            weights[node] = node * step <= data.Period ? settings.FirstPeriodWeight : 1;

        int NodesIn(int samples) =>
            samples == 0 ? 0 : Math.Min(nodes, 1 + (int)((record.Times[samples - 1] - record.Times[0]) / step + NodeTolerance));
        var fitted = new RangeLengths(NodesIn(projected.Fitted.Search), NodesIn(projected.Fitted.Training));
        return new GridRecord(measured, motion, weights, fitted);
    }

    private Matrix<double> Integrate(Matrix<double> measured, int times)
    {
        double Cutoff(SignalBand band) => settings.IntegrationCutoff * (band.Lowest > 0 ? band.Lowest : 1 / step);
        var rows = measured.ToRowArrays().Zip(data.Bands, (row, band) => Filter.integrate(times, Cutoff(band), step, row));
        return CreateMatrix.DenseOfRowArrays(rows);
    }

    private Kinematics InteriorOf(GridRecord[] records)
    {
        var fitted = records.SelectMany(record => Enumerable.Range(0, record.Fitted.Search).Select(node => (record, node)));
        var chosen = fitted.Where(at => at.record.IsInterior(at.node)).ToArray();
        if (chosen.Length < settings.MinInteriorNodes)
            chosen = [.. fitted.Where(at => at.record.HasData(at.node))];
        return Kinematics.ByOrder(order =>
            CreateMatrix.Dense(rank, chosen.Length, (i, k) => chosen[k].record.Motion[order].At(i, chosen[k].node))
        );
    }
}
