using LOpInf.Learning;

namespace LOpInf.Tests;

public class TrendBasisTests
{
    [Theory]
    [InlineData("20 60", 1, 1)]
    [InlineData("20 20 60", 1, 1)]
    [InlineData("20 20.1 60", 1, 1)]
    [InlineData("20 40 60", 2, 2)]
    [InlineData("1e4 1e5 1e6", 2, 2)]
    [InlineData("1 2 3 4 5 6", 3, 3)]
    [InlineData("0,0 1,0 0,1", 1, 2)]
    [InlineData("0,0 1,0 0,1 1,1", 2, 3)]
    public void It_has_the_polynomials_that_the_values_determine(string settings, int degree, int polynomials)
    {
        var basis = Of(settings);
        Assert.Equal(degree, basis.HighestDegree);
        Assert.Equal(polynomials, basis.AtSettings[0].Length);
    }

    [Fact]
    public void Control_models_give_back_a_polynomial_between_its_values()
    {
        static double Truth(double[] x) => 3 + 2 * x[0] - x[1] + 0.5 * x[0] * x[0] + x[0] * x[1];
        var basis = Of("0,1 2,1 5,1 0,3 5,3 2,2 4,2.5");
        var space = basis.Space!;
        var controls = basis
            .ControlWeights([.. Enumerable.Range(0, basis.Settings)], basis.HighestDegree)
            .Select(weights => weights.Zip(space.Recorded, (weight, setting) => weight * Truth(setting)).Sum());
        Assert.Equal(Truth([1.3, 2.2]), space.Weights([1.3, 2.2]).Zip(controls, (weight, value) => weight * value).Sum(), 1e-10);
    }

    [Fact]
    public void The_normal_equations_of_trends_are_those_of_their_own_differences()
    {
        Record[] records = [Heated.Motion(20, samples: 90), Heated.Motion(35, 0.8, 90), Heated.Motion(60, samples: 90)];
        var settings = Prepared.Settings;
        var data = new Measurements(RecordSplit.Of(records, null), null, "test", settings.Preparation);
        var frame = LinearModes.OfEqualMasses(Resampling.ToGrid(data, 1, settings.Grid), data.Pod.Basis(1), settings.Frame);
        var linear = Prepared.Library.LinearModel(frame);
        var ansatz = linear.Adding(PolynomialBlock.Of(frame, Variable.Position, 4, 1, 10));
        var at = ansatz.Parameters.WithValues([.. ansatz.Parameters.Priors.Select(prior => prior.Mean + 0.05 * prior.Deviation)]);
        var misfit = new EquationMisfit(ansatz with { Parameters = at }, settings.Estimation.EquationError);

        var linearisation = misfit.Linearise(new());
        Assert.Equal(3 * 4, at.Count);
        foreach (var (k, prior) in at.Priors.Index())
        {
            double Squares(double by) =>
                linearisation.At(new(at.WithValues([.. at.Values.Select((value, i) => i == k ? value + by : value)]), 0)).Squares;
            var step = 1e-6 * prior.Deviation;
            var slope = (Squares(step) - Squares(-step)) / (2 * step);
            Assert.Equal(slope * prior.Deviation, 2 * linearisation.Normal[k, at.Count] * prior.Deviation, 1e-5);
        }
    }

    private static TrendBasis Of(string settings)
    {
        static ParameterValue[] Setting(string values) =>
            [.. values.Split(',').Select((value, k) => new ParameterValue($"p{k}", double.Parse(value)))];
        var any = Make.RecordOf([0], _ => [0]);
        return TrendBasis.Of([.. settings.Split(' ').Select(values => any.At(Setting(values)))]);
    }
}
