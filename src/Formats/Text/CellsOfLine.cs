using System.Runtime.CompilerServices;

namespace LOpInf.Formats;

/// <summary>Goes through the cells of a line. A separator within quotes does not count, and a space stands for any run of blanks.</summary>
internal ref struct CellsOfLine(ReadOnlySpan<byte> line, byte separator)
{
    private ReadOnlySpan<byte> rest = line;
    private bool ended;

    public ReadOnlySpan<byte> Current { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> WithoutBlanks(ReadOnlySpan<byte> text)
    {
        var first = 0;
        while (first < text.Length && text[first] is (byte)' ' or (byte)'\t' or (byte)'\f')
            first++;
        return text[first..];
    }

    public readonly CellsOfLine GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (separator == ' ')
            ended |= (rest = WithoutBlanks(rest)).IsEmpty;
        if (ended)
            return false;

        var end = 0;
        while (true)
        {
            end = rest[end..].IndexOfAny(separator, separator == ' ' ? (byte)'\t' : separator, (byte)'"') is >= 0 and var found
                ? end + found
                : rest.Length;
            if (end == rest.Length || rest[end] != '"')
                break;

            // A quote that nothing closes is an inch mark.
            end += rest[(end + 1)..].IndexOf((byte)'"') + 2;
        }
        Current = rest[..end];
        ended = end == rest.Length;
        rest = ended ? default : rest[(end + 1)..];
        return true;
    }
}
