using Xunit.Abstractions;

// The tests with processes mostly wait, so they get a thread beside two that compute.
[assembly: CollectionBehavior(MaxParallelThreads = 3)]
[assembly: TestCollectionOrderer("LOpInf.Tests.LongestFirst", "LOpInf.Tests")]

namespace LOpInf.Tests;

/// <summary>Starts the longest collections first, so that none of them runs alone at the end.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest =
    [
        "Processes",
        nameof(ReproductionTests),
        nameof(VerdictTests),
        nameof(MembershipDrills),
        nameof(StoreDrills),
    ];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections
            .OrderByDescending(collection => Longest.Any(collection.DisplayName.EndsWith))
            .ThenBy(collection => collection.DisplayName, StringComparer.Ordinal);
}
