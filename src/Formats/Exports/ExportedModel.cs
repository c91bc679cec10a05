using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>A model as an export has it.</summary>
/// <param name="Defaults">At the default values of its parameters.</param>
/// <param name="Space">Of the parameters that its user can change. Null where there are none.</param>
/// <param name="Controls">The control models over that space.</param>
internal sealed record ExportedModel(Model Defaults, ParameterSpace? Space, Model[] Controls)
{
    private const string ForcePrefix = "force_";

    public Parameter[] Parameters => Space?.Parameters ?? [];

    /// <summary>One for each of <see cref="Parameters"/>.</summary>
    public double[] DefaultValues => Space is null ? [] : [.. Defaults.Setting.Select(one => one.Value)];

    /// <summary>Words to follow the model's name, where its parameters cannot be changed.</summary>
    public string FixedSetting => Space is null ? ParameterLists.suffix(Defaults.Setting) : "";

    /// <summary>Whether some channels were left out, so that the others may no longer tell all coordinates.</summary>
    public bool LacksChannels { get; private init; }

    /// <param name="given">Default values. A parameter without one gets the middle of its range.</param>
    /// <param name="warn">Told where a value lies outside its range.</param>
    public static ExportedModel Of(Model model, ParameterValue[] given, Action<string> warn)
    {
        var space = model.Variation?.Space;
        var middle = space?.Named(space.Middle) ?? [];
        ParameterValue[] setting = [.. given, .. middle.ExceptBy(given.Select(one => one.Name), one => one.Name)];
        var defaults = model.At(setting);
        if (space is null)
            return new(defaults, null, []);
        if (model.Extrapolation(setting) is not { } warning)
            return new(defaults, space, Array.ConvertAll(model.Controls, model.WithCoefficients));

        // Only within the ranges is every blend of the control models stable as it stands.
        warn($"{warning.Value} The export has this value fixed.");
        return new(defaults, null, []);
    }

    /// <summary>With only the listed channels, or all where the list is empty.</summary>
    /// <param name="option">What a message calls the list.</param>
    public ExportedModel Select(IReadOnlyList<string> wanted, string option)
    {
        if (wanted is [])
            return this;
        var places = Selection.Channels(wanted, Defaults.Channels, "The model", option);
        var selected = Map(model => model.MapOutputs(outputs => outputs.Select(places)));
        return selected with { LacksChannels = LacksChannels || places.Length < Defaults.Channels.Length };
    }

    /// <summary>A model of free motion, with a force in newtons at each of its channels as its inputs.</summary>
    /// <param name="gain">Of a <see cref="ForceScale"/>.</param>
    public ExportedModel DrivenAtChannels(double gain)
    {
        Channel[] forces = [.. Defaults.Channels.Select(channel => new Channel(ForcePrefix + channel.Name, "N"))];
        return Map(model => Loads.drivenAt(model, gain, [.. Enumerable.Range(0, forces.Length)], forces));
    }

    private ExportedModel Map(Converter<Model, Model> change) =>
        this with { Defaults = change(Defaults), Controls = Array.ConvertAll(Controls, change) };
}
