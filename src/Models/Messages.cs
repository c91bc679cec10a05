using System.Text.RegularExpressions;

namespace LOpInf;

/// <summary>The core's messages name the command's options. This puts the library's members in their place.</summary>
internal static partial class Messages
{
    /// <summary>Remedies that take more than another name.</summary>
    private static readonly (string OfCommand, string OfLibrary)[] Phrases =
    [
        ("with predict --force", "by simulating it"),
        ("Name the built-in system with --system", "Only the command has the built-in systems, so choose another method"),
        ("Leave out --quantity", "Leave out Recording.Measuring"),
        ("Give one with --out", "Give a path"),
        ("Give --out", "Give"),
        ("another --out", "another path"),
    ];

    private static readonly Dictionary<string, string> Members = new()
    {
        ["--from"] = "ReadOptions.From",
        ["--until"] = "ReadOptions.Until",
        ["--dt"] = "ReadOptions.Step",
        ["--fs"] = "ReadOptions.SamplingRate",
        ["--time-unit"] = "ReadOptions.TimeUnit",
        ["--var"] = "ReadOptions.Variable",
        ["--time"] = "ReadOptions.Time",
        ["--records"] = "ReadOptions.Records",
        ["--channels"] = "ReadOptions.Channels",
        ["--inputs"] = "ReadOptions.Inputs",
        ["--samples"] = "ReadOptions.Samples",
        ["--axes"] = "ReadOptions.Axes",
        ["--units"] = "ReadOptions.Units",
        ["--band"] = "ReadOptions.Band",
        ["--parameter"] = "Recording.At",
        ["--quantity"] = "FitSettings.Quantity",
        ["--method"] = "FitSettings.Method",
        ["--rank"] = "FitSettings.Rank",
        ["--conservative"] = "FitSettings.Conservative",
        ["--terms"] = "FitSettings.Terms",
        ["--without"] = "FitSettings.Without",
        ["--validate-from"] = "FitSettings.ValidateFrom",
        ["--seed"] = "FitSettings.Seed",
        ["--threads"] = "FitSettings.Threads",
        ["--epochs"] = "FitSettings.Epochs",
        ["--hidden"] = "FitSettings.Hidden",
        ["--batch-size"] = "FitSettings.BatchSize",
        ["--learning-rate"] = "FitSettings.LearningRate",
        ["--constant-rate"] = "FitSettings.ConstantRate",
        ["--degree"] = "FitSettings.Degree",
        ["--learn-mass"] = "FitSettings.LearnMass",
        ["--force"] = "ResponseSettings.Forces",
        ["--range"] = "ResponseSettings.Range",
        ["--at"] = "SineExcitation.At",
        ["--observe"] = "SineExcitation.Observe",
        ["--mode"] = "SineExcitation.Mode",
        ["--mass"] = "ForceScaling.FromMass",
        ["--calibrate"] = "ForceScaling.FromPoint",
    };

    public static string Reworded(string message)
    {
        var rephrased = Phrases.Aggregate(message, (text, phrase) => text.Replace(phrase.OfCommand, phrase.OfLibrary));
        return Option().Replace(rephrased, option => Members.GetValueOrDefault(option.Value, option.Value));
    }

    /// <summary>What passes messages on to a caller's listener, which may be null.</summary>
    public static Action<string> To(Action<string>? listener) => message => listener?.Invoke(Reworded(message));

    /// <summary>Only at the start of a word, so that names of files and channels stay as they are.</summary>
    [GeneratedRegex(@"(?<=^|[ (])--[a-z]+(-[a-z]+)*")]
    private static partial Regex Option();
}
