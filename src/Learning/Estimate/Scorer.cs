using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Simulates a candidate over whole records, and measures it against their own samples, not the smoothed grid.</summary>
internal sealed class Scorer(Measurements data, Grid grid, ScoreSettings settings)
{
    // Interpolation to the samples' times needs this many rows in all, and this many beyond the last sample.
    private const int MinRows = 6;
    private const int SpareRows = 4;

    // For each record, the energy at each sample that neither the grid's coordinates nor their followers hold.
    private readonly double[][] outside =
    [
        .. grid.Records.Select(record => data.EnergyOutside(record.Samples, grid.Coordinates)),
    ];

    /// <param name="initialState">Of a record: the position, the velocity and the memory.</param>
    /// <param name="range">The samples that the model was fitted to.</param>
    /// <param name="openingOf">The first rows of a record's simulation, where those are at hand.</param>
    public SimulationScore Score(
        Ansatz ansatz,
        Func<int, double[]> initialState,
        Stepping stepping,
        FitRange range,
        WorkCounter work,
        Func<int, Trajectory?>? openingOf = null
    )
    {
        Case CaseOf(GridRecord record, int k)
        {
            var rows = Math.Max(MinRows, (int)(record.Samples.Coordinates.Duration / stepping.Interval) + SpareRows);
            return new Case(State.OfStacked(initialState(k), ansatz.Rank), rows) { Input = record.Input };
        }

        Case[] cases = [.. grid.Records.Select(CaseOf)];
        var models = ansatz.AtSettings();
        Integrator[] integrators = [.. models.Select(Integrator.Of)];
        Observation[] observations = [.. models.Select(model => model.ToObservation())];
        var kept = observations[0].ByOrder().Select(term => (Signals)(1 << term.Order)).Aggregate((a, b) => a | b);
        int[] ofRecords = [.. grid.Records.Select(record => record.Samples.Setting)];
        Trajectory?[] openings = [.. cases.Select((_, k) => openingOf?.Invoke(k))];
        Case[] rests = [.. cases.Zip(openings, (one, opening) => After(opening, one, integrators[0].Dynamics, stepping))];
        var ends = Integrator.RunEach(integrators, ofRecords, rests, stepping with { Halvings = settings.Halvings }, kept);
        var runs = openings.Zip(ends, (opening, end) => opening?.FollowedBy(end, ansatz.Rank) ?? end);
        work.AddScore(integrators[0], cases.Max(one => one.Rows), grid.Records.Sum(record => record.Samples.Energy.Length));

        var fitted = new Sums();
        var heldOut = new Sums();
        foreach (var (k, run) in runs.Index())
        {
            var record = grid.Records[k].Samples;
            var observation = observations[record.Setting];
            var rest = observation.Offset.ToArray();
            var inBasis = Observed(observation, run, integrators[record.Setting].InputsOf(cases[k], stepping));
            var simulated = Simulation.interpolate(record.Coordinates, stepping.Interval, inBasis);
            var penalty = run.FailedAt is null ? 0 : settings.FailurePenalty;
            fitted.Add(record, outside[k], simulated, rest, penalty, 0, record.Fitted[range]);
            heldOut.Add(record, outside[k], simulated, rest, penalty, record.Fitted[range], record.Energy.Length);
        }
        return new SimulationScore(Relative(fitted), Relative(heldOut));
    }

    /// <summary>What is left of a case, from the last row of its opening on.</summary>
    private static Case After(Trajectory? opening, Case whole, Dynamics dynamics, Stepping stepping)
    {
        if (opening is null)
            return whole;
        var last = opening.Positions.Length / dynamics.Size - 1;
        return whole.From(opening.StateAt(last, dynamics), last * stepping.Interval, whole.Rows - last);
    }

    /// <summary>The coordinates at each row of a simulation, less their offset.</summary>
    private static Matrix<double> Observed(Observation observation, Trajectory run, ShotInputs inputs)
    {
        var coordinates = observation
            .ByOrder()
            .Select(term => Dense.product(term.Matrix, Operators.columns(term.Matrix.ColumnCount, run.Signal(term.Order))))
            .Aggregate((a, b) => a + b);
        if (observation.Curvature is { } curvature)
            coordinates += curvature.Apply(Operators.columns(observation.Shapes.ColumnCount, run.Positions));
        return observation.Feedthrough is { } direct && inputs.Count > 0
            ? coordinates + Dense.product(direct, Operators.columns(inputs.Count, inputs.Values))
            : coordinates;
    }

    private SquaredError Relative(Sums sums)
    {
        var quiet = settings.QuietMotion * settings.QuietMotion * data.Pod.Energy / data.Samples;
        var scale = sums.Motion + sums.Samples * (quiet + settings.NoiseFactor * data.CoordinateNoise[0]);
        var noiseOutside = Math.Max(0, data.NoiseEnergy - data.CoordinateNoise.Take(grid.Coordinates).Sum());
        return new SquaredError(
            Total: (sums.MissedInside + sums.Outside) / scale,
            Noise: sums.Samples * data.NoiseEnergy / scale,
            Projection: Math.Max(0, sums.Outside - sums.Samples * noiseOutside) / scale,
            ChancePerUnknown: data.CoordinateNoise[0] / scale
        );
    }

    /// <summary>Squares over some samples, inside and outside the model's basis.</summary>
    private sealed class Sums
    {
        public double MissedInside { get; private set; }

        public double Outside { get; private set; }

        public double Motion { get; private set; }

        public int Samples { get; private set; }

        public void Add(
            ProjectedRecord record,
            double[] outside,
            Matrix<double> simulated,
            double[] rest,
            double penalty,
            int first,
            int end
        )
        {
            var recorded = Operators.flat(record.Coordinates.Values);
            var model = Operators.flat(simulated);
            var width = record.Coordinates.Channels.Length;
            var rank = rest.Length;
            for (var k = first; k < end; k++)
            {
                var missed = penalty * record.Energy[k];
                for (var i = 0; i < rank; i++)
                {
                    var difference = recorded[k * width + i] - rest[i] - model[k * rank + i];
                    missed += difference * difference;
                }
                MissedInside += missed;
                Outside += outside[k];
                Motion += record.Energy[k];
                Samples++;
            }
        }
    }
}
