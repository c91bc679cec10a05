using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>A grid with estimates of its motion, by differentiating or integrating what was measured.</summary>
/// <param name="Motion">Of each record, at every node.</param>
/// <param name="Interior">At those nodes of the search range, in all records, where the derivatives are reliable.</param>
internal sealed record DifferentiatedGrid(Grid Grid, Kinematics[] Motion, Kinematics Interior);

/// <summary>Brings the first coordinates of free motion to a <see cref="Grid"/>, by local polynomial regression.</summary>
internal sealed class Resampling
{
    private readonly Measurements data;
    private readonly int rank;
    private readonly GridSettings settings;
    private readonly double step;

    private Resampling(Measurements data, int rank, GridSettings settings)
    {
        this.data = data;
        this.rank = rank;
        this.settings = settings;
        var isClean = data.CoordinateNoise[rank - 1] < settings.CleanNoiseRatio * data.SignalEnergy(rank - 1);
        var radians = isClean ? settings.CleanRadiansPerNode : settings.RadiansPerNode;
        step = GridStep.Of(data, radians, data.Bands.Take(rank).Max(band => band.Highest), settings);
    }

    public static DifferentiatedGrid ToGrid(Measurements data, int rank, GridSettings settings) =>
        new Resampling(data, rank, settings).Build();

    private DifferentiatedGrid Build()
    {
        Resampled[] records = [.. data.Records.Select(Resample)];
        var grid = new Grid
        {
            Orders = data.Orders[..rank],
            Trends = data.Trends,
            Step = step,
            NodesPerPeriod = Math.Max(settings.MinShotNodes, (int)Math.Round(data.Period / step)),
            CoordinateWeights = [.. Enumerable.Range(0, rank).Select(CoordinateWeight)],
            Records = [.. records.Select(one => one.Record)],
        };
        return new DifferentiatedGrid(grid, [.. records.Select(one => one.Motion)], InteriorOf(records));
    }

    private double CoordinateWeight(int coordinate)
    {
        double Energy(int i) => data.SignalEnergy(i) + settings.WeakCoordinateNoiseFactor * data.CoordinateNoise[i];
        return Math.Pow(Energy(0) / (Energy(coordinate) + Numerical.Tiny), settings.WeakCoordinateExponent);
    }

    private Resampled Resample(ProjectedRecord projected)
    {
        var smooth = Smoothing.onGrid(step, projected.Coordinates.Select([.. Enumerable.Range(0, rank)]));
        double WeightOf(int node) => node * step <= data.Period ? settings.FirstPeriodWeight : 1;
        var record = GridRecord.Of(projected, step, smooth.Samples, smooth.Positions, WeightOf);

        Matrix<double> WithGaps(Matrix<double> known) => GridRecord.WithGaps(smooth.Samples, known);
        Matrix<double>[] derivatives = [record.Measured, WithGaps(smooth.Velocities), WithGaps(smooth.Accelerations)];
        var measuredOrder = data.Orders[0];
        var motion = Kinematics.ByOrder(order =>
            order < measuredOrder ? Integrate(record.Measured, measuredOrder - order) : derivatives[order - measuredOrder]
        );
        return new Resampled(record, motion);
    }

    private Matrix<double> Integrate(Matrix<double> measured, int times)
    {
        double Cutoff(SignalBand band) => settings.IntegrationCutoff * (band.Lowest > 0 ? band.Lowest : 1 / step);
        var rows = measured.ToRowArrays().Zip(data.Bands, (row, band) => Filter.integrate(times, Cutoff(band), step, row));
        return CreateMatrix.DenseOfRowArrays(rows);
    }

    private Kinematics InteriorOf(Resampled[] records)
    {
        var fitted = records.SelectMany(one => Enumerable.Range(0, one.Record.Fitted.Search).Select(node => (one, node)));
        var chosen = fitted.Where(at => at.one.Record.IsInterior(at.node)).ToArray();
        if (chosen.Length < settings.MinInteriorNodes)
            chosen = [.. fitted.Where(at => at.one.Record.HasData(at.node))];
        var motion = Kinematics.ByOrder(order =>
            CreateMatrix.Dense(rank, chosen.Length, (i, k) => chosen[k].one.Motion[order].At(i, chosen[k].node))
        );
        return motion with { Settings = [.. chosen.Select(at => at.one.Record.Samples.Setting)] };
    }

    private sealed record Resampled(GridRecord Record, Kinematics Motion);
}
