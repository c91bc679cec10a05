using LOpInf.Formats;

namespace LOpInf.Tests;

public class LibraryValidationTests : LibraryScratch
{
    private static readonly double[] Times = Make.Times(600, 0.05);

    [Fact]
    public void A_hum_that_the_model_cannot_know_is_the_error_of_its_record_and_channel()
    {
        var truth = Shaker.Motion([0.1, 0, 0, 0.2]);
        var hum = Make.RecordOf(truth.Times, t => [0, t > 5 ? 0.01 * Math.Sin(17 * t) : 0]).Values;
        var hummed = truth.WithValues(truth.Values + hum);
        var model = Loaded(Shaker.ModelOf(Shaker.Displacements));

        // The first has its force among the channels.
        var validation = model.Validate(Public(RecordInputs.AsColumns(truth)), Public(hummed).DrivenBy(Public(hummed.Inputs)));
        var motion = hummed.Values.FrobeniusNorm();
        Assert.Equal(["Recording 1", "Recording 2"], validation.Records.Select(record => record.Source));
        Assert.InRange(validation.Records[0].Error, 0, 2e-3);
        Assert.InRange(Make.RelativeError([.. truth.Values.Row(1)], validation.Records[1].Predicted.Channel("x2")), 0, 2e-3);
        Assert.Equal(hum.FrobeniusNorm() / motion, validation.Records[1].Error, 1e-3);
        Assert.Equal(hum.FrobeniusNorm() / double.Hypot(motion, truth.Values.FrobeniusNorm()), validation.Error, 1e-3);
        Assert.Equal(hum.FrobeniusNorm() / Math.Sqrt(truth.Samples), validation.Records[1].Channels[1].RmsError, 1e-4);
    }

    [Fact]
    public void Raw_records_at_several_parameters_are_scored_as_by_the_command()
    {
        // The second has a quiet time before its release, and lies beyond the model's range.
        var decay = Heated.Motion(70, start: 0.9).Values;
        var still = CreateMatrix.DenseOfColumnArrays(Enumerable.Repeat(Heated.Rest(70), 150));
        var raw = Make.RecordOf(Make.Times(650, 0.1), still.Append(decay).ToColumnArrays()).WithNoise(1e-3, seed: 1);
        string[] files = [Save("mild.csv", Heated.Motion(30, start: 0.5).WithNoise(1e-3, seed: 2)), Save("raw.csv", raw)];
        var validation = Loaded(Heated.Model())
            .Validate(Recording.Read(files[0])[0].At("temperature", 30), Recording.Read(files[1])[0].At("temperature", 70));

        var json = JsonOf(["validate", ModelPath, .. files, "--parameter", "temperature=30,70"]);
        AssertFigures(
            json,
            ("error", validation.Error),
            ("error_beyond_noise", validation.ErrorBeyondNoise),
            ("peak_error", validation.PeakError)
        );
        Assert.Equal(json["records"].AsArray().Count, validation.Records.Count);
        foreach (var (expected, record) in json["records"].AsArray().Zip(validation.Records))
        {
            AssertFigures(expected, ("error", record.Error), ("peak_error", record.PeakError), ("noise", record.Noise));
            AssertFigures(expected, ("error_beyond_noise", record.ErrorBeyondNoise), ("from", record.Recorded.Times[0]));
            AssertFigures(expected["parameters"], ("temperature", record.Recorded.Parameters["temperature"]));
            foreach (var (own, channel) in expected["channels"].AsArray().Zip(record.Channels))
                AssertFigures(own, ("error", channel.Error), ("rms_error", channel.RmsError), ("rms_motion", channel.RmsMotion));
        }
        Assert.InRange(validation.Records[1].Recorded.Times[0], 14.9, 20);
        Assert.Equal(Texts(json["notes"]).Select(note => note.Replace("--from", "ReadOptions.From")), validation.Notes);
        Assert.Contains(validation.Warnings, warning => warning.Contains("At temperature = 70 the model is an extrapolation"));
    }

    [Fact]
    public void Divergence_on_one_record_leaves_the_others_scored()
    {
        var softening = Loaded(Make.ModelOf(Make.Oscillator(1, 0, Make.Cubic(-1))));
        var validation = softening.Validate(Signal(Times, t => 30 * Math.Cos(t)), Signal(Times, t => 1e-3 * Math.Cos(t)));
        Assert.True(validation.HasDiverged);
        Assert.Equal([double.NaN, double.NaN], [validation.Error, validation.Records[0].Error]);
        Assert.Null(validation.Records[0].Predicted);
        Assert.Contains("another FitSettings.Rank", validation.Records[0].Reason);
        Assert.Equal("", validation.Records[1].Reason);
        Assert.InRange(validation.Records[1].Error, 0, 1e-3);
    }

    [Fact]
    public void A_stated_quantity_overrules_the_models()
    {
        var model = Loaded(Make.ModelOf(Make.Oscillator(4, 0, []), period: Math.PI));
        var velocity = Signal(Times, t => 3 * Math.Cos(2 * t)).Measuring("velocity");
        var validation = model.Validate(velocity);
        Assert.Equal(["velocity"], validation.Records[0].Predicted.Quantities);
        Assert.InRange(validation.Error, 0, 1e-3);
        Assert.Contains(validation.Warnings, warning => warning.Contains("1.5"));
        Assert.Equal(["velocity"], model.Predict(velocity, 1).Quantities);
        AssertRefused("Recording 2: it measures another quantity", () => model.Validate(velocity, Signal(Times, Math.Cos)));
    }

    [Fact]
    public void Recordings_that_cannot_test_the_model_are_refused()
    {
        var model = Loaded(Heated.Model());
        var still = Public(Make.RecordOf(Times, _ => [1, 2]));
        AssertRefused("at least one recording", () => model.Validate());
        AssertRefused("needs a value of its parameter 'temperature'", () => model.Validate(still));
        AssertRefused("nothing moves", () => model.Validate(still.At("temperature", 30)));
        AssertRefused("it lacks 'q2'", () => model.Validate(Signal(Times, Math.Cos)));
    }
}
