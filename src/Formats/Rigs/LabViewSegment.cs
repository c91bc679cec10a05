using System.Globalization;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>A number of a header, with how far it may be from the one that was rounded to it.</summary>
internal readonly record struct Rounded(double Value, double Error)
{
    /// <summary>What LabVIEW prints unless it is told otherwise.</summary>
    public const int UsualDecimals = 6;

    /// <summary>Of a double, with room for a few operations.</summary>
    private const double Precision = 4e-16;

    /// <param name="minDecimals">A number with fewer than this has lost its trailing zeros.</param>
    public static Rounded Of(string text, Dialect dialect, int minDecimals)
    {
        var value = dialect.Number(text);
        var parts = text.Split('E', 'e');
        var point = parts[0].IndexOfAny(['.', ',']);
        var printed = point < 0 ? 0 : parts[0].Length - point - 1;
        var decimals = printed < minDecimals ? UsualDecimals : printed;
        var exponent = parts.Length > 1 ? dialect.Number(parts[1]) : 0;
        return new(value, 0.5 * Math.Pow(10, exponent - decimals) + Precision * Math.Abs(value));
    }

    public Rounded Since(Rounded earlier) => new(Value - earlier.Value, Error + earlier.Error);
}

/// <summary>One channel in one segment of a LabVIEW file.</summary>
/// <param name="Origin">X0.</param>
/// <param name="Step">Delta_X.</param>
/// <param name="Stamp">Date and Time, in seconds since the file's first day. NaN where they are not given.</param>
/// <param name="Times">The X values, which are NaN where the file has none.</param>
internal sealed record LabViewSegment(
    Channel Channel,
    string TimeUnit,
    Rounded Origin,
    Rounded Step,
    Rounded Stamp,
    double[] Times,
    double[] Values
)
{
    /// <summary>A time may be given in milliseconds. With fewer decimals it is exact.</summary>
    public const int MinDecimalsOfTime = 3;

    /// <summary>LabVIEW may hold a stamp as a double of seconds since 1904, however many digits it prints.</summary>
    private const double StampError = 5e-7;

    public bool HasTimes => !Times.All(double.IsNaN);

    /// <summary>The time of the first sample.</summary>
    public double Start => double.IsNaN(Times[0]) ? Origin.Value : Times[0];

    public static Rounded StampOf(int day, string time)
    {
        if (time.Replace(',', '.').Split(':') is not [var hours, var minutes, var seconds])
            return new(double.NaN, 0);
        var numbers = Dialect.Blanks;
        var second = Rounded.Of(seconds, numbers, MinDecimalsOfTime);
        var minute = (24.0 * day + numbers.Number(hours)) * 60 + numbers.Number(minutes);
        return new(60 * minute + second.Value, second.Error + StampError);
    }

    public static int? DayOf(string date) =>
        DateOnly.TryParseExact(date, "yyyy/M/d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            ? day.DayNumber
            : null;

    /// <summary>How much later the next segment begins: by X0, or by Date and Time where X0 stands still.</summary>
    public Rounded AdvanceTo(LabViewSegment next) => next.Start == Start ? next.Stamp.Since(Stamp) : next.Origin.Since(Origin);
}
