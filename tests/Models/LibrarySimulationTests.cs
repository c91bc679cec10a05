using LOpInf.Formats;

namespace LOpInf.Tests;

public class LibrarySimulationTests : LibraryScratch
{
    private const double Mass = 4;
    private const double Step = 0.02;
    private const int Steps = 500;

    private static readonly double[] Times = Make.Times(Steps + 1, Step);

    // From rest, 4 (q'' + q) = 1.2 sin 2t gives q = 0.2 sin t - 0.1 sin 2t.
    private static readonly Recording Sine = Signal(Times, t => 1.2e-3 * Math.Sin(2 * t), unit: "kN");

    [Fact]
    public void Forces_move_a_model_of_free_motion_by_Newtons_law()
    {
        static double FromRest(double t) => 0.2 * Math.Sin(t) - 0.1 * Math.Sin(2 * t);
        static double Released(double t) => FromRest(t) + 0.3 * Math.Cos(t);

        var model = Loaded(Make.ModelOf(Make.Oscillator(1)));
        var byMass = ForceScaling.FromMass(Mass);
        var byPoint = ForceScaling.FromPoint(2 / Math.Tau, amplitude: 0.1, force: 1.2);
        AssertFollows(FromRest, model.PredictUnderLoads(Sine, byMass, duration: 10));
        AssertFollows(FromRest, model.SimulateForced(null, null, Step, Steps, Sine, byPoint));
        AssertFollows(Released, model.SimulateForced([0.3], [0], Step, Steps, Sine, byMass));

        // A start is taken as free motion.
        var start = Signal(Times, t => 0.3 * Math.Cos(t));
        AssertFollows(Released, model.PredictUnderLoads(Sine, byMass, duration: 10, start));
    }

    [Fact]
    public void A_short_blow_gives_the_prediction_of_the_command()
    {
        var blow = Save("blow.csv", "time,q1 [N]\n0,0\n0.5,2\n1,0\n");
        var scale = ForceScaling.FromPoint(0.25, 0.1, 1, new() { At = "q2", Observe = "q1" });
        var predicted = Loaded(Heated.Model()).PredictUnderLoads(Recording.Read(blow)[0].At("temperature", 30), scale, 6);

        var options = "--parameter temperature=30 --calibrate 0.25,0.1,1 --at q2 --observe q1 --duration 6".Split(' ');
        Succeed(["predict", ModelPath, "--force", blow, "--out", In("hit.csv"), "--uncertainty", In("band.csv"), .. options]);
        Assert.Equal(ReadRecord(In("hit.csv")).Values.Row(1), predicted.Channel("q2"));
        Assert.Equal(ReadRecord(In("band.csv")).Values.Row(1), predicted.Uncertainty().Channel("q2"));
    }

    [Fact]
    public void Inputs_drive_a_model_from_a_state_or_from_a_whole_test()
    {
        var model = Loaded(Shaker.ModelOf(Shaker.Displacements));
        var truth = Shaker.Motion([0.1, 0.2, 0, -0.2]);
        var test = Public(truth).DrivenBy(Public(truth.Inputs));
        Recording[] predictions =
        [
            model.SimulateForced([0.1, 0.2], [0, -0.2], Shaker.Step, truth.Samples - 1, Public(truth.Inputs)),
            model.PredictForced(test, start: test),
            model.Predict(Public(RecordInputs.AsColumns(truth)), truth.Duration),
        ];
        Assert.All(predictions, one => Assert.InRange(Make.RelativeError(test.Channel("x2"), one.Channel("x2")), 0, 2e-3));
    }

    [Fact]
    public void Forces_that_do_not_fit_the_model_are_refused()
    {
        var free = Loaded(Make.ModelOf(Make.Oscillator(1)));
        var forced = Loaded(Shaker.ModelOf(Shaker.Displacements));
        var input = Signal(Times, Math.Sin, "F");
        var scale = ForceScaling.FromMass(Mass);
        AssertRefused("with ForceScaling.FromMass", () => free.SimulateForced(null, null, Step, Steps, Sine));
        AssertRefused("no channel 'F'", () => free.PredictUnderLoads(input, scale, 1));
        AssertRefused("zero or more", () => free.PredictUnderLoads(Sine, scale, double.NaN));
        AssertRefused("Give them to PredictForced", () => forced.PredictUnderLoads(input, scale, 1));
        AssertRefused("Leave out the ForceScaling", () => forced.SimulateForced(null, null, Step, Steps, input, scale));
        AssertRefused("it ends at t = 10", () => forced.SimulateForced(null, null, Step, 2 * Steps, input));
        AssertRefused("Give 2 finite", () => forced.SimulateForced([0], null, Step, Steps, input));
    }

    private static void AssertFollows(Func<double, double> truth, Recording predicted)
    {
        Assert.Equal(Times.Length, predicted.Times.Count);
        Assert.InRange(Make.RelativeError([.. Times.Select(truth)], predicted.Channel("q1")), 0, 2e-3);
    }
}
