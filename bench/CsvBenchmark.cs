using System.Text;

namespace LOpInf.Bench;

/// <summary>The whole of `lopinf convert` on a CSV of 500 MB, writing its last row, beside numpy.loadtxt alone.</summary>
internal static class CsvBenchmark
{
    private const int Channels = 20;

    public static void Run(string folder)
    {
        var (path, random, rows) = (Path.Combine(folder, "large.csv"), new Random(0), 0);
        using (var file = new StreamWriter(path, false, Encoding.ASCII))
        {
            file.WriteLine($"time,{string.Join(',', Enumerable.Range(1, Channels).Select(i => $"q{i}"))}");
            while (file.BaseStream.Position < 500_000_000)
                file.WriteLine(
                    $"{rows++ / 1000.0},{string.Join(',', Enumerable.Range(0, Channels).Select(_ => $"{random.NextDouble() - 0.5:0.000000e+00}"))}"
                );
        }

        const string loadtxt =
            "import sys, time, numpy as np; t = time.perf_counter(); np.loadtxt(sys.argv[1], delimiter=',', skiprows=1); print(time.perf_counter() - t)";
        var times = Enumerable
            .Range(0, 3)
            .Select(_ =>
                (
                    NumPy: double.Parse(Child.Output(Child.Python, "-c", loadtxt, path)),
                    Ours: Child.Lopinf("convert", path, Path.Combine(folder, "last.npy"), "--from", (rows - 1) / 1000.0).Seconds
                )
            )
            .ToArray();
        var (numpy, ours) = (times.Min(time => time.NumPy), times.Min(time => time.Ours));
        Console.WriteLine($"{rows} rows: numpy.loadtxt {numpy:F2} s, lopinf {ours:F2} s, {numpy / ours:F2} times as fast");
    }
}
