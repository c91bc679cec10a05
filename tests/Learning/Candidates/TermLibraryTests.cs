using LOpInf.Learning;

namespace LOpInf.Tests;

public class TermLibraryTests
{
    private static readonly Prepared Data = new(
        Make.RecordOf(Make.Times(400, 0.05), t => [Math.Sin(2 * t), Math.Cos(3 * t), Math.Sin(5 * t)]),
        3
    );

    [Fact]
    public void A_new_term_exerts_no_force_and_can_be_taken_out_again()
    {
        double[] q = [0.3, -0.2, 0.5];
        double[] v = [1, 0.4, -0.7];
        var linear = Forces.Of(Data.Model().ToDynamics(), q, v);
        Assert.All(Prepared.Terms.Where(term => term.Kind != Nonlinearity.Stop), term =>
        {
            var ansatz = Data.Model("drag", term.Name, "cubic stiffness");
            Assert.InRange(Make.RelativeError(linear, Forces.Of(ansatz.ToDynamics(), q, v)), 0, 1e-14);
            Assert.Equal(["drag", "cubic stiffness"], ansatz.Without(ansatz.TermBlocks[1]).Terms.Select(left => left.Name));
        });
    }

    [Fact]
    public void A_conservative_library_offers_nothing_that_dissipates()
    {
        var library = new TermLibrary(new TermSettings(), conservative: true, TermChoice.Any, isCurved: false);
        var suited = library.Groups.SelectMany(group => group).Where(term => library.Suits(term, Data.Frame));
        string[] offered = [.. suited.Select(term => term.Name)];
        Assert.Contains("cubic stiffness", offered);
        var linear = library.LinearModel(Data.Frame);
        var residuals = new EquationMisfit(linear, new()).ForceResiduals();
        var ansatz = suited.Aggregate(linear, (model, term) => model.Adding(term.Create(Data.Frame, residuals, new Random(0))));
        var values = ansatz.Parameters.Priors.Select(prior => prior.Mean + prior.Deviation / 10);
        var filled = ansatz.Parameters.WithValues([.. values]);
        var dynamics = (ansatz with { Parameters = filled.Projected() }).ToDynamics();
        double[] q = [0.3, -0.2, 0.5];
        Assert.Equal(Forces.Of(dynamics, q, [0, 0, 0]), Forces.Of(dynamics, q, [1, 0.4, -0.7]));
        Assert.Equal(0, dynamics.MemorySize);
        Assert.DoesNotContain(library.LinearModel(Data.Frame).Parameters.Blocks,
            block => block is MatrixBlock { Kind: SystemMatrix.Damping });
    }

    [Fact]
    public void A_ridge_is_seeded_along_the_spring_that_the_model_lacks()
    {
        var spring = CreateVector.Dense([0.6, -0.8, 0]);
        var motion = Data.Frame.Interior;
        var missing = spring.OuterProduct((spring * motion.Positions).PointwisePower(3));
        Profile[] cubic = [new Profile(Law.Of<Ridge>(), new ShapeUnknown(1, Prior.NonNegative(1)))];
        var block = RidgeSeeds.Place(cubic, Data.Frame.Position, new(motion, missing), new Random(0), new SeedSettings());
        var found = CreateVector.Dense(block.Values[..3]).PointwiseMultiply(CreateVector.Dense(Data.Frame.Position.Factors));
        Assert.Equal(1, Math.Abs(found.Normalize(2) * spring), 1e-9);
    }
}
