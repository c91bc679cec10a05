using LOpInf.Formats;

namespace LOpInf.Tests;

/// <summary>`predict` and `response` on models that have inputs of their own.</summary>
public class ForcedCommandTests : Scratch
{
    // Relative. Newmark's method takes the damping to second order only, and a step here turns through 0.2 radians.
    private const double IntegrationError = 3e-4;

    private static readonly double[] Times = Make.Times(400, Shaker.Step);

    private readonly string model;
    private readonly string force;

    public ForcedCommandTests()
    {
        model = Shaker.ModelOf(Shaker.Displacements).Save(In("model.npz"));
        force = Save("force.csv", Shaker.History(Times, Shaker.Force));
    }

    [Fact]
    public void A_force_alone_starts_from_rest_and_other_columns_are_ignored()
    {
        var truth = Shaker.Motion([0, 0, 0, 0]);
        var rows = Times.Select(time => $"{time},{7 * time},{Shaker.Force(time)}\n");
        var wide = Save("wide.csv", $"time,x1 [m],F [N]\n{string.Concat(rows)}");
        Assert.InRange(Make.RelativeError(truth.Values, Predict(model, "--force", wide).Values), 0, IntegrationError);
    }

    [Fact]
    public void The_start_needs_only_outputs_and_its_state_is_found_under_the_force()
    {
        var truth = Shaker.Motion([0.1, -0.05, 0.2, 0.1]);
        var opening = Save("opening.csv", truth.Slice(0, 30).DrivenBy(null));
        var predicted = Predict(model, "--start", opening, "--force", force);
        Assert.InRange(Make.RelativeError(truth.Values, predicted.Values), 0, IntegrationError);
    }

    [Fact]
    public void Without_a_force_file_the_inputs_are_those_of_the_start()
    {
        var truth = Shaker.Motion([0.1, -0.05, 0.2, 0.1]);
        var whole = Save("whole.csv", RecordInputs.AsColumns(truth));
        Assert.InRange(Make.RelativeError(truth.Values, Predict(model, "--start", whole).Values), 0, IntegrationError);
    }

    [Fact]
    public void One_accelerometer_tells_the_state_of_two_modes_and_keeps_its_quantity_without_a_unit()
    {
        const double omega = 3.1;
        var gain = Shaker.AccelerometerGain(omega);
        double Steady(double time) => gain.Magnitude * Math.Cos(omega * time + gain.Phase);

        var opening = Save("opening.csv", $"time,a\n{string.Concat(Times[..60].Select(time => $"{time},{Steady(time)}\n"))}");
        var cosine = Save("cosine.csv", Shaker.History(Times, time => Math.Cos(omega * time)));
        var hidden = Shaker.ModelOf(Shaker.Accelerometer).Save(In("hidden.npz"));
        var predicted = Predict(hidden, "--start", opening, "--force", cosine);
        Assert.InRange(Make.RelativeError([.. Times.Select(Steady)], Operators.flat(predicted.Values)), 0, 2e-3);
    }

    [Theory]
    [InlineData("time,F [N]\n0,1\n5,1\n10,0\n", "it ends at t = 10, but the prediction runs until t = 19.95")]
    [InlineData("time,F [kN]\n0,1\n10,1\n20,0\n", "'F' is in kN, but the model has it in N")]
    [InlineData("time,x1,G\n0,1,1\n10,1,2\n20,0,3\n", "it lacks the input 'F'")]
    public void A_force_that_does_not_fit_is_refused_and_the_earlier_output_stays(string table, string message)
    {
        var earlier = Save("out.csv", "earlier");
        var outcome = Lopinf("predict", model, "--force", Save("bad.csv", table), "--duration", 19.95, "--out", earlier);
        Assert.Equal(2, outcome.Status);
        Assert.Contains(message, outcome.Errors);
        Assert.Equal("earlier", File.ReadAllText(earlier));
    }

    [Fact]
    public void A_force_under_another_name_is_held_to_the_models_unit_too()
    {
        var heavy = Save("heavy.csv", "time,load [kN]\n0,1\n10,1\n20,0\n");
        var outcome = Lopinf("predict", model, "--force", heavy, "--inputs", "load", "--duration", 20, "--out", In("out.csv"));
        Assert.Equal(2, outcome.Status);
        Assert.Contains("is in kN, but the model has it in N", outcome.Errors);
    }

    [Fact]
    public void Another_quantity_is_written_in_its_own_unit_and_can_be_started_from()
    {
        Succeed("predict", model, "--force", force, "--quantity", "velocity", "--duration", 19.95, "--out", In("v.csv"));
        var velocities = ReadRecord(In("v.csv"));
        Assert.Equal(["x1 [m/s]", "x2 [m/s]"], velocities.Channels.Select(channel => channel.Label));
        var again = Predict(model, "--start", In("v.csv"), "--force", force, "--quantity", "velocity");
        Assert.InRange(Make.RelativeError(velocities.Values, again.Values), 0, IntegrationError);
    }

    [Fact]
    public void A_mass_changes_nothing_and_is_said_to_be_ignored()
    {
        var outcome = Lopinf("predict", model, "--force", force, "--mass", 5, "--duration", 19.95, "--out", In("heavy.npy"));
        Assert.Contains("--mass is ignored", outcome.Errors);
        Assert.Equal(Predict(model, "--force", force).Values, ReadRecord(In("heavy.npy")).Values);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-0.04)]
    public void The_response_is_the_transfer_function_with_all_outputs_and_the_delay(double delay)
    {
        const double level = 0.1;
        var hidden = Shaker.ModelOf(Shaker.Accelerometer, delay).Save(In("hidden.npz"));
        var said = Succeed("response", hidden, "--force", level, "--range", "0.35,0.7", "--out", In("response"));
        Assert.Contains("Force [N]", said);

        var rows = Sweeping.Table(In("response/response.csv"));
        var frequencies = rows.Select(row => double.Parse(row["frequency_hz"])).ToArray();
        Assert.True(frequencies.Min() < 0.3501 && frequencies.Max() >= 0.7);
        Assert.All(rows.Zip(frequencies), point =>
        {
            var omega = Math.Tau * point.Second;
            var gain = Shaker.AccelerometerGain(omega);
            Assert.Equal(1, double.Parse(point.First["amplitude"]) / (level * gain.Magnitude), 5e-4);
            var lead = double.DegreesToRadians(double.Parse(point.First["phase_degrees"])) - gain.Phase;
            Assert.Equal(-omega * delay, Math.IEEERemainder(lead, Math.Tau), 1e-6);
            Assert.Equal("1", point.First["stable"]);
        });
    }

    [Fact]
    public void The_response_names_the_inputs_where_the_force_is_put_elsewhere()
    {
        var outcome = Lopinf("response", model, "--at", "x1", "--out", In("response"));
        Assert.Equal(2, outcome.Status);
        Assert.Contains("no input 'x1'. Name one of its own: F.", outcome.Errors);
    }

    private Record Predict(string path, params object[] options)
    {
        Succeed(["predict", path, .. options, "--duration", 19.95, "--out", In("predicted.npy")]);
        return ReadRecord(In("predicted.npy"));
    }
}
