using LOpInf.Learning;

namespace LOpInf.Tests;

public class TermSearchTests
{
    private static readonly Prepared Data = new(
        AutoTests.Noisy(Make.Solve(AutoTests.Duffing, [1.2], [0], Make.Times(600, 0.05)), 0.01),
        1
    );

    private readonly Budget budget = new(new BudgetSettings());
    private readonly TrialRunner runner;
    private readonly TermSearch search;

    public TermSearchTests()
    {
        runner = new TrialRunner(budget, 1, _ => { });
        search =
            new TermSearch(Prepared.Library, Data.Fitter(), Evaluations.Comparison, runner, budget, new TermSearchSettings());
    }

    [Fact]
    public void Growing_adds_the_true_term_and_no_other()
    {
        budget.BeginStage(10);
        Assert.Equal(["cubic stiffness"], search.Grow(Data.Fit(new()), 0).Terms.Select(term => term.Name));
    }

    [Theory]
    [InlineData("cubic stiffness", "cubic damping")]
    [InlineData("cubic damping", "cubic stiffness")]
    public void Pruning_drops_the_needless_term_wherever_it_stands(params string[] terms)
    {
        budget.BeginStage(10);
        Assert.Equal(["cubic stiffness"], search.Prune(Data.Fit(new(), terms)).Terms.Select(term => term.Name));
    }

    [Fact]
    public void Without_a_budget_nothing_is_tried()
    {
        var linear = Data.Fit(new());
        Assert.Same(linear, search.Grow(linear, 0));
        Assert.Empty(runner.Trials);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Each_trial_is_charged_its_own_work_on_any_number_of_threads(int threads)
    {
        string[][] terms = [[], ["cubic stiffness"], ["drag"]];
        double Alone(string[] names)
        {
            var work = new WorkCounter();
            Data.Fit(work, names);
            return work.Seconds;
        }

        double[] expected = [.. terms.Select(Alone)];
        var candidates = new TrialRunner(budget, threads, _ => { }).Try(terms, (names, work) => Data.Fit(work, names));
        Assert.Equal(expected, candidates.Select(candidate => candidate.Work));
        Assert.Equal(-expected.Sum(), budget.Left);
        Assert.True(expected.Min() > 0);
    }
}
