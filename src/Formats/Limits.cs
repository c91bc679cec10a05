namespace LOpInf.Formats;

/// <summary>What a file may claim. Each claim is checked before memory is taken for it.</summary>
internal static class Limits
{
    /// <summary>Of a text, MAT or Universal file, and of one variable once it is unpacked.</summary>
    public const int Bytes = int.MaxValue - 64;

    /// <summary>Of all variables of a file together.</summary>
    public const long UnpackedBytes = 8L << 30;

    /// <summary>Of one table or variable that is held in memory.</summary>
    public const int Numbers = 1_000_000_000;

    public const int Channels = 5_000_000;
    public const int Variables = 200_000;
    public const int Nesting = 32;

    /// <summary>Deflate cannot shrink anything by more than this.</summary>
    public const int Compression = 1032;

    /// <summary>
    /// Squares of larger numbers, and of their derivatives, would overflow. Loggers write such numbers for an overload.
    /// </summary>
    public const double Magnitude = 1e30;

    /// <summary>The range of <see cref="IsStep"/>, as messages give it.</summary>
    public const string Steps = "between 1e-15 and 1e9 s";

    /// <summary>A model holds powers of the frequency, which leave the range of a double at other steps.</summary>
    public static bool IsStep(double seconds) => seconds is >= 1e-15 and <= 1e9;

    /// <exception cref="InvalidDataException">The claim is too large.</exception>
    public static int Checked(double claim, double limit, string what) => claim >= 0 && claim <= limit
        ? (int)Math.Min(claim, int.MaxValue)
        : throw new InvalidDataException($"it claims {claim:G3} {what}, which is over the limit of {limit:G3}");

    public static InvalidDataException Truncated() => new("it is truncated");
}
