using LOpInf.Learning;

namespace LOpInf.Tests;

/// <summary>Each sensitivity is compared with a central difference of two whole simulations.</summary>
public class SensitivityTests
{
    private const int Rank = 3;

    // More than one batch of tangents.
    private const int Rows = 300;

    private static readonly Stepping Stepping = new(0.01, 1, Stepping.FoxGoodwin);
    private static readonly double[] State = [0.3, -0.2, 0.1, 0.5, 0.4, -0.6];
    private static readonly double[] NoStateChange = new double[2 * Rank];
    private static readonly Prepared Data = new(
        Make.RecordOf(Make.Times(400, 0.05), t => [Math.Sin(2 * t), Math.Cos(3 * t) + Math.Sin(2 * t), Math.Sin(5 * t)]),
        Rank
    );

    public static TheoryData<string> Terms =>
        [.. Prepared.Terms.Where(term => term.Kind != Nonlinearity.Curved).Select(term => term.Name)];

    [Theory, MemberData(nameof(Terms))]
    public void To_the_unknowns_of_every_term(string name)
    {
        // Far enough out to close a stop, and to make a joint slip.
        var ansatz = Model(0.02, name);
        var reach = Prepared.Library.Elements.Any(element => element.Name == name) ? 6 : 1;
        double[] start = [.. State.Select(entry => reach * entry)];
        AssertAgrees(ansatz, start, Along(ansatz, block => block.Option is not null), NoStateChange);
    }

    [Theory]
    [InlineData("an Iwan joint")]
    [InlineData("a Bouc-Wen joint", "cubic stiffness", "an Iwan joint that slips early")]
    public void To_the_start_with_its_memory_and_to_all_unknowns_where_joints_slip(params string[] terms)
    {
        var ansatz = Model(0.3, terms);
        double[] start = [.. State, .. new Random(3).Normal(ansatz.MemorySize, 0.02)];
        AssertAgrees(ansatz, start, new double[ansatz.Unknowns], new Random(1).Normal(ansatz.StateSize));
        AssertAgrees(ansatz, start, Along(ansatz, _ => true), NoStateChange);
    }

    [Theory]
    [InlineData("Stiffness")]
    [InlineData("Damping")]
    [InlineData("Stiffness", "cubic stiffness", "cubic damping")]
    [InlineData("Damping", "cubic stiffness", "cubic damping")]
    public void To_the_linear_matrices(string matrix, params string[] terms)
    {
        var ansatz = Model(0.5, terms);
        AssertAgrees(ansatz, State, Along(ansatz, Enum.Parse<SystemMatrix>(matrix)), NoStateChange);
    }

    [Theory]
    [InlineData]
    [InlineData("cubic stiffness")]
    [InlineData("cubic stiffness", "drag", "a mass matrix")]
    public void To_each_entry_of_the_starting_state(params string[] terms)
    {
        var ansatz = Model(0.2, terms);
        foreach (var axis in CreateMatrix.DenseIdentity<double>(2 * Rank).ToRowArrays())
            AssertAgrees(ansatz, State, new double[ansatz.Unknowns], axis);
    }

    [Fact]
    public void To_the_unknowns_and_the_start_beyond_the_ellipsoids_of_the_guard()
    {
        var ansatz = Model(0.5, "cubic stiffness", "local cubic dampers");
        double[] far = [.. State.Select(entry => 25 * entry)];
        AssertGuardActs(ansatz, far);
        AssertAgrees(ansatz, far, Along(ansatz, SystemMatrix.Stiffness), NoStateChange);
        AssertAgrees(ansatz, far, Along(ansatz, SystemMatrix.Damping), NoStateChange);
        foreach (var term in ansatz.TermBlocks)
            AssertAgrees(ansatz, far, Along(ansatz, block => ReferenceEquals(block, term)), NoStateChange);
        AssertAgrees(ansatz, far, new double[ansatz.Unknowns], new Random(1).Normal(2 * Rank));
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(0.5)]
    public void To_the_unknowns_and_the_start_where_the_guard_keeps_damping_passive(double radius)
    {
        var ansatz = Model(0.5, "cubic damping");
        var feeding = ansatz.TermBlocks[0] with { Values = [.. ansatz.TermBlocks[0].Values.Select(value => -100 * value)] };
        ansatz = (ansatz.Without(ansatz.TermBlocks[0]) with { GuardRadii = new(radius, radius) }).Adding(feeding);
        double[] large = [.. State.Select(entry => 3 * entry)];
        AssertGuardActs(ansatz, large);
        AssertAgrees(ansatz, large, Along(ansatz, SystemMatrix.Stiffness), NoStateChange);
        AssertAgrees(ansatz, large, Along(ansatz, SystemMatrix.Damping), NoStateChange);
        AssertAgrees(ansatz, large, Along(ansatz, block => block.Option is not null), NoStateChange);
        AssertAgrees(ansatz, large, new double[ansatz.Unknowns], new Random(1).Normal(2 * Rank));
    }

