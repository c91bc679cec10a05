namespace LOpInf.Tests;

public class LibraryTests : LibraryScratch
{
    private static readonly double[] Times = Make.Times(500, 0.05);

    [Fact]
    public void Arrays_are_fitted_saved_loaded_and_simulated()
    {
        static double Decay(double t) => Math.Exp(-0.1 * t) * Math.Cos(2 * t);
        new Recording(Times, [.. Times.Select(t => new[] { Decay(t) })], ["tip"]).Save(In("decay.mat"));
        var fitted = FittedModel.Fit(Recording.Read(In("decay.mat"), new() { Until = 15 }));
        Assert.True(fitted.IsGood, fitted.Reason);
        fitted.Model.Save(In("model.npz"));

        var model = ReducedModel.Load(Folder);
        Assert.Equal(double.Hypot(2, 0.1) / Math.Tau, model.Frequencies.Single(), 1e-4);
        Assert.InRange(
            Make.RelativeError([.. Times.Select(Decay)], model.Simulate([1], [-0.1], 0.05, 499).Channel("tip")),
            0,
            1e-3
        );
        Assert.Contains("no such file", Assert.Throws<ArgumentException>(() => ReducedModel.Load(In("none.npz"))).Message);
    }

    [Fact]
    public void A_forced_recording_gives_a_model_that_predicts_under_another_force()
    {
        var training = Shaker.Motion([0, 0, 0, 0]);
        Public(training).DrivenBy(Public(training.Inputs)).Save(In("forced.csv"));
        var recordings = Recording.Read(In("forced.csv"), new() { Inputs = ["F"] });
        var model = FittedModel.Fit(recordings, new() { Method = "lopinf" }).Model;
        Assert.Equal(["F"], model.Inputs);

        var fromRest = Shaker.Motion([0, 0, 0, 0], level: -0.5);
        var predicted = model.PredictForced(Public(fromRest.Inputs));
        Assert.InRange(Make.RelativeError([.. fromRest.Values.Row(1)], predicted.Channel("x2")), 0, 1e-3);

        var moving = Shaker.Motion([0.1, 0.1, 0, -0.2], level: 0.5);
        predicted = model.PredictForced(Public(moving.Inputs), start: Public(moving.Slice(0, 30)));
        Assert.InRange(Make.RelativeError([.. moving.Values.Row(1)], predicted.Channel("x2")), 0, 1e-3);
    }

    [Fact]
    public void Units_give_each_channel_its_quantity()
    {
        var recording = new Recording([0, 1], [[1, 2], [3, 4]], ["x", "a"], ["mm", "g"]);
        Assert.Equal(["displacement", "acceleration"], recording.Quantities);
        Assert.Equal(["velocity", "velocity"], recording.Measuring("velocity").Quantities);
        Assert.Contains("must be displacement", Assert.Throws<ArgumentException>(() => recording.Measuring("jerk")).Message);
    }
}
