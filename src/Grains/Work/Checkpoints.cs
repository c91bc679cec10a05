using System.IO.Compression;
using LOpInf.Formats;
using LOpInf.Learning;

namespace LOpInf.Grains;

/// <summary>Keeps a training's state in a file: as often as that is worth its cost, and when it is told to stop.</summary>
internal sealed class Checkpoints(string path, CancellationToken stopping) : ICheckpoints
{
    // How often a run is taken to be killed without warning. One that is told to stop saves its state, and loses nothing.
    private static readonly TimeSpan MeanTimeBetweenFailures = TimeSpan.FromDays(1);

    // A write that this machine sees end sooner still costs a file server about this much. It also stands for the first.
    private static readonly TimeSpan MinCost = TimeSpan.FromMilliseconds(10);

    // A state that other numerics left has another name, and training starts again.
    private static readonly string Entry = $"state-{Numerics.Version}";

    private TimeSpan due = AwakeTime.Now + IntervalFor(MinCost);

    public bool IsDue => AwakeTime.Now > due || stopping.IsCancellationRequested;

    /// <summary>Young's interval (1974), which makes the sum of saving and of lost work least.</summary>
    public static TimeSpan IntervalFor(TimeSpan cost)
    {
        var seconds = Math.Max(cost.TotalSeconds, MinCost.TotalSeconds);
        return TimeSpan.FromSeconds(Math.Sqrt(2 * seconds * MeanTimeBetweenFailures.TotalSeconds));
    }

    public double[]? Load()
    {
        try
        {
            using var zip = ZipFile.OpenRead(path);
            return zip.Array(Entry).Values;
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException or InvalidDataException)
        {
            return null;
        }
    }

    public void Save(double[] state)
    {
        void Write(Stream stream)
        {
            using var zip = Npz.Create(stream);
            zip.Add(Entry, new NumericArray(state, state.Length));
        }

        var started = AwakeTime.Now;
        AtomicFiles.Write((path, Write));
        due = AwakeTime.Now + IntervalFor(AwakeTime.Since(started));
    }

    public void Discard()
    {
        if (File.Exists(path)) File.Delete(path);
    }
}
