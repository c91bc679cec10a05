using LOpInf.Kernels;
using LOpInf.Mechanics;

namespace LOpInf.Learning;

/// <summary>A squared error relative to the squared motion, with the parts of it that no model of this rank can remove.</summary>
/// <param name="Noise">What white noise contributes.</param>
/// <param name="Lost">What lies outside the basis, noise aside.</param>
/// <param name="Chance">What one needless unknown gains or loses by chance.</param>
internal readonly record struct SquaredError(double Total, double Noise, double Lost, double Chance)
{
    public double Excess => Math.Max(0, Total - Noise);

    public static SquaredError Mean(SquaredError a, SquaredError b) =>
        new((a.Total + b.Total) / 2, (a.Noise + b.Noise) / 2, (a.Lost + b.Lost) / 2, (a.Chance + b.Chance) / 2);
}

/// <summary>The errors of simulating each record once, from its start to its end.</summary>
internal sealed record Score(SquaredError Fitted, SquaredError HeldOut)
{
    /// <summary>Errors of motion that has all but died away are measured against this part of the typical motion.</summary>
    public const double QuietestMotion = 0.3;

    public SquaredError Both => SquaredError.Mean(Fitted, HeldOut);

    /// <summary>The relative error, without noise.</summary>
    public double Error => Math.Sqrt(Both.Excess);

    /// <param name="fitted">How many samples of a record the model was fitted to.</param>
    public static Score Of(TrajectoryMisfit misfit, Func<Projection, int> fitted)
    {
        var (ansatz, shooting) = (misfit.Ansatz, misfit.Shooting);
        var (grid, rank, step) = (ansatz.Frame.Grid, ansatz.Frame.Rank, shooting.Stepping.Interval);
        var (data, rest) = (grid.Data, ansatz.RestInBasis.ToArray());
        Start[] starts =
        [
            .. data.Records.Select(
                (record, k) =>
                {
                    var state = misfit.StartOf(k);
                    return new Start(state[..rank], state[rank..], Math.Max(6, (int)(record.Coordinates.Duration / step) + 4));
                }
            ),
        ];
        var dynamics = ansatz.ToDynamics();
        var runs = Newmark.Integrate(dynamics, starts, shooting.Stepping with { Halvings = 1 }, (Derivatives)(1 << data.Order));
        Effort.Add(starts.Max(start => start.Rows) * Effort.OfStep(dynamics) + data.Samples * (1000 + 200.0 * rank));

        // Each sum is over the fitted samples, then over the others.
        double[] missed = new double[2],
            outside = new double[2],
            motion = new double[2],
            count = new double[2];
        foreach (var (record, run) in data.Records.Zip(runs))
        {
            var rows = ansatz.Frame.Shapes * Operators.columns(rank, run.Derivative(data.Order));
            var (model, truth) = (
                Operators.flat(Simulation.interpolate(record.Coordinates, step, rows)),
                Operators.flat(record.Coordinates.Values)
            );
            for (int k = 0, cut = fitted(record), width = record.Coordinates.Channels.Length; k < record.Energy.Length; k++)
            {
                double miss = run.FailedAt is null ? 0 : 100 * record.Energy[k],
                    inside = 0;
                for (var i = 0; i < rank; i++)
                {
                    var (value, difference) = (truth[k * width + i], truth[k * width + i] - rest[i] - model[k * rank + i]);
                    (miss, inside) = (miss + difference * difference, inside + value * value);
                }
                var part = k < cut ? 0 : 1;
                missed[part] += miss;
                outside[part] += record.Energy[k] - inside;
                motion[part] += record.Energy[k];
                count[part]++;
            }
        }

        SquaredError Of(int part)
        {
            var scale =
                motion[part]
                + count[part] * (QuietestMotion * QuietestMotion * data.Pod.Energy / data.Samples + 9 * data.CoordinateNoise[0]);
            var lost = outside[part] - count[part] * Math.Max(0, data.NoiseEnergy - data.CoordinateNoise.Take(rank).Sum());
            return new(
                (missed[part] + outside[part]) / scale,
                count[part] * data.NoiseEnergy / scale,
                Math.Max(0, lost) / scale,
                data.CoordinateNoise[0] / scale
            );
        }

        return new Score(Of(0), Of(1));
    }
}
