using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace LOpInf.Formats;

/// <summary>Excel workbooks. A sheet is turned into text, and read as any other table.</summary>
internal static class Workbook
{
    private const int MaxRows = 1 << 20;

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head is [0xd0, 0xcf, 0x11, 0xe0, ..]
        || (
            head.StartsWith("PK"u8)
            && head.Length > 30
            && (
                head[30..].StartsWith("[Content_Types]"u8)
                || head[30..].StartsWith("xl/"u8)
                || head[30..].StartsWith("docProps/"u8)
                || head[30..].StartsWith("_rels/"u8)
            )
        );

    public static IReadOnlyList<Table> Read(DataFile file)
    {
        var sheets = FileFormats.ThroughLibrary(() => Sheets(file.Stream)).Where(sheet => sheet.HasNumbers).ToArray();
        var chosen = sheets[
            Selection.Variable(file, [.. sheets.Select(sheet => (sheet.Name, $"a sheet of {sheet.Lines.Count} rows"))])
        ];
        return [TextTable.Read(file, chosen.Lines, new Dialect('\t', false))];
    }

    private static List<(string Name, Lines Lines, bool HasNumbers)> Sheets(Stream stream)
    {
        if (stream.ReadByte() == 'P')
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            Limits.Checked(zip.Entries.Sum(entry => (double)entry.Length), Limits.Bytes, "unpacked bytes");
        }
        stream.Position = 0;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
        List<(string, Lines, bool)> sheets = [];
        do
        {
            Limits.Checked((double)reader.RowCount * reader.FieldCount, Limits.Numbers / 10, "cells");
            var (rows, hasNumbers, margin) = (new List<string[]>(), false, int.MaxValue);
            while (reader.Read() && rows.Count < MaxRows)
            {
                var cells = Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).ToArray();
                hasNumbers |= cells.Any(cell => cell is double or int);
                if (Array.FindIndex(cells, cell => cell is not null) is >= 0 and var first)
                    margin = Math.Min(margin, first);
                rows.Add([.. cells.Select(TextOf)]);
            }
            sheets.Add(
                (
                    reader.Name,
                    new Lines(Encoding.UTF8.GetBytes(string.Join('\n', rows.Select(row => string.Join('\t', row.Skip(margin)))))),
                    hasNumbers
                )
            );
        } while (reader.NextResult());
        return sheets;
    }

    private static string TextOf(object? cell) =>
        cell switch
        {
            DateTime stamp => $"{stamp:yyyy-MM-dd HH:mm:ss.ffffff}",
            TimeSpan span => $"{span.TotalSeconds}",
            string text => $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"")}\"",
            _ => $"{cell}",
        };
}
