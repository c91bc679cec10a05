using System.Text.RegularExpressions;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>A table with a column for each time and a row for each channel.</summary>
internal static partial class SidewaysTable
{
    /// <summary>The table with a row for each time. One that has that already stays as it is.</summary>
    public static Table Upright(DataFile file, Table table)
    {
        var upright = TimesInNames(table) ?? TimesInHeader(table) ?? Transposed(table, file.Options.Samples);
        if (upright is not null)
            file.Note("its samples run along the rows, so each row is taken as a column.");
        return upright ?? table;
    }

    /// <summary>As COMSOL writes a field: the coordinates of a point, then columns such as "w (mm) @ t=0.002".</summary>
    private static Table? TimesInNames(Table table)
    {
        if (!TimedName().IsMatch(table.Columns[^1].Label))
            return null;
        var matches = table.Columns.Select(column => TimedName().Match(column.Label)).ToArray();
        var coordinates = matches.TakeWhile(match => !match.Success).Count();
        var timed = matches.Index().Skip(coordinates).ToArray();
        var fields = timed.GroupBy(column => column.Item.Groups["field"].Value).Select(field => field.ToArray()).ToArray();
        double[] TimesOf((int Index, Match Item)[] field) =>
            Array.ConvertAll(field, column => Dialect.Blanks.Number(column.Item.Groups["time"].Value));
        var times = TimesOf(fields[0]);
        var cases = timed.DistinctBy(column => column.Item.Groups["case"].Value).Count();
        if (cases > 1 || fields.Any(field => !TimesOf(field).SequenceEqual(times)))
        {
            throw new InputException(
                $"{table.Source}: its columns are fields at times, as in '{Table.Excerpt(table.Columns[^1].Label)}', but of "
                    + "several cases or at different times. Export one case, with all fields at each t=."
            );
        }

        Channel ChannelOf(int point, Match match)
        {
            var field = TextHeader.ChannelOf(match.Groups["field"].Value, "");
            double[]? place =
                coordinates == 0 ? null : [.. Enumerable.Range(0, coordinates).Select(axis => table.Cells[point, axis])];
            return new($"{point + 1}.{field.Name}", field.Unit, place);
        }

        var points = Enumerable.Range(0, table.Rows);
        IEnumerable<double> SampleAt(int time) =>
            points.SelectMany(point => fields.Select(field => table.Cells[point, field[time].Index]));
        double[] cells = [.. Enumerable.Range(0, times.Length).SelectMany(SampleAt)];
        Channel[] channels = [.. points.SelectMany(point => fields.Select(field => ChannelOf(point, field[0].Item)))];
        return new(table.Source, channels, new Sheet(cells, channels.Length))
        {
            Clock = new(times, "t", matches[^1].Groups["unit"].Value),
            Stated = table.Stated,
        };
    }

    /// <summary>As a pivot table is: "node" and then the times, above a row for each node.</summary>
    private static Table? TimesInHeader(Table table)
    {
        if (!ColumnNames.IsPlace(table.Columns[0].Name) || table.Columns.Length <= Spacing.MinSamples)
            return null;
        double[] times = [.. table.Columns.Skip(1).Select(column => Dialect.Blanks.Number(column.Name))];
        if (!times.All(double.IsFinite) || !Spacing.Of(times).KeepsRising)
            return null;
        return Turned(table, hasLabels: true) with { Clock = new(times) };
    }

    /// <summary>A table without names is turned if --samples says so, or if it is wide and its first row is a clock.</summary>
    private static Table? Transposed(Table table, SampleAxis? samples)
    {
        if (samples == SampleAxis.Rows || table.Columns.Any(column => column.Name != "") || table.StampColumns.Count > 0)
            return null;
        if (samples is null && (table.Columns.Length <= table.Rows || table.Columns.Length < Spacing.MinSamples))
            return null;
        var turned = Turned(table, hasLabels: !table.HasNumber(0));
        var isWanted =
            samples is not null || Spacing.IsEven(turned.Cells.Column(0)) || ColumnNames.IsTime(turned.Columns[0].Name);
        return isWanted && !Spacing.IsEven(table.Cells.Column(0)) ? turned : null;
    }

    private static Table Turned(Table table, bool hasLabels)
    {
        var skipped = hasLabels ? 1 : 0;
        var cells = table.Cells.Transposed();
        Channel[] channels = hasLabels
            ? [.. Enumerable.Range(0, table.Rows).Select(row => TextHeader.ChannelOf(table.Text(row, 0), ""))]
            : Table.Unnamed(table.Rows);
        cells = cells with { First = cells.First + skipped * cells.RowStride, Rows = cells.Rows - skipped };
        return new(table.Source, channels, cells) { Stated = table.Stated, PlaceOf = sample => $"column {sample + skipped + 1}" };
    }

    [GeneratedRegex(
        @"^(?<field>.*?) ?@ ?(t|time) ?= ?(?<time>[-+.0-9Ee]+) ?\[?(?<unit>\p{L}*)\]?(?<case>.*)$",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex TimedName();
}
