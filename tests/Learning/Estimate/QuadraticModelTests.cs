using LOpInf.Learning;

namespace LOpInf.Tests;

public class QuadraticModelTests
{
    private const double Variance = 0.3;

    // Enough for the cutting planes to converge. The defaults stop short of that.
    private static readonly ConstraintSettings Converged = new() { MaxRounds = 40, Sweeps = 3000 };

    [Theory]
    [InlineData(0)]
    [InlineData(50)]
    public void A_free_step_solves_the_damped_normal_equations_and_gains_what_it_predicts(double damping)
    {
        Prior[] priors = [new(1, 0.1), new(-2, 3), new(0, 20)];
        var problem = Problem(PlainBlock.SetOf([0.5, 0.2, -1], priors), seed: 0);
        var step = Minimise(problem, damping, new());

        var precisions = CreateMatrix.DenseOfDiagonalArray([.. priors.Select(prior => Math.Pow(prior.Deviation, -2))]);
        var expected = problem.Point - (Hessian(problem) + 2 * damping * precisions).Solve(Gradient(problem, problem.Point));
        Assert.InRange(Make.RelativeError([.. expected], step.Parameters.Values), 0, 1e-9);
        Assert.Equal(Cost(problem, problem.Point) - Cost(problem, expected), step.PredictedGain, 1e-8);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_step_within_bounds_meets_the_Karush_Kuhn_Tucker_conditions(int seed)
    {
        const double bound = 0.5;
        ParameterBlock Block(double deviation) =>
            new PlainBlock([.. Enumerable.Repeat(new Prior(0, deviation, -bound, bound), 3)]);
        var problem = Problem(new ParameterSet([Block(1), Block(30)]), seed);
        var found = CreateVector.Dense(Minimise(problem, 0, new()).Parameters.Values);

        var gradient = Gradient(problem, found);
        var tolerance = 1e-6 * Gradient(problem, problem.Point).L2Norm();
        bool IsAtBound(double value) => Math.Abs(value) > bound - 1e-7;
        Assert.Contains(found, IsAtBound);
        foreach (var (value, slope) in found.Zip(gradient))
        {
            Assert.InRange(value, -bound, bound);
            Assert.True(IsAtBound(value) ? slope * Math.Sign(value) < tolerance : Math.Abs(slope) < tolerance);
        }
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(3, 0.2)]
    public void A_step_of_a_semidefinite_matrix_meets_the_Karush_Kuhn_Tucker_conditions(int seed, double minEigenvalue)
    {
        var problem = MatrixProblem(seed, minEigenvalue);
        var found = CreateVector.Dense(Minimise(problem, 0, Converged).Parameters.Values);

        // The slack and the gradient are both semidefinite, and orthogonal to each other.
        var slack = Symmetric(found, 1) - minEigenvalue * CreateMatrix.DenseOfDiagonalArray([1.0, 4, 0.25]);
        var gradient = Symmetric(Gradient(problem, found), 0.5);
        Assert.True(gradient.FrobeniusNorm() > 1);
        Assert.InRange(LeastEigenvalue(slack), -1e-12, 1e-6);
        Assert.InRange(LeastEigenvalue(gradient) / gradient.FrobeniusNorm(), -2e-3, 2e-3);
        Assert.InRange((slack * gradient).FrobeniusNorm() / slack.FrobeniusNorm() / gradient.FrobeniusNorm(), 0, 2e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_default_rounds_give_a_semidefinite_matrix_far_nearer_the_minimum_than_projection_does(int seed)
    {
        var problem = MatrixProblem(seed, 0);
        Vector<double> With(ConstraintSettings settings) => CreateVector.Dense(Minimise(problem, 0, settings).Parameters.Values);
        var least = Cost(problem, With(Converged));
        var projected = Cost(problem, With(new() { MaxRounds = 0 }));
        Assert.InRange(LeastEigenvalue(Symmetric(With(new()), 1)), -1e-12, 1e-2);
        Assert.InRange(Cost(problem, With(new())) - least, -1e-4, 0.1 * (projected - least));
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(20)]
    public void Evidence_updates_find_the_prior_with_the_largest_marginal_likelihood(double trueSize)
    {
        var random = new Random(0);
        var design = random.Normal(60, 8, 3);
        var data = design * CreateVector.Dense(random.Normal(8, trueSize))
            + CreateVector.Dense(random.Normal(60, Math.Sqrt(Variance)));
        var parameters = PlainBlock.SetOf(new double[8], [.. Enumerable.Repeat(Prior.Adaptive(1), 8)]);
        var model = new QuadraticModel(FunctionMisfit.Linear(parameters, design, data).Normal, parameters, Variance);
        for (var round = 0; round < 30; round++)
            model = EvidenceUpdate.Apply(model, 0, null, new EvidenceSettings(), new WorkCounter());

        double MinusLogEvidence(double deviation)
        {
            var covariance = deviation * deviation * design.TransposeAndMultiply(design)
                + Variance * CreateMatrix.DenseIdentity<double>(60);
            var factor = covariance.Cholesky();
            return factor.DeterminantLn + data * factor.Solve(data);
        }

        var best = Enumerable.Range(-100, 201).Select(k => trueSize * Math.Exp(0.01 * k)).MinBy(MinusLogEvidence);
        Assert.Equal(1, model.Parameters.Priors[0].Deviation / best, 0.01);
    }

    /// <summary>The columns are correlated, so that clipping one unknown moves the best values of the others.</summary>
    private static FunctionMisfit Problem(ParameterSet parameters, int seed, double[] truth = null)
    {
        var random = new Random(seed);
        var design = random.Normal(20, parameters.Count, 1) * random.PositiveDefinite(parameters.Count);
        return FunctionMisfit.Linear(parameters, design, design * CreateVector.Dense(truth ?? random.Normal(parameters.Count)));
    }

    /// <summary>The data asks for a matrix with a negative eigenvalue.</summary>
    private static FunctionMisfit MatrixProblem(int seed, double minEigenvalue)
    {
        var block = new MatrixBlock(SystemMatrix.Damping, [1, 2, 0.5], minEigenvalue,
            [.. Enumerable.Repeat(new Prior(0, 10), 6)]);
        return Problem(new ParameterSet([block with { Values = [1, 0, 1, 0, 0, 1] }]), seed, [1, 3, 2, 0.5, -0.5, 1]);
    }

    private static ProposedStep Minimise(FunctionMisfit problem, double damping, ConstraintSettings settings) =>
        new QuadraticModel(problem.Normal, problem.Parameters, Variance).Minimise(damping, settings, new WorkCounter());

    private static double Cost(FunctionMisfit problem, Vector<double> x) =>
        problem.Residuals(x) * problem.Residuals(x) / Variance
        + problem.Parameters.Priors.Zip(x, (prior, value) => Math.Pow((value - prior.Mean) / prior.Deviation, 2)).Sum();

    // Central differences of a quadratic are exact at any step.
    private static Vector<double> Gradient(FunctionMisfit problem, Vector<double> x) =>
        CreateVector.DenseOfEnumerable(Axes(x.Count).Select(axis => (Cost(problem, x + axis) - Cost(problem, x - axis)) / 2));

    private static Matrix<double> Hessian(FunctionMisfit problem) =>
        CreateMatrix.DenseOfColumnVectors(
            Axes(problem.Point.Count).Select(axis => Gradient(problem, axis) - Gradient(problem, 0 * axis)));

    private static IEnumerable<Vector<double>> Axes(int size) => CreateMatrix.DenseIdentity<double>(size).EnumerateColumns();

    private static Matrix<double> Symmetric(Vector<double> lower, double offDiagonalFactor) =>
        CreateMatrix.Dense(3, 3, (i, j) =>
            (i == j ? 1 : offDiagonalFactor) * lower[Math.Max(i, j) * (Math.Max(i, j) + 1) / 2 + Math.Min(i, j)]);

    private static double LeastEigenvalue(Matrix<double> matrix) => matrix.Evd(Symmetricity.Symmetric).D.Diagonal().Minimum();
}
