namespace LOpInf.Bench;

/// <summary>The whole process of `lopinf predict`, beside an empty .NET program.</summary>
internal static class StartBenchmark
{
    private const int Repeats = 41;

    public static void Run(string folder)
    {
        var empty = Builds.Empty(folder);
        var model = Path.Combine(folder, "strip");
        Child.Lopinf("fit", "examples/strip-12N.csv", "--out", model);
        object[] predict = ["predict", model, "--start", "examples/strip-8N.csv", "--duration", 0.2];

        List<Cost> ofEmpty = [];
        List<Cost> ofPredict = [];
        for (var round = 0; round < Repeats; round++)
        {
            ofEmpty.Add(Child.Measure(empty));
            ofPredict.Add(Child.Lopinf([.. predict, "--out", Path.Combine(folder, "predicted.csv")]));
        }

        var least = 1e3 * Cost.Median(ofEmpty).Seconds;
        var whole = 1e3 * Cost.Median(ofPredict).Seconds;
        Console.WriteLine($"medians: empty program {least:F0} ms, predict {whole:F0} ms, {whole / least:F1} times");
    }
}
