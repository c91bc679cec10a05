namespace LOpInf.Kernels;

/// <summary>Takes the rows of cases as they are made. Different cases may come on different threads.</summary>
internal interface IRecorder
{
    Signals Wanted { get; }

    /// <summary>Rows come in order. Row zero comes again where a case starts anew with smaller steps.</summary>
    /// <param name="rows">Buffers that begin with the new rows, and are used again after the call.</param>
    void Take(int caseIndex, int firstRow, int count, MotionRows rows);
}

/// <summary>Keeps the rows.</summary>
internal sealed class Histories(CompiledSystem system, IReadOnlyList<Case> cases, Signals wanted) : IRecorder
{
    private readonly MotionRows[] histories = [.. cases.Select(one => system.NewRows(one.Rows, wanted))];

    public Signals Wanted => wanted;

    public MotionRows this[int caseIndex] => histories[caseIndex];

    public void Take(int caseIndex, int firstRow, int count, MotionRows rows)
    {
        for (var signal = 0; signal < MotionRows.SignalCount; signal++)
        {
            var size = system.Layout.KeptSize(signal, wanted);
            Array.Copy(rows.Signal(signal), 0, histories[caseIndex].Signal(signal), firstRow * size, count * size);
        }
    }
}
