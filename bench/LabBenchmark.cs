using LOpInf.Formats;

namespace LOpInf.Bench;

/// <summary>The CPU time and the memory of the default fit of two forced tests, beside those of the strip's.</summary>
internal static class LabBenchmark
{
    private const double SilverboxRate = 610.35;
    private const double MirrorRate = 6400;

    // The samples that the Silverbox benchmark gives for training.
    private const int FirstSample = 40_650;
    private const int LastSample = 105_711;

    public static void Run(string folder)
    {
        var shared = Environment.GetEnvironmentVariable("LOPINF_SHARED")
            ?? throw new InvalidOperationException("Set LOPINF_SHARED to the folder of the public data. See docs/accuracy.md.");
        var datasets = Path.Combine(shared, "datasets");
        Cost Fit(params object[] options) => Child.Lopinf(["fit", .. options, "--out", Path.Combine(folder, "fit")]);

        var strip = Fit(Child.Beside("strip-12N.csv"));
        void Report(string name, Cost cost) =>
            Console.WriteLine(
                $"{name}: {cost.CpuSeconds:F1} CPU s, {cost.CpuSeconds / strip.CpuSeconds:F2} times the strip's; "
                    + $"{cost.Seconds:F1} s in all; {cost.PrivateBytes / 1e6:F0} MB"
            );

        Report("strip", strip);
        object[] training = ["--from", (FirstSample - 0.5) / SilverboxRate, "--until", (LastSample + 0.5) / SilverboxRate];
        var silverbox = Path.Combine(datasets, "silverbox", "SNLS80mV.mat");
        Report("Silverbox", Fit([silverbox, "--var", "V2", "--inputs", "V1", "--dt", 1 / SilverboxRate, .. training]));
        Report("steering mirror", Fit([.. MirrorRecords(Path.Combine(datasets, "steering-mirror"), folder), "--inputs", "u*"]));
    }

    /// <summary>
    /// Writes the first period of each realisation. The arrays' axes are sample, channel, realisation and period.
    /// </summary>
    private static IEnumerable<string> MirrorRecords(string dataset, string folder)
    {
        NumericArray Read(string name)
        {
            using var stream = File.OpenRead(Path.Combine(dataset, $"{name}_200mV_train.npy"));
            return Npy.Read(stream);
        }

        NumericArray[] signals = [Read("u"), Read("y")];
        var shape = signals[0].Shape;
        IEnumerable<double> Row(int sample, int realisation)
        {
            var places = Enumerable.Range(0, shape[1]).Select(i => ((sample * shape[1] + i) * shape[2] + realisation) * shape[3]);
            return signals.SelectMany(signal => places.Select(place => signal.Values[place]));
        }

        for (var realisation = 0; realisation < shape[2]; realisation++)
        {
            var path = Path.Combine(folder, $"mirror{realisation}.csv");
            var rows = Enumerable.Range(0, shape[0]).Select(k => $"{k / MirrorRate},{string.Join(',', Row(k, realisation))}");
            File.WriteAllLines(path, ["t,u1,u2,u3,y1,y2,y3", .. rows]);
            yield return path;
        }
    }
}
