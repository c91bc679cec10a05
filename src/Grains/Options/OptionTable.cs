using LOpInf.Studies;

namespace LOpInf.Grains;

/// <summary>Returns the options with one of them set.</summary>
internal delegate T SetOption<T>(T options);

/// <summary>
/// An option, declared once for the command line and for study files. Both of its readers throw an
/// <see cref="Mechanics.InputException"/> that names the option, the value and the rule.
/// </summary>
/// <param name="Name">As on the command line, such as --batch-size.</param>
/// <param name="Placeholder">What stands for its value in the help.</param>
/// <param name="FromText">Reads a word of the command line.</param>
/// <param name="FromValue">Reads a study's value, which is already known to be of the right kind.</param>
internal sealed record OptionDefinition<T>(
    string Name,
    string? Placeholder,
    string Description,
    Kind Kind,
    Func<string, SetOption<T>> FromText,
    Func<Value, SetOption<T>> FromValue
)
{
    /// <summary>As in a study, such as batch_size.</summary>
    public string Key { get; } = Name.TrimStart('-').Replace('-', '_');
}

/// <summary>The options that fill one record. Rules that go beyond a value's type are in that record's Check.</summary>
internal sealed class OptionTable<T>
{
    private readonly OrderedDictionary<string, OptionDefinition<T>> byKey = [];

    /// <summary>In the order of the help.</summary>
    public IEnumerable<OptionDefinition<T>> Definitions => byKey.Values;

    public Dictionary<string, Kind> Kinds => Definitions.ToDictionary(option => option.Key, option => option.Kind);

    /// <summary>Sets those of a study's entries that belong to this table.</summary>
    public T Apply(T options, IEnumerable<Entry> entries)
    {
        foreach (var entry in entries)
            if (byKey.TryGetValue(entry.Key, out var option))
                options = option.FromValue(entry.Value)(options);
        return options;
    }

    public OptionTable<T> Real(string name, string placeholder, string description, Func<T, double, T> set) =>
        Add(name, placeholder, description, Kind.Real, OptionText.Parse<double>, value => ((Value.Number)value).Item, set);

    public OptionTable<T> Whole(string name, string placeholder, string description, Func<T, int, T> set) =>
        Add(name, placeholder, description, Kind.Whole, OptionText.Parse<int>, value => (int)((Value.Number)value).Item, set);

    public OptionTable<T> Flag(string name, string description, Func<T, bool, T> set) =>
        Add(name, null, description, Kind.Switch, OptionText.Parse<bool>, value => ((Value.Flag)value).Item, set);

    public OptionTable<T> Text(string name, string placeholder, string description, Func<T, string, T> set) =>
        Add(name, placeholder, description, Kind.Text, (_, text) => text, value => NonEmptyText(name, value), set);

    public OptionTable<T> Choice<TEnum>(string name, string description, Func<T, TEnum, T> set)
        where TEnum : struct, Enum =>
        Add(
            name,
            OptionText.Choices<TEnum>(),
            description,
            Kind.Text,
            OptionText.ParseChoice<TEnum>,
            value => OptionText.ParseChoice<TEnum>(name, value.Text),
            set
        );

    /// <summary>A study may give a list as [50, 130] or as "50,130", and may name a channel by a bare number.</summary>
    public OptionTable<T> List<TItem>(string name, string placeholder, string description, Func<T, TItem[], T> set)
        where TItem : IParsable<TItem> =>
        Add(
            name,
            placeholder,
            description,
            Kind.Several,
            OptionText.ParseList<TItem>,
            value => OptionText.ParseList<TItem>(name, NonEmptyText(name, value)),
            set
        );

    private static string NonEmptyText(string name, Value value) =>
        value.Text is [_, ..] text
            ? text
            : throw new Mechanics.InputException($"{name} is empty. Give it a value, or leave it out.");

    private OptionTable<T> Add<TValue>(
        string name,
        string? placeholder,
        string description,
        Kind kind,
        Func<string, string, TValue> parse,
        Func<Value, TValue> convert,
        Func<T, TValue, T> set
    )
    {
        SetOption<T> To(TValue value) => options => set(options, value);

        OptionDefinition<T> option = new(
            name,
            placeholder,
            description,
            kind,
            text => To(parse(name, text)),
            value => To(convert(value))
        );
        byKey.Add(option.Key, option);
        return this;
    }
}
