using LOpInf.Learning;

namespace LOpInf.Tests;

public class DecimationTests
{
    [Fact]
    public void Samples_of_a_fast_mode_stay_as_they_are_on_both_sides_of_a_gap()
    {
        var whole = Make.RecordOf(Make.Times(600, 1), t => [Math.Cos(0.3 * t) + 0.1 * Math.Cos(2.9 * t)]);
        var record = whole.Keeping([.. Enumerable.Range(0, 600).Where(k => k is not (100 or 103))]);
        var onGrid = LabRig.GridOf(record).Records.Single();
        Assert.Equal([100, 103], Enumerable.Range(0, 600).Where(node => !onGrid.HasData(node)));
        Assert.Equal(whole.Values[0, 102] - whole.Values[0, 101], onGrid.Measured[0, 102] - onGrid.Measured[0, 101], 1e-12);
    }

    [Fact]
    public void An_input_that_is_thinned_loses_what_would_fold_into_the_motion()
    {
        var times = Make.Times(4000, 0.01);
        var record = Make.RecordOf(times, t => [Math.Sin(2 * t)]);
        var grid = LabRig.GridOf(record.DrivenBy(Shaker.History(times, t => Math.Cos(2 * t) + Math.Cos(90 * t))));
        Assert.InRange(grid.Step, 0.1, 0.32);

        var inputs = grid.InputsAtNodes(grid.Records.Single());
        Assert.InRange(Make.RelativeError([.. inputs.Select((_, node) => Math.Cos(2 * node * grid.Step))], inputs), 0, 0.01);
    }

    [Fact]
    public void Steady_forcing_is_cut_to_excerpts_that_hold_its_peak_and_a_sweep_or_a_decay_is_not()
    {
        var times = Make.Times(30_000, 1);
        ProjectedRecord[] ExcerptsOf(Func<double, double> motion, bool isForced)
        {
            var record = Make.RecordOf(times, t => [motion(t)]);
            var data = Prepared.Measure(isForced ? record.DrivenBy(Shaker.History(times, motion)) : record);
            return Excerpts.Of(data, 1, new ExcerptSettings());
        }

        double Swelling(double t) => Math.Sin(0.7 * t) * (1 + Math.Exp(-Math.Pow((t - 9000) / 100, 2)));
        var excerpts = ExcerptsOf(Swelling, isForced: true);
        Assert.Equal([1500, 1500, 1500, 1500], excerpts.Select(excerpt => excerpt.Coordinates.Samples));
        Assert.Contains(9000, excerpts[1].Coordinates.Times[..excerpts[1].Fitted.Search]);
        Assert.Single(ExcerptsOf(Swelling, isForced: false));
        Assert.Single(ExcerptsOf(t => Math.Sin(0.1 * t + t * t / 60_000), isForced: true));
    }
}
