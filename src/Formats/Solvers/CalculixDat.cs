using System.Text.RegularExpressions;
using NodalVectors = System.Collections.Generic.OrderedDictionary<long, (double X, double Y, double Z)>;

namespace LOpInf.Formats;

/// <summary>What CalculiX writes for *NODE PRINT: blocks of a heading with the time, then a line for each node.</summary>
internal sealed partial class CalculixDat(Lines lines)
{
    public const string Displacements = "displacements";

    private readonly List<Increment> increments = [];
    private int line;
    private int step;
    private bool hasStepHeadings;

    /// <summary>What the file holds beside increments, as a refusal names it.</summary>
    private string? otherResult;

    // The shape of a mode is printed like a displacement, at the time of its step, and a steady state at its frequency.
    private bool awaitsShape;
    private double shapeTime = double.NaN;

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        (head.IndexOf(" for set "u8) >= 0 && head.IndexOf(" and time "u8) >= 0) || head.IndexOf("E I G E N V A L U E"u8) >= 0;

    public static IReadOnlyList<Table> Read(DataFile file)
    {
        var reader = new CalculixDat(Lines.Of(file));
        reader.ReadBlocks();
        var increments = reader.increments.WithoutSteadyPeriods();
        var other = increments.Count < reader.increments.Count ? CalculixResults.SteadyState : reader.otherResult;
        if (increments.Count == 0)
        {
            throw other is null
                ? file.Refusal("it holds no displacements. Ask for them with *NODE PRINT and U, in a *DYNAMIC step.")
                : file.NoHistory(other);
        }
        if (other is not null)
            file.Note($"it also holds {other}, which is left out.");

        var steps = reader.hasStepHeadings ? increments.ByStep() : StepBoundaries.Guess(increments);
        var chosen = StepChoice.Increments(file, steps, reader.hasStepHeadings);
        return CalculixResults.Tables(StepChoice.WithoutSteps(file), chosen, Displacements, []);
    }

    private void ReadBlocks()
    {
        while (line < lines.Count)
        {
            if (IsRow(line++))
                continue;
            var text = lines.Text(line - 1);
            if (BlockHeading().Match(text) is { Success: true } heading)
                ReadBlock(heading.Groups["result"].Value, Dialect.Blanks.Number(heading.Groups["time"].Value));
            else
                FollowTitle(text.Replace(" ", ""));
        }
    }

    private bool IsRow(int at) => at < lines.Count && lines[at].TrimStart((byte)' ') is [>= (byte)'0' and <= (byte)'9', ..];

    private void ReadBlock(string result, double time)
    {
        if (!double.IsFinite(time))
            throw lines.Fault(line - 1, "is truncated, or has no time");
        if (awaitsShape)
            shapeTime = time;
        awaitsShape = false;
        if (time == shapeTime)
            return;
        shapeTime = double.NaN;
        if (result == "")
            return;

        NodalVectors vectors = [];
        for (var row = new double[4]; IsRow(line); line++)
        {
            if (TextTable.Parse(lines[line], Dialect.Blanks, row) < row.Length || !double.IsFinite(row[0]))
                throw lines.Fault(line, "is truncated, or is no node with three numbers");
            vectors[(long)row[0]] = (row[1], row[2], row[3]);
        }
        increments.Add(step, time, result, vectors);
    }

    /// <param name="title">A line without its blanks, since titles are spaced out.</param>
    private void FollowTitle(string title)
    {
        if (StepHeading().Match(title) is { Success: true } heading)
        {
            step = int.Parse(heading.Groups["number"].Value);
            hasStepHeadings = true;
            awaitsShape = false;
            shapeTime = double.NaN;
        }
        else if (title.StartsWith("EIGENVALUENUMBER", StringComparison.Ordinal))
        {
            AwaitShape(otherResult ?? CalculixResults.Modes);
        }
        else if (title.Contains("FORFREQUENCY"))
        {
            AwaitShape(CalculixResults.SteadyState);
        }
        else if (title == "BUCKLINGFACTOROUTPUT" && increments is [.., var last] && last.Step == step)
        {
            // The response to the buckling load is printed before the title.
            increments.RemoveAt(increments.Count - 1);
        }
    }

    private void AwaitShape(string kind)
    {
        otherResult = kind;
        awaitsShape = true;
        if (!hasStepHeadings)
            step++;
    }

    /// <summary>The result is empty for stresses, energies and the like.</summary>
    [GeneratedRegex(@"^ *((?<result>displacements|velocities|forces) \([a-z,]+\)|.*) for set \S+ and time +(?<time>\S+)")]
    private static partial Regex BlockHeading();

    [GeneratedRegex("^STEP(?<number>[0-9]{1,9})$")]
    private static partial Regex StepHeading();
}
