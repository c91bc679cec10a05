using LOpInf.Learning;
using static LOpInf.Tests.Evaluations;

namespace LOpInf.Tests;

public class ModelComparisonTests
{
    private static readonly ModelComparison Rule = Evaluations.Comparison;

    // A model's size is its unknowns plus 20, so 40 and 100 unknowns are one and two doublings from 10.
    [Theory]
    [InlineData(40, 0.23, false)]
    [InlineData(40, 0.25, true)]
    [InlineData(100, 0.35, false)]
    [InlineData(100, 0.37, true)]
    public void A_larger_model_must_gain_12_percent_and_as_much_for_each_doubling(int unknowns, double gain, bool wins)
    {
        var larger = Of(0.1 * Math.Sqrt(1 - gain), unknowns);
        Assert.Equal(wins, Rule.Prefers(larger, Of(0.1)));
        Assert.Equal(!wins, Rule.Prefers(Of(0.1), larger));
    }

    [Fact]
    public void Of_two_models_of_one_size_the_smaller_error_wins()
    {
        Assert.True(Rule.Prefers(Of(0.0999), Of(0.1)));
        Assert.False(Rule.Prefers(Of(0.1), Of(0.0999)));
    }

    [Fact]
    public void A_term_that_mends_far_less_than_the_basis_leaves_out_loses()
    {
        Assert.False(Rule.Prefers(Of(0.0991, 11, projection: 0.099), Of(0.1, projection: 0.099)));
        Assert.False(Rule.CouldReplace(11, Of(0.1, projection: 0.099)));
        Assert.True(Rule.Prefers(Of(0.09, 11, projection: 0.089), Of(0.1, projection: 0.089)));
        Assert.True(Rule.CouldReplace(11, Of(0.1, projection: 0.089)));
    }

    [Theory]
    [InlineData(1.5e-3, 6e-4, false)]
    [InlineData(1.5e-3, 1e-5, true)]
    [InlineData(1.5e-2, 6e-3, true)]
    public void A_term_that_mends_a_tiny_error_must_all_but_remove_it(double before, double after, bool wins) =>
        Assert.Equal(wins, Rule.Prefers(Of(after, 11), Of(before)));

    [Theory]
    [InlineData(0.1, 0.07, false)]
    [InlineData(0.1, 0.05, true)]
    [InlineData(0.085, 0.07, true)]
    public void A_gain_on_the_held_out_samples_alone_must_be_large(double fitted, double heldOut, bool wins)
    {
        var larger = Of(0, 11) with { Score = new(Of(fitted).Score.Fitted, Of(heldOut).Score.HeldOut) };
        Assert.Equal(wins, Rule.Prefers(larger, Of(0.1)));
    }

    [Fact]
    public void A_term_that_does_worse_on_the_held_out_samples_loses()
    {
        var overfitted = Of(0.001, 11) with { Score = new(Of(0.001).Score.Fitted, Of(0.101).Score.HeldOut) };
        Assert.False(Rule.Prefers(overfitted, Of(0.1)));
        Assert.True(Rule.Prefers(overfitted with { Rank = 2 }, Of(0.1)));
    }

    [Fact]
    public void A_gain_that_chance_or_the_time_step_explains_does_not_count()
    {
        Assert.True(Rule.Prefers(Of(0.05, 11), Of(0.1, chance: 1e-4)));
        Assert.False(Rule.Prefers(Of(0.05, 11), Of(0.1, chance: 1e-3)));
        Assert.False(Rule.Prefers(Of(1e-6, 11), Of(2e-4)));
    }

    [Fact]
    public void Models_that_have_both_lost_the_phase_are_compared_over_one_period()
    {
        var smaller = Of(0.9) with { OnePeriodError = 0.1 };
        Assert.True(Rule.Prefers(Of(1.3, 11) with { OnePeriodError = 0.05 }, smaller));
        Assert.False(Rule.Prefers(Of(0.8, 11) with { OnePeriodError = 0.09 }, smaller));

        // Only on a tie does the whole record decide.
        Assert.True(Rule.Prefers(Of(0.5, 11) with { OnePeriodError = 0.09 }, smaller));
        Assert.False(Rule.Prefers(Of(0.5, 11) with { OnePeriodError = 0.2 }, smaller));
    }
}
