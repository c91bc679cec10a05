namespace LOpInf.Formats;

/// <summary>The bytes of a data set 58b: for each point its abscissa, if the spacing is uneven, and its ordinate.</summary>
/// <param name="Type">The ordinate's data type: 2 and 4 are real, 5 and 6 complex, in single and double precision.</param>
internal sealed record UniversalBinary(double Type, double Count, bool Even)
{
    private static ReadOnlySpan<byte> Delimiter => "    -1"u8;

    private int OrdinateBytes =>
        Type switch
        {
            2 => sizeof(float),
            4 => sizeof(double),
            5 => 2 * sizeof(float),
            6 => 2 * sizeof(double),
            _ => 0,
        };

    /// <summary>Writers differ on whether an abscissa has single precision or that of its ordinate.</summary>
    private int[] AbscissaBytes => Even ? [0] : [sizeof(float), sizeof(double)];

    /// <summary>Where the closing delimiter begins, if nothing but padding lies between the given length and it.</summary>
    public static int? DelimiterAfter(ReadOnlySpan<byte> rest, double length)
    {
        if (length < 0 || length > rest.Length)
            return null;
        var after = rest[(int)length..];
        var start = after.IndexOfAnyExcept(" \r\n\0"u8) - Delimiter.IndexOf((byte)'-');
        return start >= 0 && after[start..].StartsWith(Delimiter) ? (int)length + start : null;
    }

    /// <summary>
    /// The length that the points have by their count and type, where the closing delimiter confirms it. The length that
    /// the header states only decides between two such, since some writers get it wrong.
    /// </summary>
    public int? LengthIn(ReadOnlySpan<byte> rest, double stated)
    {
        var lengths = AbscissaBytes.Select(abscissa => Math.Floor(Count) * (abscissa + OrdinateBytes));
        foreach (var length in lengths.OrderBy(length => length != stated))
            if (DelimiterAfter(rest, length) is not null)
                return (int)length;
        return null;
    }

    /// <summary>Real ordinates, each after its abscissa if the spacing is uneven.</summary>
    public double[] Numbers(ReadOnlySpan<byte> data, bool bigEndian)
    {
        var ordinate = $"f{OrdinateBytes}";
        if (Even || data.IsEmpty)
            return RawNumbers.Widen(data, ordinate, bigEndian);

        var count = (int)Count;
        var pointBytes = data.Length / count;
        var abscissaBytes = pointBytes - OrdinateBytes;
        var abscissa = $"f{abscissaBytes}";
        var numbers = new double[2 * count];
        for (var k = 0; k < count; k++)
        {
            var point = data.Slice(k * pointBytes, pointBytes);
            RawNumbers.Widen(point[..abscissaBytes], abscissa, bigEndian, numbers.AsSpan(2 * k, 1));
            RawNumbers.Widen(point[abscissaBytes..], ordinate, bigEndian, numbers.AsSpan(2 * k + 1, 1));
        }
        return numbers;
    }
}
