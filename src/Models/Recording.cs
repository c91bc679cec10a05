using LOpInf.Formats;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf;

/// <summary>One unbroken history of some channels. It never changes.</summary>
public sealed class Recording
{
    /// <summary>Copies a record from arrays.</summary>
    /// <param name="times">In seconds, ascending.</param>
    /// <param name="values">A row of channels for each time.</param>
    /// <param name="channels">A name for each channel.</param>
    /// <exception cref="ArgumentException">The arrays do not fit each other, or are not finite.</exception>
    public Recording(double[] times, double[][] values, string[] channels)
    {
        if (times.Length == 0 || !times.All(double.IsFinite) || times.Zip(times.Skip(1)).Any(pair => pair.Second <= pair.First))
            throw new ArgumentException("The times must be finite and ascend.", nameof(times));
        if (channels.Length == 0 || channels.Distinct().Count() < channels.Length)
            throw new ArgumentException("Each channel needs a name of its own.", nameof(channels));
        if (values.Length != times.Length || values.Any(row => row.Length != channels.Length || !row.All(double.IsFinite)))
            throw new ArgumentException("Each time needs a row with a finite value for each channel.", nameof(values));
        Inner = new Record(
            "The recording",
            [.. channels.Select(name => new Channel(name, ""))],
            [.. times],
            Operators.columns(channels.Length, [.. values.SelectMany(row => row)])
        );
    }

    internal Recording(Record inner) => Inner = inner;

    /// <summary>The time of each sample, in seconds.</summary>
    public IReadOnlyList<double> Times => Inner.Times.AsReadOnly();

    /// <summary>The name of each channel.</summary>
    public IReadOnlyList<string> Channels => [.. Inner.Channels.Select(channel => channel.Name)];

    /// <summary>The unit of each channel, which is empty where it is not known.</summary>
    public IReadOnlyList<string> Units => [.. Inner.Channels.Select(channel => channel.Unit)];

    internal Record Inner { get; }

    /// <summary>Reads the records of a file in any format that lopinf takes.</summary>
    /// <exception cref="ArgumentException">The file or the options cannot be used. The message gives the cause and the remedy.</exception>
    public static IReadOnlyList<Recording> Read(string path, ReadOptions? options = null) =>
        Failures.Translated(() =>
            DataReader.Read([path], (options ?? new()).ToInner()).Select(record => new Recording(record)).ToArray()
        );

    /// <summary>A copy of one channel's values.</summary>
    /// <exception cref="ArgumentException">There is no channel of that name.</exception>
    public double[] Channel(string name) =>
        Array.FindIndex(Inner.Channels, channel => channel.Name == name) is >= 0 and var place
            ? [.. Operators.flat(Inner.Select([place]).Values)]
            : throw new ArgumentException($"There is no channel '{name}'.", nameof(name));

    /// <summary>Writes the record as .csv, .npy, .npz or .mat. A failure leaves an earlier file as it was.</summary>
    public void Save(string path) => Failures.Translated(() => DataWriter.To(path)(RecordStream.Of(Inner)));
}
