using LOpInf.Formats;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf;

/// <summary>One unbroken history of some channels, and of the inputs that drove them. It never changes.</summary>
public sealed class Recording
{
    private const string Unnamed = "The recording";

    /// <summary>Copies a record from arrays.</summary>
    /// <param name="times">In seconds, ascending.</param>
    /// <param name="values">A row of channels for each time.</param>
    /// <param name="channels">A name for each channel.</param>
    /// <exception cref="ArgumentException">The arrays do not fit each other, or are not finite.</exception>
    public Recording(double[] times, double[][] values, string[] channels)
        : this(times, values, channels, [.. channels.Select(_ => "")]) { }

    /// <summary>The same with a unit for each channel. One such as m/s or g makes it a velocity or an acceleration.</summary>
    /// <exception cref="ArgumentException">The arrays do not fit each other, or are not finite.</exception>
    public Recording(double[] times, double[][] values, string[] channels, string[] units)
    {
        if (units.Length != channels.Length)
            throw new ArgumentException("Each channel needs a unit, which may be empty.", nameof(units));
        if (times.Length == 0 || !times.All(double.IsFinite) || times.Zip(times.Skip(1)).Any(pair => pair.Second <= pair.First))
            throw new ArgumentException("The times must be finite and ascend.", nameof(times));
        if (channels.Length == 0 || channels.Distinct().Count() < channels.Length)
            throw new ArgumentException("Each channel needs a name of its own.", nameof(channels));
        if (values.Length != times.Length || values.Any(row => row.Length != channels.Length || !row.All(double.IsFinite)))
            throw new ArgumentException("Each time needs a row with a finite value for each channel.", nameof(values));
        Inner = new Record(
            Unnamed,
            [.. channels.Zip(units, (name, unit) => Mechanics.Quantities.byUnit(new(name, unit)))],
            [.. times],
            Operators.columns(channels.Length, [.. values.SelectMany(row => row)])
        );
    }

    internal Recording(Record inner, UserCuts cuts = UserCuts.None)
    {
        Inner = inner;
        Cuts = cuts;
    }

    /// <summary>The time of each sample, in seconds.</summary>
    public IReadOnlyList<double> Times => Inner.Times.AsReadOnly();

    /// <summary>The name of each channel.</summary>
    public IReadOnlyList<string> Channels => [.. Inner.Channels.Select(channel => channel.Name)];

    /// <summary>The unit of each channel, which is empty where it is not known.</summary>
    public IReadOnlyList<string> Units => [.. Inner.Channels.Select(channel => channel.Unit)];

    /// <summary>What each channel measures: displacement, velocity or acceleration.</summary>
    public IReadOnlyList<string> Quantities => QuantityNames.Of(Inner.Channels);

    /// <summary>What drove the structure, at the same times. Null for free motion.</summary>
    public Recording? Inputs => Inner.Inputs is null ? null : new(Inner.Inputs);

    /// <summary>The value that each parameter of the structure had, such as a temperature. Empty until they are given.</summary>
    public IReadOnlyDictionary<string, double> Parameters => Inner.Parameters.ToDictionary(one => one.Name, one => one.Value);

    internal Record Inner { get; }

    /// <summary>Null unless it is a prediction.</summary>
    internal Prediction.Course? Course { get; init; }

    /// <summary>The options that cut it when it was read.</summary>
    internal UserCuts Cuts { get; }

    /// <summary>What the user says that all channels measure. It overrules what a model was fitted to.</summary>
    private Quantity? Stated { get; init; }

    /// <summary>Reads the records of a file in any format that lopinf takes.</summary>
    /// <exception cref="ArgumentException">The file or the options cannot be used.</exception>
    public static IReadOnlyList<Recording> Read(string path, ReadOptions? options = null)
    {
        var reading = Failures.Translated((options ?? new()).ToInner);
        var records = Failures.Translated(() => DataReader.Read([path], reading, mayBeIdle: true));
        return [.. records.Select(record => new Recording(record, reading.Cuts))];
    }

    /// <summary>The same channels, driven by the channels of another recording.</summary>
    /// <exception cref="ArgumentException">Its times are not the same, or it shares the name of a channel.</exception>
    public Recording DrivenBy(Recording inputs)
    {
        if (!inputs.Times.SequenceEqual(Times))
            throw new ArgumentException("The inputs must have the times of the recording.", nameof(inputs));
        if (inputs.Channels.Intersect(Channels).FirstOrDefault() is { } shared)
            throw new ArgumentException($"'{shared}' cannot be both a channel and an input.", nameof(inputs));
        return With(Inner.DrivenBy(inputs.Inner.DrivenBy(null)));
    }

