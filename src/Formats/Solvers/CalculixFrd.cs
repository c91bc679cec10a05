namespace LOpInf.Formats;

/// <summary>CalculiX' .frd results as text. Lines begin with a key, and have fields of fixed width.</summary>
internal static class CalculixFrd
{
    private const int NumberWidth = 12;
    private const double TimeStep = 1,
        Frequency = 2,
        Short = 0,
        Long = 1;

    public static bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith("    1C"u8);

    public static IReadOnlyList<Table> Read(DataFile file)
    {
        var (lines, histories) = (new Lines(Lines.Narrowed(file.ReadOrMap())), new NodalHistories());
        var (line, modal, skipped) = (0, false, 0);
        double Field(int first, int length) =>
            Dialect.Blanks.Number(lines[line][Math.Min(first, lines[line].Length)..Math.Min(first + length, lines[line].Length)]);

        void ReadNodes(double format, Action<long, double, double, double>? take)
        {
            if (format > Long)
                throw file.Refusal("its results are binary. Write them as text, with *NODE FILE in place of *NODE OUTPUT.");
            for (var first = format == Short ? 8 : 13; ++line < lines.Count && !lines[line].StartsWith(" -3"u8);)
            {
                if (take is null || !lines[line].StartsWith(" -1"u8))
                    continue;
                if (lines[line].Length < first + 3 * NumberWidth || !double.IsFinite(Field(3, first - 3)))
                    throw lines.Fault(line, "is truncated, or is no node with three numbers");
                take(
                    (long)Field(3, first - 3),
                    Field(first, NumberWidth),
                    Field(first + NumberWidth, NumberWidth),
                    Field(first + 2 * NumberWidth, NumberWidth)
                );
            }
            if (line == lines.Count)
                throw Limits.Truncated();
        }

        for (; line < lines.Count; line++)
        {
            if (lines[line].StartsWith("    2C"u8))
                ReadNodes(Field(73, 2), (node, x, y, z) => histories.Places[node] = [x, y, z]);
            if (!lines[line].StartsWith("  100C"u8))
                continue;

            var (time, analysis, format) = (Field(12, 12), Field(56, 2), Field(73, 2));
            var name =
                line + 1 < lines.Count
                    ? lines.Cells(lines[line + 1], Dialect.Blanks).ElementAtOrDefault(1)
                    : throw Limits.Truncated();
            if (name is "DISPI" or "PDISP")
                throw file.NoHistory("a steady-state response");
            (modal, skipped) = (modal || analysis == Frequency, skipped + (name == "DISP" && analysis != TimeStep ? 1 : 0));
            var block = analysis == TimeStep && name is "DISP" or "VELO" or "FORC" ? histories.At(name, time) : null;
            ReadNodes(format, block is null ? null : (node, x, y, z) => block[node] = (x, y, z));
        }

        if (histories.IsEmpty)
            throw file.NoHistory(modal ? "a modal result" : "no displacements of a dynamic step");
        if (skipped > 0)
            file.Note($"{skipped} result(s) of static or modal steps are left out.");
        return histories.Tables(file, "DISP");
    }
}
