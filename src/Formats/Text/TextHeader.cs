using System.Text.RegularExpressions;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>The names and units of a text table's columns.</summary>
/// <param name="Names">Which of the lines above the table holds the names. Null where none does.</param>
internal sealed partial record TextHeader(Channel[] Columns, int? Names)
{
    // Units, and a comment or a second row of names, may stand between the names and the table.
    private const int MaxLinesBelowNames = 2;

    /// <param name="above">The lines above the table without their comment marks: as they are, and split as the rows are.</param>
    /// <param name="isIndexed">Whether the first column counts the rows. R writes no name over it.</param>
    public static TextHeader Of((string Text, string[] Cells)[] above, RowShape usual, Dialect dialect, bool isIndexed)
    {
        Line[] fitting =
        [
            .. above
                .Select((line, index) => (Index: index, Cells: Fitted(line.Text, line.Cells, usual, dialect, isIndexed)))
                .Where(line => line.Cells is not null && !line.Cells.All(IsRule))
                .Select(line => new Line(
                    line.Index,
                    line.Cells!,
                    usual.Filled,
                    IsSettings(line.Cells![..usual.Filled], dialect)
                )),
        ];
        if (fitting.Length == 0)
            return new(WithTimeAlone(above, usual.Cells), null);

        var names = NamesAmong(fitting);
        Line[] below = [.. fitting.Where(line => line.Index > names.Index && !line.IsSettings)];
        var units = below.FirstOrDefault(line => line.HasKnownUnits) ?? below.FirstOrDefault(line => MayBeUnits(line, names));

        // Names in two rows are each taken from the lower that has one. pandas writes the index's name in a row of its own.
        var lower = below.FirstOrDefault(line =>
            line != units && !names.IsComplete && line.Index <= names.Index + MaxLinesBelowNames
        );
        var upper = names.IsMostlyEmpty ? fitting.LastOrDefault(line => line.Index < names.Index) : null;
        string NameOf(int column) =>
            new[] { lower, names, upper }.Select(line => line?.All[column]).FirstOrDefault(name => name is [_, ..]) ?? "";
        string UnitOf(int column) =>
            units?.All[column].Trim('[', ']', '(', ')') is { } unit && !UnitsLabel().IsMatch(unit) ? unit : "";
        return new([.. names.All.Select((_, column) => ChannelOf(Csv.Unguarded(NameOf(column)), UnitOf(column)))], names.Index);
    }

    /// <summary>A unit that is given apart comes first. What stands in brackets is then part of the name, unless it is that unit.</summary>
    public static Channel ChannelOf(string label, string unit) =>
        ChannelOf(label) is var own && (unit is "" or "-" || own.Unit == unit) ? own : new Channel(label, unit);

    /// <summary>"mid [mm]" and "mid (mm)" are the channel mid in mm.</summary>
    private static Channel ChannelOf(string label)
    {
        var open =
            label.EndsWith(']') ? label.LastIndexOf('[')
            : label.EndsWith(')') ? label.LastIndexOf('(')
            : -1;
        if (open <= 0)
            return new(label, "");

        // Without a blank before it, x(3) and x[3] are names.
        var unit = label[(open + 1)..^1];
        var isUnit = label[open - 1] == ' ' || (label[open] == '[' ? !unit.All(char.IsAsciiDigit) : Units.IsKnown(unit));
        return isUnit ? new(label[..open].TrimEnd(), unit) : new(label, "");
    }

    /// <summary>The line with a cell for each column. Null where no way of splitting it gives that.</summary>
    private static string[]? Fitted(string text, string[] cells, RowShape usual, Dialect dialect, bool isIndexed)
    {
        string[] Padded(string[] some) => [.. some.Concat(Enumerable.Repeat("", usual.Cells)).Take(usual.Cells)];
        if (dialect.Separator != ' ' && cells.Length >= usual.Filled)
            return Padded(cells);

        // The header of a table may be separated otherwise than its rows, and names may have blanks in them.
        string[][] ways =
        [
            [.. Quoted().Matches(text).Select(match => match.Value)],
            WideGap().Split(text.Trim()),
            text.Split([',', ';'], StringSplitOptions.TrimEntries),
            [.. NameAndUnit().Matches(text).Select(match => match.Value)],
            cells,
        ];
        bool IsPlausible(string[] way) => dialect.Separator == ' ' || ColumnNames.IsTime(ChannelOf(way[0]).Name);
        if (ways.FirstOrDefault(way => way.Length == usual.Filled && IsPlausible(way)) is { } found)
            return Padded([.. found.Select(cell => cell.Trim('"'))]);
        return isIndexed && cells.Length == usual.Filled - 1 && ColumnNames.IsTime(ChannelOf(cells[0]).Name)
            ? Padded(["", .. cells])
            : null;
    }

