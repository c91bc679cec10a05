namespace LOpInf.Kernels;

/// <summary>Takes the rows of cases as they are made. Different cases may come on different threads.</summary>
internal interface IRecorder
{
    Signals Wanted { get; }

    /// <summary>Rows come in order. Row zero comes again where a case starts anew with smaller steps.</summary>
    /// <param name="rows">Buffers that begin with the new rows, and are used again after the call.</param>
    void Take(int caseIndex, int firstRow, int count, MotionRows rows);
}

/// <summary>Is shown all the rows that a case has so far, each time it has more.</summary>
/// <returns>Whether to go on. If not, all cases end where they are.</returns>
internal delegate bool RowWatcher(int caseIndex, MotionRows history, int rows);

/// <summary>Keeps the rows.</summary>
internal sealed class Histories(CompiledSystem system, IReadOnlyList<Case> cases, Signals wanted, RowWatcher? watcher)
    : IRecorder
{
    private readonly MotionRows[] histories = [.. cases.Select(one => system.NewRows(one.Rows, wanted))];

    public Signals Wanted => wanted;

    /// <summary>Whether the watcher has asked for no more.</summary>
    public bool IsStopped { get; private set; }

    public MotionRows this[int caseIndex] => histories[caseIndex];

    public void Take(int caseIndex, int firstRow, int count, MotionRows rows)
    {
        for (var signal = 0; signal < MotionRows.SignalCount; signal++)
        {
            var size = system.Layout.KeptSize(signal, wanted);
            if (size > 0)
                Array.Copy(rows.Signal(signal), 0, histories[caseIndex].Signal(signal), firstRow * size, count * size);
        }
        if (watcher?.Invoke(caseIndex, histories[caseIndex], firstRow + count) == false)
            IsStopped = true;
    }
}
