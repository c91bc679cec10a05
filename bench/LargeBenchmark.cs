namespace LOpInf.Bench;

/// <summary>Data of finite-element size: a whole linear fit beside NumPy's thin SVD alone, and how cost grows with size.</summary>
internal static class LargeBenchmark
{
    // Twelve decaying modes and a little noise, as channels × samples.
    private const string Make = """
        import sys, numpy as np
        channels, samples, random = int(sys.argv[2]), int(sys.argv[3]), np.random.default_rng(0)
        k, t = np.arange(1, 13)[:, None], np.linspace(0, 8, samples)
        data = np.sin(np.pi * k * np.linspace(0, 1, channels)).T @ (np.exp(-0.02 * k * t) * np.sin(1.5 * k * t) / k**2)
        data += 1e-9 * random.standard_normal(data.shape)
        np.save(sys.argv[1], data)
        """;

    private const string Svd = """
        import sys, time, numpy as np
        data, started = np.load(sys.argv[1]), time.perf_counter()
        np.linalg.svd(data, full_matrices=False)
        print(time.perf_counter() - started)
        """;

    public static void Run(string folder)
    {
        var path = Path.Combine(folder, "snapshots.npy");
        Cost Fit(int channels, int samples)
        {
            Child.Output(Child.Python, "-c", Make, path, channels, samples);
            return Shown(
                $"fit of {channels} channels x {samples} samples",
                Child.Lopinf(
                    "fit",
                    path,
                    "--dt",
                    8.0 / (samples - 1),
                    "--samples",
                    "columns",
                    "--method",
                    "lopinf",
                    "--rank",
                    12,
                    "--out",
                    Path.Combine(folder, "fit")
                )
            );
        }

        Cost Rod(int masses) =>
            Shown(
                $"rod of {masses} masses, 500 steps",
                Child.Lopinf(
                    "simulate",
                    "rod",
                    "--set",
                    $"masses={masses},duration=0.5",
                    "--out",
                    Path.Combine(folder, "rod.npy")
                )
            );

        var (fewChannels, fewSamples, whole) = (Fit(10_000, 2000), Fit(100_000, 200), Fit(100_000, 2000));
        var numpy = double.Parse(Child.Output(Child.Python, "-c", Svd, path));
        Console.WriteLine($"NumPy's thin SVD takes {numpy:F1} s, and the whole fit {whole.Seconds / numpy:F2} of that");
        Growth("channels", fewChannels, whole);
        Growth("samples", fewSamples, whole);
        Growth("masses", Rod(10_000), Rod(100_000));
    }

    private static Cost Shown(string name, Cost cost)
    {
        Console.WriteLine($"{name}: {cost.Seconds:F1} s, {cost.PrivateBytes / 1e6:F0} MB private");
        return cost;
    }

    private static void Growth(string name, Cost small, Cost large) =>
        Console.WriteLine($"ten times the {name}: {large.Over(small)}");
}
