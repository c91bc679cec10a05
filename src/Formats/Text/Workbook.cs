using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace LOpInf.Formats;

/// <summary>Excel workbooks. A sheet is turned into text, and read as any other table.</summary>
internal static partial class Workbook
{
    // The reader goes through every cell up to the last that is formatted, at some 4 ns each.
    private const double MaxCells = 1e9;

    // A cell is held as an object and then as text, which takes ten times the memory of a number.
    private const double MaxHeldCells = Limits.Numbers / 10;

    private static readonly Dialect Tabs = new('\t', false);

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
        var all = FileFormats.ThroughLibrary(() => Sheets(file));

        // A few numbers that are stored as text count only where no sheet has others, since a sheet of notes may have some.
        static bool HasStored(List<Row> rows) => rows.Exists(row => row.Cells.Any(cell => cell is double or int));
        var minWritten = all.Exists(sheet => HasStored(sheet.Rows)) ? Spacing.MinSamples : 1;
        var sheets = all.FindAll(sheet =>
            HasStored(sheet.Rows) || sheet.Rows.Count(row => row.Cells.Any(IsWritten)) >= minWritten
        );
        var chosen = Selection.Variable(file, [.. sheets.Select(sheet => (sheet.Name, $"a sheet of {sheet.Rows.Count} rows"))]);
        return [TextTable.Read(file, LinesOf(sheets[chosen].Rows), Tabs)];
    }

    /// <summary>Whether it is a number that is stored as text.</summary>
    private static bool IsWritten(object? cell) => cell is string text && double.IsFinite(Tabs.Number(text.Replace(',', '.')));

    private static List<(string Name, List<Row> Rows)> Sheets(DataFile file)
    {
        var stream = file.Stream;
        if (stream.ReadByte() == 'P')
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            Limits.Checked(zip.Entries.Sum(entry => (double)entry.Length), Limits.Bytes, "unpacked bytes");
        }
        stream.Position = 0;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
        List<(string, List<Row>)> sheets = [];
        do
        {
            if ((double)reader.RowCount * reader.FieldCount > MaxCells)
            {
                throw file.Refusal(
                    $"its sheet '{Table.Excerpt(reader.Name)}' reaches to row {reader.RowCount} and column {reader.FieldCount}, "
                        + $"which is over the limit of {MaxCells:G3} cells. Delete the unused ones, or save it as CSV."
                );
            }
            sheets.Add((reader.Name, RowsOf(reader)));
        } while (reader.NextResult());
        return sheets;
    }

    /// <summary>Those that hold something. A cell that is only formatted makes a sheet reach that far.</summary>
    private static List<Row> RowsOf(IExcelDataReader reader)
    {
        List<Row> rows = [];
        var held = 0L;
        var width = reader.FieldCount;
        for (var number = 0; reader.Read(); number++)
        {
            var filled = width;
            while (filled > 0 && reader.GetValue(filled - 1) is null)
                filled--;
            if (filled == 0)
                continue;
            Limits.Checked(held += filled, MaxHeldCells, "cells");
            rows.Add(new(number, [.. Enumerable.Range(0, filled).Select(reader.GetValue)]));
        }
        return rows;
    }

    /// <summary>Lines have the numbers of their rows and equally many cells, without the empty margin on the left.</summary>
    private static Lines LinesOf(List<Row> rows)
    {
        var margin = rows.Min(row => Array.FindIndex(row.Cells, cell => cell is not null));
        var width = rows.Max(row => row.Cells.Length);
        Limits.Checked((double)rows.Count * width, MaxHeldCells, "cells");
        var hasDecimalComma = rows.Exists(row => row.Cells.Any(cell => cell is string text && DecimalComma().IsMatch(text)));
        var text = new StringBuilder();
        var number = 0;
        foreach (var row in rows)
        {
            text.Append('\n', row.Number - number);
            text.AppendJoin('\t', row.Cells.Skip(margin).Select(cell => TextOf(cell, hasDecimalComma)));
            text.Append('\t', width - row.Cells.Length);
            number = row.Number;
        }
        return new(Encoding.UTF8.GetBytes(text.Append('\n').ToString()));
    }

    private static string TextOf(object? cell, bool hasDecimalComma) =>
        cell switch
        {
            DateTime stamp => $"{stamp:yyyy-MM-dd HH:mm:ss.ffffff}",
            TimeSpan span => $"{span.TotalSeconds} s",
            string text when hasDecimalComma && IsWritten(text) => text.Replace(',', '.').Trim(),
            string text => $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"")}\"",
            _ => $"{cell}",
        };

    /// <summary>A number whose comma cannot part thousands.</summary>
    [GeneratedRegex(@"^\s*[-+]?(?![1-9][0-9]{0,2},[0-9]{3}\s*$)[0-9]+,[0-9]+([eE][-+]?[0-9]+)?\s*$")]
    private static partial Regex DecimalComma();

    /// <param name="Number">Counted from 0.</param>
    private sealed record Row(int Number, object?[] Cells);
}
