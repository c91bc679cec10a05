using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>LabVIEW's .lvm: a header, then segments that each have a header, the names and the rows.</summary>
internal static class LabView
{
    public static bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith("LabVIEW Measurement"u8);

    public static IReadOnlyList<Table> Read(DataFile file)
    {
        var lines = Lines.Of(file);
        var dialect = new Dialect(lines.Count > 1 && !lines[1].Contains((byte)'\t') ? ',' : '\t', false);
        Dictionary<string, string[]> header = [];
        Dictionary<(int Column, string Name), List<Piece>> pieces = [];
        for (var line = 1; line < lines.Count;)
        {
            var cells = lines.Cells(lines[line++], dialect);
            if (cells[0] == "Decimal_Separator")
                dialect = dialect with { DecimalComma = cells is [_, ",", ..] };
            if (cells[0] != "X_Value")
            {
                header[cells[0]] = cells;
                continue;
            }

            List<double[]> rows = [];
            for (; line < lines.Count && !char.IsAsciiLetter((char)lines[line][0]) && lines[line][0] != '*'; line++)
            {
                Limits.Checked((rows.Count + 1.0) * cells.Length, 64.0 * lines.Bytes, "cells");
                rows.Add(new double[cells.Length]);
                Array.Fill(rows[^1], double.NaN);
                TextTable.Parse(lines[line], dialect, rows[^1]);
            }
            for (var column = 1; column < cells.Length; column++)
            {
                if (cells[column] is "X_Value" or "Comment" or "")
                    continue;
                var piece = PieceOf(file, header, dialect, cells, column, rows);
                if (piece.Times.Count == 0)
                    continue;

                // A segment goes on where the one before it ended, or starts another trial.
                var earlier = pieces.TryGetValue((column, cells[column]), out var known)
                    ? known
                    : pieces[(column, cells[column])] = [];
                if (earlier is [.., var last] && last.Times[^1] < piece.Times[0])
                {
                    last.Times.AddRange(piece.Times);
                    last.Values.AddRange(piece.Values);
                }
                else
                {
                    earlier.Add(piece);
                }
            }
        }

        var repeated = pieces.Keys.CountBy(key => key.Name).Where(name => name.Value > 1).Select(name => name.Key).ToHashSet();
        return Traces.Tables(
            file,
            pieces.SelectMany(channel =>
                channel.Value.Select(piece => new Trace(
                    repeated.Contains(channel.Key.Name)
                        ? new($"{piece.Channel.Name}#{channel.Key.Column}", piece.Channel.Unit)
                        : piece.Channel,
                    new([.. piece.Times]),
                    [.. piece.Values]
                ))
            )
        );
    }

    private static Piece PieceOf(
        DataFile file,
        Dictionary<string, string[]> header,
        Dialect dialect,
        string[] names,
        int column,
        List<double[]> rows
    )
    {
        string Field(string key) => header.GetValueOrDefault(key)?.ElementAtOrDefault(column) ?? "";
        if (Field("X_Dimension") == "Frequency")
            throw file.NoHistory("a spectrum");

        var clock = Array.LastIndexOf(names, "X_Value", column);
        var (origin, step) = (dialect.Number(Field("X0")), dialect.Number(Field("Delta_X")));
        var filled = rows.Take(rows.FindLastIndex(row => !double.IsNaN(row[column])) + 1).ToArray();
        return new Piece(
            TextHeader.ChannelOf(names[column], Field("Y_Unit_Label")),
            [.. filled.Select((row, k) => double.IsNaN(row[clock]) ? origin + k * step : row[clock])],
            [.. filled.Select(row => row[column])]
        );
    }

    private sealed record Piece(Channel Channel, List<double> Times, List<double> Values);
}
