using LOpInf.Learning;

namespace LOpInf.Tests;

public class LevenbergMarquardtTests
{
    private static readonly Prior Wide = new(0, 1e6);
    private static readonly Matrix<double> Design = new Random(0).Normal(30, 3, 1);
    private static readonly Vector<double> Data = CreateVector.Dense(new Random(1).Normal(30, 2.0));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_step_solves_a_linear_problem(bool declaredLinear)
    {
        var start = FunctionMisfit.Linear(PlainBlock.SetOf([5, -3, 1], Wide, Wide, Wide), Design, Data);
        var solver = Solver(start with { IsLinear = declaredLinear });
        var gain = solver.Step();
        var best = Design.QR().Solve(Data);
        Assert.InRange(Make.RelativeError([.. best], solver.Current.Parameters.Values), 0, 1e-9);
        Assert.Equal(1 - Math.Pow((Design * best - Data).L2Norm(), 2) / start.Squares, gain, 1e-9);
    }

    [Fact]
    public void The_cost_after_a_step_is_foreseen_only_where_the_residuals_are_linear()
    {
        var linear = Solver(FunctionMisfit.Linear(PlainBlock.SetOf([5, -3, 1], Wide, Wide, Wide), Design, Data));
        linear.Step();
        Assert.InRange(linear.Unforeseen, 0, 1e-9);

        // From x = 2, Gauss-Newton goes to 1.25 and foresees the squares 1. They are 1 + (1.25² - 1)².
        var curved = Solver(
            new FunctionMisfit(
                PlainBlock.SetOf([2], Wide),
                p => CreateVector.Dense([p[0] * p[0] - 1, 1]),
                p => CreateMatrix.DenseOfColumnArrays<double>([2 * p[0], 0])
            )
        );
        curved.Step();
        Assert.Equal(1 - 1 / (1 + 0.5625 * 0.5625), curved.Unforeseen, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void With_priors_the_step_is_ridge_regression_whose_penalty_the_correlation_multiplies(double correlation)
    {
        var prior = new Prior(0, 0.5);
        var solver = Solver(FunctionMisfit.Linear(PlainBlock.SetOf([0, 0, 0], prior, prior, prior), Design, Data), correlation);
        solver.Step();
        var penalty = correlation * (Data * Data / 30) / (0.5 * 0.5);
        var normal = Design.TransposeThisAndMultiply(Design) + penalty * CreateMatrix.DenseIdentity<double>(3);
        Assert.InRange(Make.RelativeError([.. normal.Solve(Data * Design)], solver.Current.Parameters.Values), 0, 1e-9);
    }

    [Theory]
    [InlineData(double.PositiveInfinity, 1, 1)]
    [InlineData(0.5, 0.5, 0.25)]
    public void It_follows_the_valley_of_Rosenbrock_to_the_minimum_or_to_a_bound(double maxX, double x, double y)
    {
        var solver = Solver(
            new FunctionMisfit(
                PlainBlock.SetOf([-1.2, 1], new Prior(0, 1e3, Max: maxX), new Prior(0, 1e3)),
                p => CreateVector.Dense([10 * (p[1] - p[0] * p[0]), 1 - p[0]]),
                p => CreateMatrix.DenseOfRowArrays<double>([-20 * p[0], 10], [-1, 0])
            )
        );
        for (var step = 0; step < 100; step++)
            solver.Step();
        Assert.InRange(Make.RelativeError([x, y], solver.Current.Parameters.Values), 0, 1e-6);
    }

    [Fact]
    public void Rejected_steps_raise_the_damping_until_one_is_short_enough_and_a_good_step_lowers_it()
    {
        // Newton's method on arctan x overshoots from beyond 1.39.
        var start = Arctangent(slopeFactor: 1);
        var solver = Solver(start);
        Assert.True(solver.Step() > 0);

        double[] steps = [.. start.Tried.Select(point => 3 - point[0])];
        Assert.Equal(10 * Math.Atan(3), steps[0], 1e-6);
        Assert.True(steps.Length > 2);
        Assert.All(steps.Zip(steps.Skip(1)), pair => Assert.True(pair.Second < pair.First));
        Assert.All(steps[..^1], step => Assert.True(step >= 6));
        Assert.InRange(solver.Current.Point[0], -3, 3);

        Assert.True(solver.Damping > 0);

        // Near zero the function is almost linear, so a step there gains what was predicted.
        for (var step = 0; step < 20 && Math.Abs(solver.Current.Point[0]) > 0.3; step++)
            solver.Step();
        var raised = solver.Damping;
        solver.Step();
        Assert.Equal(raised / 10, solver.Damping);
        for (var step = 0; step < 20; step++)
            solver.Step();
        Assert.Equal(0, solver.Current.Point[0], 1e-9);
    }

    [Fact]
    public void Where_every_step_is_uphill_it_stays()
    {
        var start = Arctangent(slopeFactor: -1);
        var solver = Solver(start);
        Assert.Equal(0, solver.Step());
        Assert.Same(start, solver.Current);
        Assert.InRange(start.Tried.Count, 2, new LevenbergMarquardtSettings().MaxTrials);
    }

    [Fact]
    public void An_overflowed_Jacobian_gives_no_step()
    {
        var start = Arctangent(slopeFactor: double.PositiveInfinity);
        Assert.Equal(0, Solver(start).Step());
        Assert.Empty(start.Tried);
    }

    private static FunctionMisfit Arctangent(double slopeFactor) =>
        new(PlainBlock.SetOf([3], Wide), x => x.Map(Math.Atan), x => CreateMatrix.Dense(1, 1, slopeFactor / (1 + x[0] * x[0])));

    private static LevenbergMarquardt<FunctionMisfit> Solver(FunctionMisfit start, double correlation = 1) =>
        new(start, correlation, new LevenbergMarquardtSettings(), new WorkCounter());
}
