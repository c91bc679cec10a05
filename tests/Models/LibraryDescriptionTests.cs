namespace LOpInf.Tests;

public class LibraryDescriptionTests : LibraryScratch
{
    [Fact]
    public void A_model_is_described_as_by_the_command()
    {
        var model = Loaded(WholeEquation.Model());
        Assert.Equal(["mm", "mm/s", "g"], model.Units);
        Assert.Equal(["N", "m/s^2"], model.InputUnits);
        Assert.Equal(("auto", 4), (model.Method, model.Opening));

        var json = JsonOf("inspect", ModelPath);
        Assert.Equal(Texts(json["equations"]), model.Equations);
        Assert.Equal(
            json["elements"].AsArray().Select(element => (string)element["description"]),
            model.Elements.Select(element => element.ToString())
        );
        var joint = model.Elements[0];
        Assert.Equal(("dahl", (string)json["elements"][0]["channel"]), (joint.Kind, joint.Channel));
        AssertFigures(json["elements"][0], ("slip_distance", joint.SlipDistance), ("slip_force", joint.SlipForce));
        AssertFigures(json["elements"][0], ("mismatch", joint.Mismatch), ("relative_stiffness", joint.RelativeStiffness));
        for (var k = 0; k < model.Rank; k++)
        {
            AssertFigures(json["training_range"]["modes"][k], ("amplitude", model.TrainingRange[k].Amplitude));
            AssertFigures(
                json["modes"][k],
                ("full_amplitude_frequency_hz", model.FullAmplitudeFrequencies[k]),
                ("full_amplitude_damping_ratio", model.FullAmplitudeDampingRatios[k])
            );
        }
    }

    [Fact]
    public void A_stop_has_its_gap_and_stiffness_in_the_terms_of_the_channel()
    {
        var model = Loaded(Make.ModelOf(Make.Oscillator(2, 0.1, Element.Of<Stop>(Variable.State, 1, [1], [10, 0.4]))));
        var stop = model.Elements.Single();
        Assert.Equal(("stop", "q1", null), (stop.Kind, stop.Channel, stop.Against));
        Assert.Equal([0.4, double.PositiveInfinity, double.NaN], [stop.GapAbove, stop.GapBelow, stop.SlipForce]);
        Assert.Equal(5, stop.RelativeStiffness, 1e-9);
        Assert.Equal("q1", model.TrainingRange[0].Channel);
        Assert.Equal(1, model.TrainingRange[0].Amplitude, 1e-12);
    }
}
