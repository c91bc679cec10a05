using LOpInf.Learning;

namespace LOpInf.Tests;

public class SensitivityTests
{
    public static TheoryData<string> Moves => [.. Move.Groups.SelectMany(group => group).Select(move => move.Name)];

    [Theory, MemberData(nameof(Moves))]
    public void The_sensitivity_of_every_part_agrees_with_differences_of_trajectories(string name)
    {
        const int rows = 60;
        var (random, move) = (new Random(0), Move.Groups.SelectMany(group => group).Single(move => move.Name == name));
        var record = Make.RecordOf(Make.Times(400, 0.05), t =>
            [Math.Sin(2 * t), Math.Cos(3 * t) + Math.Sin(2 * t), Math.Sin(5 * t)]
        );
        var data = new Measurements(new FitProblem([new SplitRecord(record, 360)], new(), _ => { }));
        var linear = Ansatz.Linear(Frame.OfEqualMasses(new Grid(data, 3)));
        var ansatz = linear.Adding(move.Make(new EquationMisfit(linear), random));

        // Small coefficients, and ample linear damping, keep the guard out of it.
        ansatz = ansatz.With([.. ansatz.Priors.Select(prior => prior.Mean + 0.02 * prior.Spread * random.NextDouble())]);
        ansatz = ansatz with
        {
            Parts =
            [
                .. ansatz.Parts.Select(part =>
                    part is MatrixPart { Order: 1 } ? part with { Values = [1, 0, 1, 0, 0, 1] } : part
                ),
            ],
        };
        var stepping = new Stepping(0.02, 1, Stepping.FoxGoodwin);
        Trajectory Run(Ansatz model) =>
            Newmark.Integrate(model.ToDynamics(), [new([0.3, -0.2, 0.1], [0.5, 0.4, -0.6], rows)], stepping)[0];

        var (run, dynamics) = (Run(ansatz), ansatz.ToDynamics());
        var sensitivity = new Sensitivity(ansatz, dynamics, new CompiledSystem(dynamics));
        for (var row = 0; row < rows; row++)
            sensitivity.Reach(run, row, new(stepping.Interval, stepping.Beta, 0));

        double[] change = [.. ansatz.Priors.Select((prior, k) => k < linear.Count ? 0 : prior.Spread * random.NextDouble())];
        double[] End(double nudge) =>
            Run(ansatz.With([.. ansatz.Values.Zip(change, (value, step) => value + nudge * step)])).Positions[^3..];
        double[] expected = [.. End(1e-5).Zip(End(-1e-5), (after, before) => (after - before) / 2e-5)];
        double[] found =
        [
            .. sensitivity
                .Of(0)
                .ToArray()
                .Chunk(sensitivity.Width)
                .Select(row => row.Zip(change, (slope, step) => slope * step).Sum()),
        ];
        Assert.InRange(Make.RelativeError(expected, found), 0, 1e-4);
    }
}
