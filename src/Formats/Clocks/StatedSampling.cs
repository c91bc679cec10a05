using System.Text.RegularExpressions;

namespace LOpInf.Formats;

/// <summary>A number that a file states beside its data: in a header, as a variable, or as an attribute.</summary>
/// <param name="Value">NaN where it is a word, which then stands in <paramref name="Unit"/>.</param>
internal sealed record Setting(string Name, double Value, string Unit = "");

/// <summary>What a file's settings say about its times. Null where they say nothing, or contradict each other.</summary>
/// <param name="Step">In seconds, as <paramref name="Start"/> is.</param>
/// <param name="StepName">The setting that gave the step.</param>
/// <param name="TimeUnit">As the file spells it.</param>
internal sealed partial record StatedSampling(double? Step, string StepName, double? Start, double? Samples, string? TimeUnit)
{
    // A step and a rate agree if they differ by no more than this part, since either may be rounded in print.
    private const double Agreement = 0.01;

    private const RegexOptions Style = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    public static StatedSampling None { get; } = new(null, "", null, null, null);

    public static StatedSampling Of(IReadOnlyList<Setting> settings)
    {
        Setting[] Named(Regex name) => [.. settings.Where(setting => name.IsMatch(Squeezed(setting.Name)))];
        var timeUnit = Named(UnitName()).FirstOrDefault(setting => setting.Unit != "")?.Unit;

        // A setting may have its unit in another, as isi has in isi_units.
        string UnitOf(Setting setting) =>
            setting.Unit != ""
                ? setting.Unit
                : settings.FirstOrDefault(other => Squeezed(other.Name).TrimEnd('s') == Squeezed(setting.Name) + "unit")?.Unit
                    ?? "";
        double Seconds(Setting setting, Regex name)
        {
            var unit = UnitOf(setting) is [_, ..] own ? own : name.Match(Squeezed(setting.Name)).Groups["unit"].Value;
            unit = unit == "" ? timeUnit ?? "" : unit;
            if (unit != "")
                return setting.Value / (Formats.TimeUnit.Named(unit)?.PerSecond ?? double.NaN);

            // An interval of 2 is as likely to be in ms. Only dt is in seconds by convention.
            var isDoubtful = name == IntervalName() && setting.Value >= 1 && Squeezed(setting.Name) != "dt";
            return isDoubtful ? double.NaN : setting.Value;
        }

        // Rates come first, since they are round numbers where intervals are rounded. Only dt is as good.
        (string Name, double Step)[] steps =
        [
            .. Named(RateName())
                .Select(rate => (rate.Name, Step: 1 / Hertz(rate, UnitOf(rate))))
                .Concat(Named(IntervalName()).Select(interval => (interval.Name, Step: Seconds(interval, IntervalName()))))
                .Where(stated => stated.Step > 0 && double.IsFinite(stated.Step))
                .OrderByDescending(stated => Squeezed(stated.Name) == "dt"),
        ];
        var agree = steps.Length > 0 && steps.All(other => Math.Abs(other.Step / steps[0].Step - 1) <= Agreement);
        return new(
            agree ? steps[0].Step : null,
            agree ? steps[0].Name : "",
            Named(StartName()).Select(start => (double?)Seconds(start, StartName())).FirstOrDefault(IsNumber),
            Named(CountName()).Select(count => (double?)count.Value).FirstOrDefault(IsNumber),
            timeUnit
        );
    }

    /// <summary>Whether a number of this name would say something, and so is worth reading.</summary>
    public static bool IsTelling(string name) =>
        new[] { IntervalName(), RateName(), StartName() }.Any(known => known.IsMatch(Squeezed(name)));

    private static bool IsNumber(double? value) => Math.Abs(value!.Value) < Limits.Magnitude;

    private static string Squeezed(string name) => ColumnNames.WordsOf(name).Replace(" ", "");

    private static double Hertz(Setting rate, string unit)
    {
        var match = RateUnit().Match(unit != "" ? unit : RateName().Match(Squeezed(rate.Name)).Groups["unit"].Value);
        var prefix = match.Groups["prefix"].Value switch
        {
            "" => 1,
            "k" or "K" => 1e3,
            "M" => 1e6,
            _ => double.NaN,
        };
        return match.Success ? prefix * rate.Value : double.NaN;
    }

    [GeneratedRegex(
        @"^(dt|delta[tx]|isi|(x|t|wf|time|horizontal)?(interval|increment|incr?)|(time|sample|sampling)(step|period|interval)"
            + @"|sampl(e|ing)time)(?<unit>[mun]?s)?$",
        Style
    )]
    private static partial Regex IntervalName();

    [GeneratedRegex(
        @"^(fs|fps|sr|srate|sampledat|abtastrate|(actual|export|capture|time)?(sampl(e|ing)|frame|scan)(rate|freq|frequency))"
            + @"(?<unit>k?hz)?$",
        Style
    )]
    private static partial Regex RateName();

    [GeneratedRegex(@"^((?<prefix>[kM])?(Hz|Sa?/s|S/sec|sps|samples?(/s(ec(ond)?)?)?|fps|1/s))?$", Style)]
    private static partial Regex RateUnit();

    [GeneratedRegex(@"^([tx]0|[tx]?start|starttime|xzero|xorigin|wfstartoffset)(?<unit>[mun]?s)?$", Style)]
    private static partial Regex StartName();

    [GeneratedRegex(@"^(npts|(n|numberof)?(points|samples)|recordlength)$", Style)]
    private static partial Regex CountName();

    [GeneratedRegex(@"^((t|time|times|timestamps?|horizontal)units?|wfxunitstring)$", Style)]
    private static partial Regex UnitName();
}
