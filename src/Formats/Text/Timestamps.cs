using System.Globalization;
using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>
/// Times of day, with or without a date, and durations as pandas prints them. Only a date with the year first is read,
/// since the others are ambiguous.
/// </summary>
internal sealed partial class Timestamps
{
    private const int MaxLength = 64;
    private const int Minute = 60;
    private const int Hour = 3600;
    private const int Day = 86_400;

    private decimal? origin;
    private decimal last;
    private decimal passed;

    public static bool Is(ReadOnlySpan<byte> cell) =>
        cell.Length < MaxLength && cell.Contains((byte)':') && Pattern().IsMatch(Lines.Decode(Dialect.Unquoted(cell)));

    /// <summary>
    /// A duration in seconds, or the seconds since the first stamp. Where the clock starts again without a date to go by,
    /// midnight has passed.
    /// </summary>
    public double Next(ReadOnlySpan<byte> cell)
    {
        var stamp = Pattern().Match(Lines.Decode(Dialect.Unquoted(cell)));
        if (!stamp.Success)
            return Dialect.Unquoted(cell).IsEmpty ? double.NaN : Dialect.Word;

        var seconds = SecondsOfDay(stamp);
        if (stamp.Groups["days"].Success)
            return (double)(Day * Part(stamp, "days") + seconds);

        var round = stamp.Groups["h"].Success ? Day : Hour;
        var date = stamp.Groups["date"].Value;
        if (date is [_, _, _, _, '-' or '/' or '.', ..] && DateOnly.TryParse(date, CultureInfo.InvariantCulture, out var day))
            seconds += (decimal)Day * day.DayNumber;
        else if (seconds < last - round / 2)
            passed += round;
        last = seconds;
        return (double)(seconds + passed - (origin ??= seconds));
    }

    private static decimal Part(Match stamp, string name) => Dialect.Exact(stamp.Groups[name].Value) ?? 0;

    private static decimal SecondsOfDay(Match stamp)
    {
        const int HalfDay = 12;
        var half = stamp.Groups["half"].Value;
        var hours = half == "" ? Part(stamp, "h") : Part(stamp, "h") % HalfDay + (half is "P" or "p" ? HalfDay : 0);
        var zone = (stamp.Groups["sign"].Value == "-" ? -1 : 1) * (Hour * Part(stamp, "zh") + Minute * Part(stamp, "zm"));
        var fraction = Dialect.Exact($"0.{stamp.Groups["fraction"].Value}0")!.Value;
        return Hour * hours + Minute * Part(stamp, "m") + Part(stamp, "s") + fraction - zone;
    }

    // After a third colon, three or six digits are a fraction. Two would be the frames of a time code.
    [GeneratedRegex(
        """
            ^( (?<days>-?[0-9]{1,6})\ days?,?\ \+?
             | (?<date>[0-9]{1,4}[-./][0-9A-Za-z]{1,3}[-./][0-9]{1,4}) [-\ T_/,]+
             | ([A-Za-z]{3,9}\ [0-9]{1,2},? | [0-9]{1,2}\ [A-Za-z]{3,9}) \ [0-9]{4},?\ +
            )?
            ((?<h>[0-9]{1,3}):)? (?<m>[0-9]{1,2}) : (?<s>[0-9]{2})
            ([.,](?<fraction>[0-9]{1,20}) | :(?<fraction>[0-9]{3}([0-9]{3})?))?
            \ ?((?<half>[APap])[Mm])?
            \ ?(Z | UTC | GMT)? ((?<sign>[+-])(?<zh>[0-9]{2})(:?(?<zm>[0-9]{2}))?)?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Pattern();
}
