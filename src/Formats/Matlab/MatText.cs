using System.Text;

namespace LOpInf.Formats;

/// <summary>The rows of a character array, whose letters lie column after column.</summary>
internal static class MatText
{
    /// <param name="codes">Whole characters, or the code units of UTF-16.</param>
    public static Node.Words Of(int rows, double[] codes)
    {
        string Row(int row) => string.Concat(Enumerable.Range(0, codes.Length / rows).Select(k => Letter(codes[k * rows + row])));
        return new Node.Words([.. Enumerable.Range(0, Math.Min(rows, codes.Length)).Select(row => Row(row).TrimEnd())]);
    }

    /// <param name="count">The entries of the array. SciPy has one for a character beyond U+FFFF, and MATLAB two.</param>
    public static Node.Words OfUtf8(int rows, double count, ReadOnlySpan<byte> content)
    {
        var text = Encoding.UTF8.GetString(content);
        return text.Length == count
            ? Of(rows, [.. text.Select(unit => (double)unit)])
            : Of(rows, [.. text.EnumerateRunes().Select(character => (double)character.Value)]);
    }

    private static string Letter(double code) => Rune.TryCreate((int)code, out var whole) ? $"{whole}" : $"{(char)code}";
}
