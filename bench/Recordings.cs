using LOpInf.Formats;
using MathNet.Numerics.Distributions;

namespace LOpInf.Bench;

/// <summary>Simulated free decays of one mode, with time in periods and white noise of 0.2% of a unit amplitude.</summary>
internal static class Recordings
{
    public const double Step = 1 / 40.0;

    private const double Noise = 0.002;

    /// <summary>With a damping ratio of 2%.</summary>
    public static string LinearMode(string folder, int samples) =>
        Write(folder, "linear", samples, time => Math.Exp(-0.02 * Math.Tau * time) * Math.Cos(Math.Tau * time), seed: 0);

    /// <summary>It decays to a twentieth, however long it is. A unit amplitude raises its frequency by 2%.</summary>
    public static string RingDown(string folder, int samples, double amplitude = 1, int seed = 0)
    {
        var decay = 3 / (samples * Step);
        double At(double time)
        {
            var envelope = amplitude * Math.Exp(-decay * time);
            var gained = 0.02 * (amplitude * amplitude - envelope * envelope) / (2 * decay);
            return envelope * Math.Cos(Math.Tau * (time + gained));
        }

        return Write(folder, $"ring-{samples}-{seed}", samples, At, seed);
    }

    /// <summary>Writes any samples, one after the other, as the rows of a NumPy file. Returns its path.</summary>
    public static string Save(string folder, string name, double[] values, int channels)
    {
        var path = Path.Combine(folder, $"{name}.npy");
        AtomicFiles.Write((path, stream => Npy.Write(stream, new(values, values.Length / channels, channels))));
        return path;
    }

    private static string Write(string folder, string name, int samples, Func<double, double> motion, int seed)
    {
        var random = new Random(seed);
        double[] values = [.. Enumerable.Range(0, samples).Select(k => motion(k * Step) + Normal.Sample(random, 0, Noise))];
        return Save(folder, name, values, channels: 1);
    }
}
