namespace LOpInf.Kernels;

/// <summary>An immutable symmetric matrix, stored as its band. A dense matrix has the bandwidth size - 1.</summary>
internal sealed class BandMatrix
{
    private readonly double[] band;

    /// <summary>Builds the matrix from its entries (row, column) on and below the diagonal.</summary>
    public BandMatrix(int size, int bandwidth, Func<int, int, double> entry)
    {
        Size = size;
        Bandwidth = Math.Min(bandwidth, size - 1);
        band = new double[checked(size * (2 * Bandwidth + 1))];
        for (var i = 0; i < size; i++)
            for (var j = Math.Max(0, i - Bandwidth); j <= i; j++)
                band[Position(Bandwidth, i, j)] = band[Position(Bandwidth, j, i)] = entry(i, j);
    }

    public int Size { get; }

    public int Bandwidth { get; }

    public ReadOnlySpan<double> Band => band;

    public bool IsZero => !Band.ContainsAnyExcept(0.0);

    public double this[int row, int column] => Math.Abs(row - column) > Bandwidth ? 0 : band[Position(Bandwidth, row, column)];

    public static BandMatrix Dense(int size, Func<int, int, double> entry) => new(size, size - 1, entry);

    public static BandMatrix Diagonal(int size, double value) => new(size, 0, (_, _) => value);

    /// <summary>Where an entry lies in the band: rows of 2 · bandwidth + 1, centred on the diagonal.</summary>
    public static int Position(int bandwidth, int row, int column) => 2 * bandwidth * row + bandwidth + column;

    /// <summary>All size × size entries.</summary>
    public double[] Entries()
    {
        var entries = new double[Size * Size];
        for (var k = 0; k < entries.Length; k++)
            entries[k] = this[k / Size, k % Size];
        return entries;
    }

    /// <summary>x'Ax / 2.</summary>
    public double Energy(ReadOnlySpan<double> x)
    {
        double sum = 0;
        for (var i = 0; i < Size; i++)
            for (var j = Math.Max(0, i - Bandwidth); j <= Math.Min(Size - 1, i + Bandwidth); j++)
                sum += x[i] * this[i, j] * x[j];
        return sum / 2;
    }
}
