namespace LOpInf.Formats;

/// <summary>MATLAB's level 4: matrices one after another, each after five integers and its name.</summary>
internal static class Mat4
{
    private const int HeaderLength = 20,
        Text = 1,
        Sparse = 2;

    private static readonly string[] Types = ["f8", "f4", "i4", "i2", "u2", "u1"];

    public static bool Recognises(ReadOnlySpan<byte> head) => HeaderOf(head) is not null;

    public static IReadOnlyList<Table> Read(DataFile file)
    {
        List<(string, Node)> variables = [];
        for (var rest = file.ReadAll().AsMemory(); !rest.IsEmpty;)
        {
            var (code, rows, columns, complex, nameLength) = HeaderOf(rest.Span)
                ?? throw (rest.Length < HeaderLength ? Limits.Truncated() : new InvalidDataException("a header is damaged"));
            var type = Types[code / 10 % 10];
            var size = (double)rows * columns * RawNumbers.SizeOf(type);
            if (HeaderLength + nameLength + size * (1 + complex) > rest.Length)
                throw Limits.Truncated();
            Limits.Checked(variables.Count, Limits.Variables, "variables");

            var data = rest.Slice(HeaderLength + nameLength, (int)size);
            double[] Values() => RawNumbers.Widen(data.Span, type, bigEndian: code >= 1000);
            variables.Add(
                (
                    Lines.Decode(rest.Span.Slice(HeaderLength, nameLength).TrimEnd((byte)0)),
                    (code % 10) switch
                    {
                        Text => MatText.Of(rows, Values()),
                        Sparse => new Node.Other("a sparse matrix"),
                        _ => complex == 1 ? new Node.Other("complex numbers") : new Node.Real([rows, columns], true, Values),
                    }
                )
            );
            rest = rest[(HeaderLength + nameLength + (int)size * (1 + complex))..];
        }
        return VariableTables.Of(file, new Node.Fields([.. variables]), recordsLast: true);
    }

    /// <summary>The digits of the code are the byte order, a zero, the type of number and the kind of matrix.</summary>
    private static (int Code, int Rows, int Columns, int Complex, int NameLength)? HeaderOf(ReadOnlySpan<byte> bytes)
    {
        for (var order = 0; order < 2 && bytes.Length >= HeaderLength; order++)
        {
            if (
                RawNumbers.Widen(bytes[..HeaderLength], "i4", order == 1)
                    is [
                        >= 0
                        and var code,
                        >= 0
                        and var rows,
                        >= 0
                        and var columns,
                        (0 or 1)
                        and var complex,
                        > 0
                        and < 256
                        and var name,
                    ]
                && (int)code / 100 == 10 * order
                && code % 100 < 60
                && code % 10 <= Sparse
            )
            {
                return ((int)code, (int)rows, (int)columns, (int)complex, (int)name);
            }
        }
        return null;
    }
}
