using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Simulates a candidate over whole records, and measures it against their own samples, not the smoothed grid.</summary>
internal sealed class Scorer(Measurements data, ScoreSettings settings)
{
    // Interpolation to the samples' times needs this many rows in all, and this many beyond the last sample.
    private const int MinRows = 6;
    private const int SpareRows = 4;

    /// <param name="initialState">Of a record: the position and then the velocity.</param>
    /// <param name="range">The samples that the model was fitted to.</param>
    public SimulationScore Score(
        Ansatz ansatz,
        Func<int, double[]> initialState,
        Stepping stepping,
        FitRange range,
        WorkCounter work
    )
    {
        var rank = ansatz.Rank;
        Case CaseOf(ProjectedRecord record, int k)
        {
            var state = initialState(k);
            var rows = Math.Max(MinRows, (int)(record.Coordinates.Duration / stepping.Interval) + SpareRows);
            return new Case(State.OfStacked(state), rows);
        }

        Case[] cases = [.. data.Records.Select(CaseOf)];
        var dynamics = ansatz.ToDynamics();
        var kept = (Signals)(1 << data.MeasuredOrder);
        var runs = Newmark.Integrate(new CompiledSystem(dynamics), cases, stepping with { Halvings = settings.Halvings }, kept);
        work.AddScore(dynamics, cases.Max(one => one.Rows), data.Samples);

        var fitted = new Sums();
        var heldOut = new Sums();
        var rest = ansatz.RestInBasis.ToArray();
        foreach (var (record, run) in data.Records.Zip(runs))
        {
            var inBasis = ansatz.Frame.Shapes * Operators.columns(rank, run.Signal(data.MeasuredOrder));
            var simulated = Simulation.interpolate(record.Coordinates, stepping.Interval, inBasis);
            var penalty = run.FailedAt is null ? 0 : settings.FailurePenalty;
            fitted.Add(record, simulated, rest, penalty, 0, record.Fitted[range]);
            heldOut.Add(record, simulated, rest, penalty, record.Fitted[range], record.Energy.Length);
        }
        return new SimulationScore(Relative(fitted, rank), Relative(heldOut, rank));
    }

    private SquaredError Relative(Sums sums, int rank)
    {
        var quiet = settings.QuietMotion * settings.QuietMotion * data.Pod.Energy / data.Samples;
        var scale = sums.Motion + sums.Samples * (quiet + settings.NoiseFactor * data.CoordinateNoise[0]);
        var noiseOutside = Math.Max(0, data.NoiseEnergy - data.CoordinateNoise.Take(rank).Sum());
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

        public void Add(ProjectedRecord record, Matrix<double> simulated, double[] rest, double penalty, int first, int end)
        {
            var recorded = Operators.flat(record.Coordinates.Values);
            var model = Operators.flat(simulated);
            var width = record.Coordinates.Channels.Length;
            var rank = rest.Length;
            for (var k = first; k < end; k++)
            {
                var missed = penalty * record.Energy[k];
                var inside = 0.0;
                for (var i = 0; i < rank; i++)
                {
                    var value = recorded[k * width + i];
                    var difference = value - rest[i] - model[k * rank + i];
                    missed += difference * difference;
                    inside += value * value;
                }
                MissedInside += missed;
                Outside += record.Energy[k] - inside;
                Motion += record.Energy[k];
                Samples++;
            }
        }
    }
}
