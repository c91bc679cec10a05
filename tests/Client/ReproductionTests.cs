using System.Text.Json.Nodes;

namespace LOpInf.Tests;

public class ReproductionTests : Scratch
{
    [Fact]
    public void A_reproduction_says_that_it_was_quick_and_which_claims_fail()
    {
        var summary = JsonNode.Parse(Succeed("reproduce", "rod", "--epochs", 1, "--out", Folder, "--json"))!;
        Assert.Contains("quick run", (string)summary["training"]!);
        Assert.False((bool)summary["claims"]![1]!["reproduces"]!);

        // The reference figures of the intrusive model at rank 6 are 1.3e-2 and 3.2e-2.
        Assert.Matches("^1.3e-2 / 3.[1-3]e-2$", (string)summary["table"]![1]![3]!);
    }

    [Fact]
    public void The_papers_budget_cannot_be_quick()
    {
        var outcome = Lopinf("reproduce", "rod", "--paper-budget", "--quick", "--out", Folder);
        Assert.Equal(2, outcome.Status);
        Assert.Contains("contradict", outcome.Errors);
    }
}
