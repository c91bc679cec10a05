using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Turns the chosen candidate into a model of the channels.</summary>
/// <param name="range">That of the candidate's motion.</param>
internal sealed class ModelAssembly(Measurements data, int coordinates, TrainingRange range)
{
    // Identified modes are told apart by watching them. So many periods part those that are a quarter apart in frequency.
    private const double OpeningPeriods = 4;

    // And so many measured values for each number of the state bring the noise down to a third.
    private const double OpeningValuesPerState = 10;

    // But they are watched for no more than this part of a record, or little would be left to predict.
    public const double MaxOpeningFraction = 0.25;

    /// <summary>The settings of the parameters that the model is interpolated between.</summary>
    public int[] Settings { get; init; } = [.. Enumerable.Range(0, data.Trends.Settings)];

    /// <summary>The highest degree of that interpolation.</summary>
    public int Degree { get; init; } = data.Trends.HighestDegree;

    public static ModelAssembly For(Ansatz ansatz, Measurements data, Grid grid) =>
        new(data, grid.Coordinates, RangeOf(ansatz, data, grid));

    public Model ToModel(string method, Ansatz ansatz)
    {
        var controls = ControlsOf(ansatz);
        var model = Model.Of(controls[0].Dynamics, data.Inputs, controls[0].Outputs, range, Provenance.Of(method));
        return data.Trends.Space is { } space ? model.WithVariation(new Variation(space, controls)) : model;
    }

    /// <summary>The coefficients of each control model, or without parameters of the model itself.</summary>
    /// <param name="outputs">For each of those. Null takes the candidate's own.</param>
    public Coefficients[] ControlsOf(Ansatz ansatz, OutputMap[]? outputs = null)
    {
        var models = ansatz.AtSettings();
        var outputsVary = data.RestMoves || ansatz.Parameters.Blocks.Any(block => block is ObservationBlock { Trends: not [] });
        var shared = outputs?[0] ?? (outputsVary ? null : OutputsOf(models[0], data.Centres[0]));
        Coefficients At(int k) => new(models[k].ToDynamics(), shared ?? OutputsOf(models[k], data.Centres[k]));
        Coefficients[] recorded = [.. Settings.Select(At)];
        if (data.Trends.Space is null)
            return recorded;

        // The fit keeps its own unknowns feasible in every control model. A stiffness is not always linear in those.
        var controls = data.Trends
            .ControlWeights(Settings, Degree)
            .Select(weights => Stability.enforce(Blend.coefficients(weights, recorded)));
        return [.. controls.Select((control, k) => outputs is null ? control : new(control.Dynamics, outputs[k]))];
    }

    private OutputMap OutputsOf(Ansatz ansatz, Vector<double> centre)
    {
        var observation = ansatz.ToObservation();
        var curved = CurvedOutputs.Of(observation, data.FollowersAt(coordinates).Map, range.Positions);
        return curved is null ? OutputsOf(observation, centre) : OutputsOf(curved, ansatz.Rank, centre);
    }

    /// <summary>From the first coordinates of the basis to the channels.</summary>
    private Matrix<double> BasisOf(int count) =>
        data.Pod.Basis(count).MapIndexed((i, _, value) => value / data.Weights[i]);

    private OutputMap OutputsOf(PolynomialMap curved, int rank, Vector<double> centre)
    {
        var all = BasisOf(curved.Coefficients.RowCount) * curved.Coefficients;
        Matrix<double> Columns(int first, int count) => all.SubMatrix(0, all.RowCount, first, count);
        var products = new OutputTerm(OutputSource.Products, Columns(1 + rank, all.ColumnCount - 1 - rank));
        return new OutputMap(data.Channels, centre + all.Column(0), data.Weights, Columns(1, rank), [products]);
    }

    private OutputMap OutputsOf(Observation observation, Vector<double> centre)
    {
        var basis = BasisOf(observation.Orders.Length);
        var extras = observation
            .LagsByOrder()
            .Select(lag => new OutputTerm((OutputSource)lag.Order, basis * lag.Matrix))
            .ToList();
        if (observation.Feedthrough is { } direct)
            extras.Add(new OutputTerm(OutputSource.Input, basis * direct));
        var offset = centre + basis * observation.Offset;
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