    /// <summary>The same values, where the channels measure something other than their units or their file say.</summary>
    /// <param name="quantities">
    /// displacement, velocity or acceleration: one for all channels, or one for each. With one for all, a model predicts that
    /// quantity for this recording, whatever it was fitted to.
    /// </param>
    /// <exception cref="ArgumentException">A name or their number is wrong.</exception>
    public Recording Measuring(params string[] quantities)
    {
        if (quantities.Length != 1 && quantities.Length != Inner.Channels.Length)
            throw new ArgumentException("Give one quantity, or one for each channel.", nameof(quantities));
        var parsed = Failures.Translated(() => Array.ConvertAll(quantities, QuantityNames.Parse));
        return parsed is [var all] ? new(Inner.Measuring(all), Cuts) { Stated = all } : new(Inner.Measuring(parsed), Cuts);
    }

    /// <summary>The same, recorded at a value of a parameter. A fit of several such recordings learns its effect.</summary>
    /// <param name="name">Of letters, digits and underscores.</param>
    /// <param name="value">It stayed the same throughout the recording.</param>
    /// <exception cref="ArgumentException">The name is unsound or has a value already, or the value is not finite.</exception>
    public Recording At(string name, double value)
    {
        var given = Inner.Parameters.Append(new(name, value));
        ParameterValue[] setting = [.. given.OrderBy(one => one.Name, StringComparer.Ordinal)];
        Failures.Translated(() => ParameterLists.requireSound(setting));
        return With(Inner.At(setting));
    }

    /// <summary>For a model's prediction, the half-width of a 90% band about each value, by a batch of simulations.</summary>
    /// <exception cref="InvalidOperationException">This is no prediction.</exception>
    /// <exception cref="ArgumentException">The model is from a version that kept no uncertainty.</exception>
    public Recording Uncertainty()
    {
        var course = Course ?? throw new InvalidOperationException("Only a model's prediction has an uncertainty.");
        return new(Failures.Translated(() => ErrorBand.along(course, Integration.quietly).ToRecord()));
    }

    /// <summary>A copy of one channel's values.</summary>
    /// <exception cref="ArgumentException">There is no channel of that name.</exception>
    public double[] Channel(string name) =>
        Array.FindIndex(Inner.Channels, channel => channel.Name == name) is >= 0 and var place
            ? [.. Operators.flat(Inner.Select([place]).Values)]
            : throw new ArgumentException($"There is no channel '{name}'.", nameof(name));

    /// <summary>
    /// Writes the channels, then any inputs, as .csv, .npy, .npz or .mat. A failure leaves an earlier file as it was.
    /// </summary>
    public void Save(string path) =>
        Failures.Translated(() => DataWriter.To(path)(RecordStream.Of(RecordInputs.AsColumns(Inner))));

    internal static Recording[] AtLeastOne(IEnumerable<Recording> recordings) =>
        recordings.ToArray() is [_, ..] some
            ? some
            : throw new ArgumentException("Give at least one recording.", nameof(recordings));

    internal static UserCuts CutsOf(Recording[] recordings) => recordings.Aggregate(UserCuts.None, (all, one) => all | one.Cuts);

    /// <summary>Among several, one that came from arrays needs a name of its own in messages.</summary>
    internal Recording Numbered(int number) => Inner.Source == Unnamed ? With(Inner.Named($"Recording {number}")) : this;

    /// <summary>Unless it has inputs, those of its channels that are named as a model's inputs become them.</summary>
    internal Recording WithInputsOf(Model model)
    {
        var names = model.Inputs.Select(input => input.Name).ToHashSet();
        var rows = Enumerable.Range(0, Inner.Channels.Length).ToLookup(row => names.Contains(Inner.Channels[row].Name));
        return Inner.Inputs is null && rows.Contains(true) && rows.Contains(false)
            ? With(Inner.Select([.. rows[false]]).DrivenBy(Inner.Select([.. rows[true]])))
            : this;
    }

    internal Record MatchedTo(Model model, Action<string> note) =>
        DataReader.MatchedTo(model, Inner, new() { Quantity = Stated, Note = note });

    private Recording With(Record changed) => new(changed, Cuts) { Stated = Stated };
}
