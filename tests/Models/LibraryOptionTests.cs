using LOpInf.Grains;

namespace LOpInf.Tests;

public class LibraryOptionTests : LibraryScratch
{
    [Fact]
    public void Each_option_of_reading_and_fitting_is_reworded_as_a_public_member()
    {
        var options = DataOptionTable.All.Definitions.Select(option => option.Name)
            .Concat(FitOptionTable.All.Definitions.Select(option => option.Name));
        Assert.All(options, option =>
        {
            var names = Messages.Reworded(option).Split('.');
            var type = Array.Find([typeof(ReadOptions), typeof(FitSettings)], own => own.Name == names[0]);
            Assert.NotNull(type?.GetProperty(names[1]));
        });
        Assert.Equal("run--from.csv has '--rank'", Messages.Reworded("run--from.csv has '--rank'"));
    }

    [Fact]
    public void A_sideways_table_is_read_with_its_units()
    {
        var path = Save("wide.csv", "1,2,4\n3,5,8\n");
        var recording = Recording.Read(path, new() { Step = 0.1, Samples = "columns", Units = ["mm"], Records = ["1"] }).Single();
        Assert.Equal([3, 5, 8], recording.Channel("q2"));
        Assert.Equal(["mm", "mm"], recording.Units);
        AssertRefused("must be rows or columns", () => Recording.Read(path, new() { Samples = "across" }));
        AssertRefused("ReadOptions.Records has '2'", () => Recording.Read(path, new() { Step = 0.1, Records = ["2"] }));
    }

    [Fact]
    public void Settings_reach_the_fit_and_are_refused_by_their_own_names()
    {
        var settings = new FitSettings
        {
            Threads = 3,
            Hidden = [5, 4],
            BatchSize = 7,
            LearningRate = 0.02,
            ConstantRate = true,
            Degree = 3,
            LearnMass = true,
        };
        var neural = settings.ToInner().Neural;
        Assert.Equal([5, 4], neural.Hidden);
        Assert.Equal((3, 7, 0.02, 3), (settings.ToInner().Threads, neural.BatchSize, neural.LearningRate, neural.Degree));
        Assert.True(neural.ConstantRate && neural.LearnMass);

        Recording[] decay = [Signal(Make.Times(100, 0.1), Math.Cos)];
        AssertRefused("FitSettings.Degree is 9", () => FittedModel.Fit(decay, new() { Degree = 9 }));
        AssertRefused("Only the command has the built-in systems", () => FittedModel.Fit(decay, new() { Method = "intrusive" }));
    }

    [Fact]
    public void A_fit_tells_noise_from_its_own_error()
    {
        const double deviation = 1e-3;
        var truth = Shaker.Motion([1, 0.5, 0, 0], level: 0);
        var fitted = FittedModel.Fit([Public(truth.WithNoise(deviation, seed: 1))], new() { Method = "lopinf", Rank = 2 });
        var rms = truth.Values.FrobeniusNorm() / Math.Sqrt(2 * truth.Samples);
        Assert.Equal(1, fitted.Noise / (deviation / rms), 0.2);
        Assert.InRange(fitted.ErrorBeyondNoise, 0, Math.Max(fitted.TrainingError, fitted.ValidationError));
        Assert.Equal("", fitted.Remark);
    }
}
