using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Turns the chosen candidate into a model of the channels.</summary>
internal static class ModelAssembly
{
    // Identified modes are told apart by watching them. So many periods part those that are a quarter apart in frequency.
    private const double OpeningPeriods = 4;

    // And so many measured values for each number of the state bring the noise down to a third.
    private const double OpeningValuesPerState = 10;

    // But they are watched for no more than this part of a record, or little would be left to predict.
    public const double MaxOpeningFraction = 0.25;

    public static Model Of(string method, Ansatz ansatz, Measurements data, Grid grid)
    {
        var range = RangeOf(ansatz, data, grid);
        var observation = ansatz.ToObservation();
        var curved = CurvedOutputs.Of(observation, data.FollowersAt(grid.Coordinates).Map, range.Positions);
        var outputs = curved is null ? OutputsOf(observation, data) : OutputsOf(curved, ansatz.Rank, data);
        return Model.Of(ansatz.ToDynamics(), data.Inputs, outputs, range, Provenance.Of(method));
    }

    /// <summary>From the first coordinates of the basis to the channels.</summary>
    private static Matrix<double> BasisOf(Measurements data, int coordinates) =>
        data.Pod.Basis(coordinates).MapIndexed((i, _, value) => value / data.Weights[i]);

    private static OutputMap OutputsOf(PolynomialMap curved, int rank, Measurements data)
    {
        var all = BasisOf(data, curved.Coefficients.RowCount) * curved.Coefficients;
        Matrix<double> Columns(int first, int count) => all.SubMatrix(0, all.RowCount, first, count);
        var products = new OutputTerm(OutputSource.Products, Columns(1 + rank, all.ColumnCount - 1 - rank));
        return new OutputMap(data.Channels, data.Mean + all.Column(0), data.Weights, Columns(1, rank), [products]);
    }

    private static OutputMap OutputsOf(Observation observation, Measurements data)
    {
        var basis = BasisOf(data, observation.Orders.Length);
        var extras = observation
            .LagsByOrder()
            .Select(lag => new OutputTerm((OutputSource)lag.Order, basis * lag.Matrix))
            .ToList();
        if (observation.Feedthrough is { } direct)
            extras.Add(new OutputTerm(OutputSource.Input, basis * direct));
        var offset = data.Mean + basis * observation.Offset;
        return new OutputMap(data.Channels, offset, data.Weights, basis * observation.Shapes, [.. extras]);
    }

    private static TrainingRange RangeOf(Ansatz ansatz, Measurements data, Grid grid)
    {
        IEnumerable<double[]> TrainingStates(GridRecord record, int k) =>
            Enumerable.Range(0, record.Fitted.Training).Where(record.HasData).Select(node => ansatz.EstimatedState(k, node));

        var states = CreateMatrix.DenseOfRowArrays(grid.Records.SelectMany(TrainingStates));
        var largest = states.ColumnNorms(double.PositiveInfinity).ToArray();
        var period = Math.Max(data.Period, ansatz.Frame.LongestPeriod);
        var opening = ansatz.Modes is null ? period : OpeningOf(ansatz, grid, period);
        return new TrainingRange(largest[..ansatz.Rank], largest[ansatz.Rank..], period, opening, zerosVary: false);
    }

    private static double OpeningOf(Ansatz ansatz, Grid grid, double period)
    {
        var forNoise = OpeningValuesPerState * 2 * ansatz.Rank / grid.Coordinates * grid.Step;

        // Two close modes part only within half a beat, unless they have died away by then.
        var modes = ansatz.Modes!.Omegas.Zip(ansatz.Frame.Lifetimes, (omega, lifetime) => (omega, lifetime)).Order().ToArray();
        var beats = modes.Zip(modes.Skip(1), (a, b) => Math.Min(Math.PI / (b.omega - a.omega), Math.Min(a.lifetime, b.lifetime)));
        var forBeats = Math.Min(beats.DefaultIfEmpty().Max(), MaxOpeningFraction * grid.Duration);
        return Math.Max(OpeningPeriods * period, Math.Max(forNoise, forBeats));
    }
}
