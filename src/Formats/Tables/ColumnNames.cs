using System.Text;
using System.Text.RegularExpressions;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>What the name of a column or a variable suggests. Its values must bear that out.</summary>
internal static partial class ColumnNames
{
    private const RegexOptions Style = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    /// <summary>Whether it can mean nothing but the time, as "time", "t_ms" and "TimeUS".</summary>
    public static bool IsTime(string name)
    {
        if (name == "")
            return false;
        var match = PlainTime().Match(WordsOf(name));
        return match.Success && (!match.Groups["unit"].Success || TimeUnitIn(name) != "");
    }

    /// <summary>Whether it is a time or may be one, as "time_left", "seconds_elapsed", "millis" and "Czas [ms]" may.</summary>
    public static bool MayBeTime(Channel column) =>
        TimeUnit.Named(column.Unit) is not null
        || (column.Name != "" && WordsOf(column.Name) is var words && (TimeWord().IsMatch(words) || UnitAmong(words) != ""));

    /// <summary>Whether it is what programs call a vector of times, as "time_id" and "tout" are.</summary>
    public static bool IsTimeVector(string name) => IsTime(name) || TimeVector().IsMatch(name);

    /// <summary>
    /// The unit in the name of a time: whatever stands in brackets or after "/" or "in", or else a word that is a unit.
    /// </summary>
    public static string TimeUnitIn(string name) =>
        MarkedUnit().Match(name) is { Success: true } marked ? marked.Groups["unit"].Value.Trim() : UnitAmong(WordsOf(name));

    /// <summary>Whether it belongs to the time even if it never rises, as "hour" and "dt" do.</summary>
    public static bool IsPartOfTime(string name) => PartOfTime().IsMatch(name);

    /// <summary>Whether it counts frames or samples.</summary>
    public static bool IsCounter(Channel column) =>
        (column.Name != "" && (column.Name == "#" || Counter().IsMatch(WordsOf(column.Name))))
        || (column.Unit.Length > 1 && Counter().IsMatch(column.Unit));

    /// <summary>Whether it says which trial a row belongs to.</summary>
    public static bool IsTrial(string name) => name != "" && Trial().IsMatch(WordsOf(name));

    /// <summary>Whether it says where on the structure a row was measured.</summary>
    public static bool IsPlace(string name) => name != "" && Place().IsMatch(WordsOf(name));

    public static bool IsFrequency(string name) => Frequency().IsMatch(name);

    /// <summary>In lower case, with one blank between words: "TimeUS" and "time_us" are both "time us".</summary>
    public static string WordsOf(string name)
    {
        var words = new StringBuilder(name.Length + 1);
        var length = 0;
        for (var k = 0; k < name.Length; k++)
        {
            // A capital begins a word, but not the S of mS.
            var isCapital = k > 0 && char.IsUpper(name[k]) && char.IsLower(name[k - 1]);
            if (!char.IsLetterOrDigit(name[k]) || (isCapital && !(length == 1 && "munµμ".Contains(name[k - 1]))))
                length = 0;
            if (!char.IsLetterOrDigit(name[k]))
                continue;
            if (length++ == 0 && words.Length > 0)
                words.Append(' ');
            words.Append(char.ToLowerInvariant(name[k]));
        }
        var joined = words.ToString();
        return joined.StartsWith("time", StringComparison.Ordinal) ? JoinedUnit().Replace(joined, " ") : joined;
    }

    /// <summary>A single letter is a unit only at the end, and a "d" there is an index more often than days.</summary>
    private static string UnitAmong(string text)
    {
        var words = text.Split(' ');
        for (var k = words.Length - 1; k >= 0; k--)
            if ((words[k].Length > 1 || (k == words.Length - 1 && words[k] != "d")) && TimeUnit.Named(words[k]) is not null)
                return words[k];
        return "";
    }

    [GeneratedRegex(@"(?<=^(time|timestamp))(?=([mun]s|sec)\b)")]
    private static partial Regex JoinedUnit();

    [GeneratedRegex(
        @"^(t|times?|time ?stamps?|(elapsed|relative) ?time|zeit|temps|tiempo|tempo)( (in )?(?<unit>\p{L}+))?$",
        Style
    )]
    private static partial Regex PlainTime();

    [GeneratedRegex(
        @"(time|times|stamps?|zeit)[0-9]*\b|^t[0-9]*\b"
            + @"|\b(temps|tiempo|tempo|ts|elapsed|epoch|clock|czas|čas|tid|tijd|aika|время)\b|时间|時間",
        Style
    )]
    private static partial Regex TimeWord();

    [GeneratedRegex(@"^(time[_0-9].*|t(out|span|vec|[0-9]+)|time_?vec(tor)?)$", Style)]
    private static partial Regex TimeVector();

    [GeneratedRegex(@"[(\[](?![0-9]+[)\]])(?<unit>[^()\[\]]+)[)\]]|(/|[ _]in[ _]) *(?<unit>\p{L}+)$", Style)]
    private static partial Regex MarkedUnit();

    [GeneratedRegex(
        @"^((sub ?)?(samples?|frames?)|row|line|scan|packet|seq(uence)?|step|increment|index|idx|counter"
            + @"|unnamed 0|no|nr|number|n|i)( ?(no|nr|num|number|id|idx|index|count|counter))?$",
        Style
    )]
    private static partial Regex Counter();

    [GeneratedRegex("^(year|month|day|hour|minute|dt|delta[ _]?t(ime)?)$", Style)]
    private static partial Regex PartOfTime();

    [GeneratedRegex(@"^(trial|run|test|repeat|repetition|record|case|hit|shot)( ?(no|nr|num|number|id|index))?$", Style)]
    private static partial Regex Trial();

    [GeneratedRegex(
        @"^(node|point|sensor|channel|marker|variable|signal|joint|dof|location|probe|element|particle|bodypart"
            + @"|component|direction)s?( ?(no|nr|num|number|id|label|name|tag|type))?$",
        Style
    )]
    private static partial Regex Place();

    [GeneratedRegex(@"^(freq|frequenc(y|ies)|frequenz|omega|f_hz)([ _/]+hz)?$", Style)]
    private static partial Regex Frequency();
}
