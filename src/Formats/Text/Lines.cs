using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;

namespace LOpInf.Formats;

/// <summary>The lines of a text that hold more than blanks and separators. They stay bytes, in which numbers are ASCII.</summary>
internal sealed class Lines
{
    // A cell in quotes may run over this many lines. A quote that is not closed by then is a stray one.
    private const int MaxBreaksInCell = 16;

    private static readonly SearchValues<byte> Idle = SearchValues.Create(" \t\f,;\""u8);

    private readonly ReadOnlyMemory<byte> bytes;
    private readonly List<Line> lines = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lines(ReadOnlyMemory<byte> text)
    {
        bytes = text;
        var rest = text.Span.TrimEnd("\x1a\0"u8);
        for (int start = 0, number = 1; start < rest.Length; number++)
        {
            var length = LengthOfLine(rest[start..], out var breaks);
            if (rest.Slice(start, length).ContainsAnyExcept(Idle))
                lines.Add(new(number, start, length));
            number += breaks;
            start += length + LengthOfBreak(rest[(start + length)..]);
        }
        IsClosed = lines is [.., var last] && last.Start + last.Length < rest.Length;
    }

    /// <summary>Whether a line break follows the last line. Where none does, the file may have been cut inside it.</summary>
    public bool IsClosed { get; }

    public int Count => lines.Count;

    public int Bytes => bytes.Length;

    public ReadOnlySpan<byte> Content => bytes.Span;

    public ReadOnlySpan<byte> this[int line] => bytes.Span.Slice(lines[line].Start, lines[line].Length);

    /// <summary>Whether a cell was neither ASCII nor UTF-8, and so had to be guessed.</summary>
    public bool GuessedCodePage { get; private set; }

    public static Lines Of(DataFile file)
    {
        var bytes = Narrowed(file.ReadOrMap());
        if (bytes.Span.Slice(0, Math.Min(bytes.Length, 4096)).TrimEnd((byte)0).Contains((byte)0))
            throw file.Refusal(
                "its format is not one that can be read. If it is compressed, unpack it. Or save it as CSV, NPY, MAT or HDF5."
            );
        return new Lines(bytes) is { Count: > 0 } lines
            ? lines
            : throw file.Refusal("the file is empty, apart from blanks. Save or copy it again.");
    }

    /// <summary>Text without its byte order mark, and as UTF-8 if it was UTF-16 or UTF-32.</summary>
    public static ReadOnlyMemory<byte> Narrowed(ReadOnlyMemory<byte> text)
    {
        var wide = text.Span switch
        {
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0xff, 0xfe, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        if (wide is not null)
            text = Encoding.Convert(wide, Encoding.UTF8, text.ToArray());
        return text.Span.StartsWith(Encoding.UTF8.Preamble) ? text[3..] : text;
    }

    /// <summary>UTF-8, or else Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(text);

    /// <summary>Counted from 1, as an editor shows it.</summary>
    public int NumberOf(int line) => lines[line].Number;

    public string Text(int line) => Decode(this[line]);

    public string[] Cells(ReadOnlySpan<byte> content, Dialect dialect)
    {
        List<string> cells = [];
        GuessedCodePage |= !Utf8.IsValid(content);
        foreach (var cell in dialect.Split(content))
            cells.Add(Decode(Dialect.Unquoted(cell)).Replace("\"\"", "\"").ReplaceLineEndings(" ").Trim());
        return [.. cells];
    }

    public InvalidDataException Fault(int line, string cause) => new($"line {NumberOf(line)} {cause}");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LengthOfBreak(ReadOnlySpan<byte> text) =>
        text.StartsWith("\r\n"u8) ? 2
        : text.StartsWith("\r\r\n"u8) ? 3
        : 1;

    /// <param name="breaks">How many line breaks stand inside its cells.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int LengthOfLine(ReadOnlySpan<byte> text, out int breaks)
    {
        breaks = 0;
        var end = 0;
        while (text[end..].IndexOfAny((byte)'\r', (byte)'\n', (byte)'"') is >= 0 and var found)
        {
            end += found;
            if (text[end] != '"')
                return end;
            var opensCell = end == 0 || text[end - 1] is (byte)',' or (byte)';' or (byte)'\t';
            end += opensCell ? LengthOfQuoted(text[end..], ref breaks) : 1;
        }
        return text.Length;
    }

    /// <summary>One for a quote that does not enclose a whole cell.</summary>
    private static int LengthOfQuoted(ReadOnlySpan<byte> text, ref int breaks)
    {
        var inside = 0;
        for (var end = 1; end < text.Length && inside <= MaxBreaksInCell; end++)
        {
            if (text[end] is (byte)'\r' or (byte)'\n')
            {
                inside++;
                end += LengthOfBreak(text[end..]) - 1;
            }
            else if (text[end] == '"' && text[++end..] is not [(byte)'"', ..])
            {
                if (end < text.Length && !",;\t\r\n"u8.Contains(text[end]))
                    return 1;
                breaks += inside;
                return end;
            }
        }
        return 1;
    }

    private readonly record struct Line(int Number, int Start, int Length);
}
