using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf;

public sealed partial class ReducedModel
{
    /// <summary>Writes the model into a folder as code or as an FMU, which run without lopinf.</summary>
    /// <param name="format">What to write.</param>
    /// <param name="folder">It is made if need be. A failure leaves earlier files as they were.</param>
    /// <param name="settings">Null keeps all channels, and adds no forces.</param>
    /// <param name="warn">Told where a parameter lies outside its range, and where an FMU lacks a binary.</param>
    /// <returns>The paths of the files.</returns>
    /// <exception cref="ArgumentException">The settings do not fit the model, or nothing can be written there.</exception>
    public IReadOnlyList<string> Export(
        ExportFormat format,
        string folder,
        ExportSettings? settings = null,
        Action<string>? warn = null
    )
    {
        if (!Enum.IsDefined(format))
            throw new ArgumentException($"The format must be one of {string.Join(", ", Enum.GetNames<ExportFormat>())}.");
        var target = Formats.Export.Targets[Json.Word(format)];
        var tell = Messages.To(warn);
        return Failures.Translated(() => Formats.Export.Write(Exported(settings ?? new(), tell), target, folder, tell).Paths);
    }

    private ExportedModel Exported(ExportSettings settings, Action<string> warn)
    {
        ParameterValue[] given = [.. settings.Parameters?.Select(pair => new ParameterValue(pair.Key, pair.Value)) ?? []];
        var whole = ExportedModel.Of(inner, given, warn);
        var kept = whole.Select(settings.Channels ?? [], $"{nameof(ExportSettings)}.{nameof(settings.Channels)}");
        return settings.Scale is { } scale ? kept.DrivenAtChannels(scale.For(whole.Defaults).Gain) : kept;
    }
}
