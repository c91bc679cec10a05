using LOpInf.Learning;
using Complex = System.Numerics.Complex;

namespace LOpInf.Tests;

/// <summary>Identified modes with every kind of unknown, under a force, in closed form and by Newmark's method.</summary>
public class ForcedMisfitTests
{
    private static readonly SearchSettings Settings = Prepared.Settings;

    private static readonly LabRig Rig = new()
    {
        Step = 0.2,
        Channels = [new("x", "m"), new("v", "m/s", null, Quantity.Velocity), new("a", "g", null, Quantity.Acceleration)],
        Sensors = (q, v, a, _) => [LabRig.Near(q), LabRig.Far(v), LabRig.Far(a)],
    };

    private static readonly Grid Grid = LabRig.GridOf(Rig.Shaken(150, LabRig.Multisine(0, 1)), Rig.Struck(100, 1, 1, 1));

    [Fact]
    public void The_closed_form_follows_a_force_at_under_four_samples_a_period()
    {
        var ansatz = Model();
        var modes = ansatz.Modes!;
        var force = LabRig.Multisine(0, 1);
        var delay = ansatz.ToDynamics().InputDelay;
        double[] Rate(double time, double[] y)
        {
            double Acceleration(double omega, int i) =>
                modes.Mode(i)[ModesBlock.FirstInput] * force(time - delay)
                - omega * (2 * modes.DampingRatios[i] * y[3 + i] + omega * y[i]);
            return [.. y[3..], .. modes.Omegas.Select(Acceleration)];
        }

        // Near the ends of the record, its samples do not tell the force between them.
        const double start = 8;
        double[] state = [0.1, 0.2, -0.1, 0.3, 0, 1];
        double[] times = [.. Make.Times(60, Grid.Step).Select(time => start + time)];
        var expected = Make.RungeKutta(Rate, state, times, 40);
        var one = new Case(State.OfStacked(state, 3), times.Length) { Input = Grid.Records[0].Input, StartTime = start };
        var run = new ExactIntegrator(ansatz).Run([one], new Stepping(Grid.Step, 1, 0))[0];

        Assert.InRange(Make.RelativeError([.. expected.SelectMany(y => y[..3])], run.Positions), 0, 2e-4);
        double[] accelerations = [.. times.Zip(expected, Rate).SelectMany(rate => rate[3..])];
        Assert.InRange(Make.RelativeError(accelerations, run.Accelerations), 0, 2e-4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_slope_of_the_misfit_by_each_unknown_is_that_of_a_central_difference(bool isNonlinear)
    {
        var ansatz = Model();
        if (isNonlinear)
        {
            var spring = Prepared.Library.LocalSpring.Create(ansatz.Frame, ForceResiduals.OfTerms(ansatz, 50), new Random(0));
            ansatz = ansatz.Adding(spring with { Values = [0.5, 0.3, -0.4, 0.2, 0.1] });
        }

        var misfit = MisfitOf(ansatz);
        var (normal, moved) = misfit.Linearise(new());
        var anchors = 2 * ansatz.Rank * misfit.Shooting.Shots.Length;
        var scale = 2.0 * (misfit.ResidualCount + anchors) / misfit.ResidualCount;
        var values = ansatz.Parameters.Values;
        foreach (var (k, prior) in ansatz.Parameters.Priors.Index().Where(at => at.Item.Deviation > 1e-6))
        {
            var nudge = 1e-5 * prior.Deviation;
            double[] Nudged(double change) => [.. values.Select((value, j) => j == k ? value + change : value)];
            double SquaresAt(double change) => moved(new(ansatz.Parameters.WithValues(Nudged(change)), 0)).Squares;

            // The closed form's slope by the delay is that of the exact integral, and not of its quadrature.
            var tolerance = k == ansatz.Parameters.OffsetOf<InputDelayBlock>() ? 1e-3 : 1e-4;
            var size = Math.Sqrt(normal[k, k] * misfit.Squares);
            var expected = (SquaresAt(nudge) - SquaresAt(-nudge)) / (2 * nudge);
            Assert.Equal(expected, scale * normal[k, values.Length], tolerance * size + 1e-9);
        }
    }

    [Theory]
    [InlineData("a local spring")]
    [InlineData("an Iwan joint")]
    public void Shots_that_are_kept_at_their_nodes_only_give_the_same_equations(string name)
    {
        var ansatz = WithTerm(name);
        var all = MisfitOf(ansatz, int.MaxValue);
        var thinned = MisfitOf(ansatz, int.MaxValue, Settings.Estimation.Shooting with { MaxKeptValues = 0 });

        Assert.Equal(1, thinned.Shooting.RowsPerNode);
        Assert.True(all.Shooting.RowsPerNode * all.Shooting.Horizon > 2000, "A shot must be several stretches long.");
        Assert.Equal(1, thinned.Squares / all.Squares, 1e-9);
        var expected = all.Linearise(new()).Normal;
        var found = thinned.Linearise(new()).Normal;
        for (var i = 0; i < expected.Rows; i++)
            for (var j = 0; j < expected.Rows; j++)
                Assert.Equal(expected[i, j], found[i, j], 1e-5 * Math.Sqrt(expected[i, i] * expected[j, j]));
    }

    [Fact]
    public void A_trial_is_given_up_only_where_it_passes_its_limit()
    {
        var misfit = MisfitOf(WithTerm("a local spring"));
        var moved = misfit.Linearise(new()).At;
        Assert.Equal(misfit.Squares, moved(new(misfit.Parameters, 0, 1.001 * misfit.Squares)).Squares);
        Assert.Equal(double.PositiveInfinity, moved(new(misfit.Parameters, 0, 0.5 * misfit.Squares)).Squares);
    }

    private static Ansatz WithTerm(string name)
    {
        var ansatz = Model();
        var option = Prepared.Library.Elements.Append(Prepared.Library.LocalSpring).Single(term => term.Name == name);
        var block = option.Create(ansatz.Frame, ForceResiduals.OfTerms(ansatz, 50), new Random(0));
        return ansatz.Adding(block with { Values = [0.5, 0.3, -0.4, 0.2, .. block.Values[4..]] });
    }

    private static TrajectoryMisfit MisfitOf(Ansatz ansatz, int horizon = 50, ShootingSettings? settings = null)
    {
        settings ??= Settings.Estimation.Shooting;
        var shooting = new Shooting(Grid, ansatz, FitRange.Training, horizon, 1, Backend.OneCore, settings);
        double[] state = [0.2, -0.1, 0.05, 0.3, 0.4, -0.2, .. new double[ansatz.MemorySize]];
        return new TrajectoryMisfit(shooting, ansatz, [.. shooting.Shots.Select(_ => state)], new());
    }

    /// <summary>With random values near the means of its priors.</summary>
    private static Ansatz Model()
    {
        var random = new Random(0);
        var library = new ModeLibrary(Grid, conservative: false, Settings.Terms, Settings.Frame);
        Pole PoleAt(double omega) =>
            new(Pole.ValueOf(omega, 0.05), CreateVector.Dense(Grid.Coordinates, _ => new Complex(1, random.NextDouble())));

        var atRest = library.LinearModel(new([.. LabRig.Omegas.Select(PoleAt)], 0));
        double[] values = [.. atRest.Parameters.Priors.Select(prior => prior.Mean + 0.2 * prior.Deviation * random.NextDouble())];
        var ansatz = atRest with { Parameters = atRest.Parameters.WithValues(values) };
        return library.InFrameOf(ansatz, MisfitOf(ansatz).Motion());
    }
}
