namespace LOpInf.Tests;

public class LibraryTests : Scratch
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
}
