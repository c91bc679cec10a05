using System.Diagnostics;
using System.IO.Compression;
using LOpInf.Formats;
using LOpInf.Learning;

namespace LOpInf.Grains;

/// <summary>Keeps a training's state in a file: every few seconds, and when it is told to stop.</summary>
internal sealed class Checkpoints(string path, CancellationToken stopping) : ICheckpoints
{
    // The name tells the layout of the state. A file with another is of no use, and training starts again.
    private const string Entry = "state-1";

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(3);

    private readonly Stopwatch sinceSaved = Stopwatch.StartNew();

    public bool IsDue => sinceSaved.Elapsed > Interval || stopping.IsCancellationRequested;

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

        AtomicFiles.Write((path, Write));
        sinceSaved.Restart();
    }

    public void Discard()
    {
        if (File.Exists(path)) File.Delete(path);
    }
}
