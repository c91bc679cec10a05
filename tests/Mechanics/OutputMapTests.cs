namespace LOpInf.Tests;

/// <summary>Models whose channels are more than a basis times the position.</summary>
public class OutputMapTests
{
    private static readonly Model Whole = WholeEquation.Model();

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    public void A_forced_record_of_mixed_quantities_is_retraced_from_its_opening(double jitter)
    {
        var random = new Random(0);
        var truth = WholeEquation.Solve([
            .. Make.Times(2001, 0.01).Select(t => t == 0 ? 0 : t + jitter * 0.01 * random.NextDouble()),
        ]);
        var start = StateEstimate.ofRecord(Whole, truth);
        Assert.InRange(Make.RelativeError([0.6, -0.2, 0.3, 0.5], [.. start.Position, .. start.Velocity]), 0, 1e-3);

        var motion = Whole.Outputs.Motion(truth.Values);
        Assert.InRange(Make.RelativeError(motion, Whole.Outputs.Motion(Prediction.retrace(Whole, truth).Values)), 0, 1e-3);
        var score = Generalization.scores(Whole, [new TestCase([truth], null, 5)], Integration.quietly).Single();
        Assert.InRange(score.Error, 0, 1e-3);
    }

    [Fact]
    public void Without_its_inputs_the_same_record_is_missed()
    {
        var truth = WholeEquation.Solve(Make.Times(2001, 0.01)).DrivenBy(null);
        Assert.InRange(
            Generalization.scores(Whole, [new TestCase([truth], null, 5)], Integration.quietly).Single().Error,
            0.5,
            2
        );
    }

    [Fact]
    public void One_accelerometer_tells_the_state_of_two_modes()
    {
        var dynamics = new Dynamics(
            BandMatrix.Diagonal(2, 1),
            BandMatrix.Diagonal(2, 0),
            new BandMatrix(2, 0, (i, _) => 1 + 8 * i),
            []
        );
        Channel[] sensor = [new("a", "", null, Quantity.Acceleration)];
        var outputs = new OutputMap(
            sensor,
            CreateVector.Dense(1, 0.0),
            CreateVector.Dense(1, 1.0),
            CreateMatrix.Dense(1, 2, 1.0)
        );
        var model = Make.ModelOf(dynamics).WithOutputs(outputs);

        // q₁ = 0.5 cos t, and q₂ = 0.1 sin 3t.
        var state = StateEstimate.ofRecord(
            model,
            Make.RecordOf(Make.Times(200, 0.05), t => [-0.5 * Math.Cos(t) - 0.9 * Math.Sin(3 * t)])
        );
        Assert.InRange(Make.RelativeError([0.5, 0, 0, 0.3], [.. state.Position, .. state.Velocity]), 0, 2e-3);
        Assert.InRange(Make.RelativeError([1, 1], outputs.Project(CreateVector.Dense(1, 2.0))), 0, 1e-14);
    }

    [Fact]
    public void A_channel_that_is_more_than_its_shape_cannot_change_its_quantity()
    {
        var refusal = Assert.Throws<InputException>(() => Whole.Measuring(Quantity.Velocity));
        Assert.Contains("only the displacement of 'laser'", refusal.Message);
    }

    [Fact]
    public void Products_of_each_degree_follow_those_of_the_one_before()
    {
        // With primes for coordinates, a monomial's value tells its factors.
        double[] expected = [4, 6, 10, 9, 15, 25, 8, 12, 20, 18, 30, 50, 27, 45, 75, 125];
        var outputs = Curved(3, CreateMatrix.DenseIdentity<double>(OutputMap.ProductCount(3, degree: 3)));
        var motion = new MotionRows([0, 0, 0, 2, 3, 5], [], [], []);
        Assert.Equal(expected, outputs.Apply(motion, 1, 1, []).Column(0));
        Assert.Equal([75, 6], outputs.Select([14, 1]).Apply(motion, 1, 1, []).Column(0));

        var (condensed, condense) = outputs.Condensed();
        var samples = condense.Invoke(outputs.Apply(motion, 1, 1, []));
        Assert.InRange(Make.RelativeError(samples, condensed.Apply(motion, 1, 1, [])), 0, 1e-14);
    }

    [Theory]
    [InlineData(1, 7)]
    [InlineData(2, 4)]
    public void A_count_of_products_that_fills_no_degree_up_to_seven_is_refused(int rank, int count)
    {
        var refusal = Assert.Throws<ArgumentException>(() => Curved(rank, CreateMatrix.Dense(1, count, 1.0)));
        Assert.Contains("monomials", refusal.Message);
    }

    [Fact]
    public void Curved_motion_is_saved_and_written_out_with_its_degree()
    {
        var outputs = Curved(1, CreateMatrix.DenseOfRowArrays<double>([-0.5, 0, 0.04]));
        var file = new MemoryStream();
        Formats.ModelFile.Write(file, Make.ModelOf(Make.Oscillator(1)).WithOutputs(outputs));
        var read = Formats.ModelFile.Read(new MemoryStream(file.ToArray()), "model.npz");
        Assert.Equal("channel q1 = -0.5 q^2 + 0.04 q^4", Equations.ofModel(read)[^1]);
    }

    [Fact]
    public void A_slice_of_a_record_keeps_its_inputs_in_step()
    {
        var part = WholeEquation.Solve(Make.Times(50, 0.1)).Select([2]).Slice(10, 5);
        Assert.Equal(Quantity.Acceleration, part.Channels.Single().Quantity);
        Assert.Equal(part.Times.Select(t => 0.4 * Math.Sin(1.3 * t)), part.Inputs.Values.Row(0));
    }

    [Fact]
    public void A_joint_that_sticks_stiffens_the_linear_mode()
    {
        var model = Make.ModelOf(Make.Oscillator(1, 0, Element.Of<Dahl>(Variable.State, 1, [2], [2, 0.1])));
        Assert.Equal(3 / Math.Tau, Modes.ofModel(model).Single().Linear.Frequency, 1e-12);
    }

    /// <summary>Channels that are nothing but H(q).</summary>
    private static OutputMap Curved(int rank, Matrix<double> products)
    {
        var count = products.RowCount;
        var ones = CreateVector.Dense(count, 1.0);
        OutputTerm[] extras = [new(OutputSource.Products, products)];
        return new(Make.Channels(count), 0 * ones, ones, CreateMatrix.Dense<double>(count, rank), extras);
    }
}