    /// <summary>Where the other names cannot be told apart, that of the time still gives its unit.</summary>
    private static Channel[] WithTimeAlone((string Text, string[] Cells)[] above, int width)
    {
        var columns = Table.Unnamed(width);
        var time = above
            .Select(line => ChannelOf(NameAndUnit().Match(line.Text).Value.TrimEnd(',', ';')))
            .LastOrDefault(first =>
                ColumnNames.IsTime(first.Name) && TimeUnit.Named(first.Unit + ColumnNames.TimeUnitIn(first.Name)) is not null
            );
        columns[0] = time ?? columns[0];
        return columns;
    }

    private static bool IsRule(string cell) => cell.All("-=_*".Contains);

    /// <summary>A label and then numbers, as "Gain,10,1". Channels may be named by numbers, though, after the time.</summary>
    private static bool IsSettings(string[] cells, Dialect dialect)
    {
        string[] values = [.. cells.Skip(1).Where(cell => cell != "")];
        var isNumbered =
            ColumnNames.IsTime(ChannelOf(cells[0]).Name) && values.All(cell => double.IsFinite(dialect.Number(cell)));
        return values.Length > 0
            && !isNumbered
            && values.All(cell => dialect.IsNumeric(System.Text.Encoding.UTF8.GetBytes(cell)));
    }

    /// <summary>A low line that names a clock, or one above the units, or else the lowest without settings or units.</summary>
    private static Line NamesAmong(Line[] fitting)
    {
        Line[] worded = [.. fitting.Where(line => !line.IsSettings && (!line.IsMostlyEmpty || line == fitting[^1]))];
        if (worded.TakeLast(MaxLinesBelowNames + 1).LastOrDefault(line => line.NamesClock) is { } timed)
            return timed;
        var overUnits = fitting
            .Zip(fitting.Skip(1))
            .LastOrDefault(pair => pair.Second is { HasKnownUnits: true, HasTimeUnit: true });
        if (overUnits.First is not null && worded.LastOrDefault() is not { IsComplete: true })
            return overUnits.First;
        var last = worded.LastOrDefault() ?? fitting[^1];
        var before = fitting.LastOrDefault(line => line.Index < last.Index);
        var hasRepeats = last.Cells.Where(cell => cell != "").CountBy(cell => cell).Any(count => count.Value > 1);
        return before is not null && (last.HasKnownUnits || (hasRepeats && MayBeUnits(last, before))) ? before : last;
    }

    /// <summary>Unknown words are units where they stand below names that are complete and have none.</summary>
    private static bool MayBeUnits(Line line, Line names) =>
        line.HasKnownUnits || (names.IsComplete && names.Cells.All(name => ChannelOf(name).Unit == ""));

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\s*\t\s*|\s{2,}")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"[^\s(\[]\S*( [\[(][^\])]{0,40}[\])])?|\S+")]
    private static partial Regex NameAndUnit();

    [GeneratedRegex("^(units?|einheit):?$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitsLabel();

    /// <summary>A line above the table with a cell for each column.</summary>
    /// <param name="Filled">The columns that most rows fill. Settings may stand further right.</param>
    private sealed record Line(int Index, string[] All, int Filled, bool IsSettings)
    {
        public string[] Cells { get; } = All[..Math.Min(Filled, RowShape.JudgedCells)];

        public bool IsMostlyEmpty => 2 * Cells.Count(cell => cell != "") < Cells.Length;

        /// <summary>Whether it tells all columns apart. The first and the last may have no name.</summary>
        public bool IsComplete => Cells.Skip(1).SkipLast(1).All(cell => cell != "") && Cells.Distinct().Count() == Cells.Length;

        public bool HasKnownUnits =>
            2 * Cells.Count(cell => cell is "-" or ['[', .., ']'] or ['(', .., ')'] || Units.IsKnown(cell))
                > Cells.Count(cell => cell != "")
            || UnitsLabel().IsMatch(Cells[0]);

        public bool HasTimeUnit => Cells.Any(cell => TimeUnit.Named(cell.Trim('[', ']', '(', ')')) is not null);

        public bool NamesClock =>
            Cells
                .Select(ChannelOf)
                .Any(column => ColumnNames.IsTime(column.Name) || (!HasKnownUnits && ColumnNames.IsCounter(column)));
    }
}
