using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>A unit of time, under any of its usual spellings.</summary>
internal sealed partial record TimeUnit(string Symbol, double PerSecond)
{
    public const string Choices = "s, ms, us, ns, min, h or d";

    public static TimeUnit Second { get; } = new("s", 1);

    /// <summary>The units in which computers count: each a thousandth of the one before.</summary>
    public static IReadOnlyList<TimeUnit> Decimal { get; } = [Second, new("ms", 1e3), new("µs", 1e6), new("ns", 1e9)];

    private static TimeUnit[] All { get; } =
    [.. Decimal, new("ps", 1e12), new("min", 1 / 60.0), new("h", 1 / 3600.0), new("d", 1 / 86_400.0)];

    /// <summary>Null for any other word. A reference date may follow, as in "ms since 2024-03-05".</summary>
    public static TimeUnit? Named(string spelling)
    {
        if (spelling is "" or [_, >= '0' and <= '9', ..] or [>= '0' and <= '9', ..])
            return null;
        var match = Spelling().Match(spelling.Trim());
        return match.Success ? Array.Find(All, unit => match.Groups[unit.Symbol].Success) : null;
    }

    [GeneratedRegex(
        """
            ^(in\ )?
            (
                ((?<ms>m|mill?i) | (?<µs>[uµμ]|mi[ck]ro) | (?<ns>n|nano) | (?<ps>p|pico) | (?<s>)) [-\ ]?
                (s | se[ck]s? | se[ckg][ou]nd(s|en?|es|os?|i|y)?)
              | (?<s>с|сек|秒) | (?<ms>мс|毫秒) | (?<µs>мкс)
              | (?<min>mins? | minut(e[sn]?|os|i))
              | (?<h>h | hrs? | hours? | std | stunden?)
              | (?<d>d | days?)
            )
            \.?(\ since\ .*)?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Spelling();
}