    private static void AssertGuardActs(Ansatz ansatz, double[] state)
    {
        var guarded = Run(ansatz.ToDynamics(), state);
        var unguarded = Run(ansatz.ToDynamics() with { Guard = null }, state);
        Assert.Null(guarded.FailedAt);
        Assert.True(unguarded.FailedAt is not null || Make.RelativeError(guarded.Positions, unguarded.Positions) > 0.1);
    }

    /// <summary>Ample linear damping keeps the guard from having to take energy away.</summary>
    /// <param name="size">Of the unknowns, in the deviations of their priors.</param>
    private static Ansatz Model(double size, params string[] terms)
    {
        var random = new Random(0);
        var ansatz = Data.Model(terms);
        double Drawn(Prior prior) => prior.Mean + size * prior.Deviation * random.NextDouble();
        ParameterBlock Filled(ParameterBlock block) =>
            block is MatrixBlock { Kind: SystemMatrix.Damping }
                ? block with { Values = [1, 0.1, 1, 0, 0.2, 1] }
                : block with { Values = [.. block.Priors.Select(Drawn)] };
        return ansatz with { Parameters = new([.. ansatz.Parameters.Blocks.Select(Filled)]) };
    }

    private static double[] Along(Ansatz ansatz, SystemMatrix matrix) =>
        Along(ansatz, block => (block as MatrixBlock)?.Kind == matrix);

    /// <summary>A random change of the unknowns of some blocks.</summary>
    private static double[] Along(Ansatz ansatz, Func<ParameterBlock, bool> changes)
    {
        var random = new Random(1);
        return
        [
            .. ansatz.Parameters.Blocks.SelectMany(block =>
                block.Priors.Select(prior => changes(block) ? prior.Deviation * random.NextDouble() : 0)
            ),
        ];
    }

    private static Case CaseOf(double[] state) => new(Kernels.State.OfStacked(state, Rank), Rows);

    private static Trajectory Run(Dynamics dynamics, double[] state) =>
        Newmark.Integrate(new(dynamics), [CaseOf(state)], Stepping)[0];

    private static void AssertAgrees(Ansatz ansatz, double[] state, double[] unknownsChange, double[] stateChange)
    {
        // With kinks, so small that hardly any step sees a stop close or a slider slip in one run and not in the other.
        var nudge = ansatz.Terms.Intersect(Prepared.Library.Elements).Any() ? 1e-7 : 1e-5;
        Trajectory Nudged(double by)
        {
            var values = ansatz.Parameters.Values.Zip(unknownsChange, (value, change) => value + by * change);
            var model = ansatz with { Parameters = ansatz.Parameters.WithValues([.. values]) };
            return Run(model.ToDynamics(), [.. state.Select((value, i) => value + by * stateChange.ElementAtOrDefault(i))]);
        }

        var dynamics = ansatz.ToDynamics();
        var run = Run(dynamics, state);
        var sensitivity = new NewmarkSensitivity(ansatz, new CompiledSystem(dynamics));
        var none = new ShotInputs(CaseOf(state), Stepping.Interval, 0);
        for (var row = 0; row < Rows; row++)
            sensitivity.Advance(run, none, row, new(Stepping.Interval, Stepping.Beta, 0));

        double[] change = [.. unknownsChange, 0, .. stateChange];
        var after = Nudged(nudge);
        var before = Nudged(-nudge);
        for (var order = 0; order <= 2; order++)
        {
            var expected = after.Signal(order)[^Rank..].Zip(before.Signal(order)[^Rank..], (a, b) => (a - b) / (2 * nudge));
            var rows = sensitivity.Of(order).ToArray().Chunk(sensitivity.Width);
            var found = rows.Select(row => row.Zip(change, (slope, step) => slope * step).Sum());
            Assert.InRange(Make.RelativeError([.. expected], [.. found]), 0, 1e-4);
        }
    }
}
