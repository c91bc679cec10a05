using System.Globalization;
using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>Times of day, with or without a date. Only a date with the year first is read, since the others are ambiguous.</summary>
internal sealed partial class Timestamps
{
    private decimal? origin;
    private decimal last,
        passed;

    public static bool Is(ReadOnlySpan<byte> cell) =>
        cell.Length < 64 && cell.Contains((byte)':') && Pattern().IsMatch(Lines.Decode(Dialect.Unquoted(cell)));

    /// <summary>The seconds since the first stamp. Where the clock starts again without a date to go by, midnight has passed.</summary>
    public double Next(ReadOnlySpan<byte> cell)
    {
        var stamp = Pattern().Match(Lines.Decode(Dialect.Unquoted(cell)));
        if (!stamp.Success)
            return Dialect.Word;
        decimal Part(string name) =>
            stamp.Groups[name].Success
                ? decimal.Parse(stamp.Groups[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                : 0;

        var hours = stamp.Groups["half"].Success
            ? Part("h") % 12 + (stamp.Groups["half"].Value is "P" or "p" ? 12 : 0)
            : Part("h");
        var zone = (stamp.Groups["sign"].Value == "-" ? -1 : 1) * (60 * Part("zh") + Part("zm"));
        var seconds = 3600 * hours + 60 * (Part("m") - zone) + Part("s");
        var round = stamp.Groups["h"].Success ? 86_400 : 3600;
        if (
            stamp.Groups["date"].Value is [_, _, _, _, '-' or '/', ..] date
            && DateOnly.TryParse(date, CultureInfo.InvariantCulture, out var day)
        )
            seconds += 86_400m * day.DayNumber;
        else if (seconds < last - round / 2)
            passed += round;
        last = seconds;
        return (double)(seconds + passed - (origin ??= seconds));
    }

    [GeneratedRegex(
        @"^((?<date>[0-9]{1,4}[-./][0-9A-Za-z]{1,3}[-./][0-9]{1,4})[ T_]+)?((?<h>[0-9]{1,2}):)?(?<m>[0-9]{1,2}):(?<s>[0-9]{2}([.,][0-9]{1,20})?) ?((?<half>[APap])[Mm])?(Z|(?<sign>[+-])(?<zh>[0-9]{2}):?(?<zm>[0-9]{2}))?$"
    )]
    private static partial Regex Pattern();
}
