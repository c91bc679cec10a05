using System.Runtime.CompilerServices;

namespace LOpInf.Formats;

/// <summary>Rows × columns of numbers, at any strides in an array or a mapped file. Its views share the numbers.</summary>
internal sealed record Sheet(Numbers Numbers, long First, int Rows, int Columns, long RowStride, long ColumnStride)
{
    /// <param name="values">Row after row.</param>
    public Sheet(double[] values, int columns)
        : this(new HeldNumbers(values), 0, values.Length / columns, columns, columns, 1) { }

    public double this[int row, int column] => Numbers.At(First + row * RowStride + column * ColumnStride);

    public Sheet Transposed() => new(Numbers, First, Columns, Rows, ColumnStride, RowStride);

    /// <summary>Sheets with equally many rows, side by side.</summary>
    public static Sheet Joined(Sheet[] sheets) =>
        sheets is [var single]
            ? single
            : new Sheet(
                [.. sheets.SelectMany(sheet => Enumerable.Range(0, sheet.Columns).SelectMany(sheet.Column))],
                sheets[0].Rows
            ).Transposed();

    public Sheet Keeping(IReadOnlyList<int> rows) =>
        new Sheet(Transposed().Gather([.. rows], 0, Columns), rows.Count).Transposed();

    public double[] Column(int column) => Gather([column], 0, Rows);

    /// <summary>Some columns of some rows, row after row.</summary>
    public double[] Gather(int[] columns, int firstRow, int rows)
    {
        var values = GC.AllocateUninitializedArray<double>(checked(rows * columns.Length));
        Numbers.Gather(this with { First = First + firstRow * RowStride, Rows = rows }, columns, values);
        return values;
    }
}

/// <summary>A run of numbers.</summary>
internal abstract class Numbers
{
    public abstract double At(long index);

    public abstract void Gather(Sheet view, int[] columns, double[] into);

    // Tiles of columns keep both sides in the cache, whichever way the numbers lie.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static unsafe void Gather<T>(T* numbers, Sheet view, int[] columns, double[] into)
        where T : unmanaged, System.Numerics.INumberBase<T>
    {
        var (tile, stride) = (view.ColumnStride == 1 ? columns.Length : 32, view.ColumnStride);
        for (var first = 0; first < columns.Length; first += tile)
        {
            var some = columns.AsSpan(first, Math.Min(tile, columns.Length - first));
            for (var row = 0; row < view.Rows; row++)
            {
                var from = numbers + view.First + row * view.RowStride;
                var to = into.AsSpan(row * columns.Length + first, some.Length);
                for (var i = 0; i < some.Length; i++)
                    to[i] = double.CreateTruncating(from[some[i] * stride]);
            }
        }
    }
}

internal sealed class HeldNumbers(double[] values) : Numbers
{
    public double[] Values => values;

    public override double At(long index) => values[index];

    public override unsafe void Gather(Sheet view, int[] columns, double[] into)
    {
        fixed (double* numbers = values)
            Gather(numbers, view, columns, into);
    }
}

/// <summary>Numbers that stay in their file.</summary>
internal sealed unsafe class MappedNumbers<T>(MappedFile file) : Numbers
    where T : unmanaged, System.Numerics.INumberBase<T>
{
    public override double At(long index)
    {
        var number = ((T*)file.Start)[index];
        GC.KeepAlive(file);
        return double.CreateTruncating(number);
    }

    public override void Gather(Sheet view, int[] columns, double[] into)
    {
        Gather((T*)file.Start, view, columns, into);
        GC.KeepAlive(file);
    }
}
