using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>The words that are known to be units. Others may be units too, where their place says so.</summary>
internal static partial class Units
{
    public static bool IsKnown(string word) => IsOfChannel(word) || TimeUnit.Named(word) is not null;

    /// <summary>Whether it is the unit of something that is measured, and so not that of a time.</summary>
    public static bool IsOfChannel(string word) => word != "" && Measured().IsMatch(word);

    [GeneratedRegex(
        @"^([kMcmuµμn]?(m|g|N|V|A|Pa|Hz|rad|Nm|ε)|in|deg|°C?|%|px|lbf?"
            + @"|(?i:(milli|micro)?(volts?|newtons?|met(er|re)s?|strain|degrees?|radians?|inch(es)?|pixels?|counts)))"
            + @"(/s(\^?2|²|/s)?)?$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Measured();
}
