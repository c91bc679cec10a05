using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using LOpInf.Kernels;

namespace LOpInf.Learning;

/// <summary>
/// Goto's matrix product: blocks of both factors are packed to fit the caches, and a tile of the result is summed in
/// registers. Each entry is summed in the same order at every lane width, so all widths give the same bits.
/// </summary>
internal static unsafe class TiledProduct<T>
    where T : unmanaged, ILane<T>
{
    // Six rows of two vectors, with their three operands, fill AVX2's sixteen registers.
    private const int TileRows = 6;

    // A strip of the right factor, of this depth and one tile wide, stays in the first-level cache.
    private const int BlockDepth = 192;

    // A block of the left factor stays in the second-level cache, and one of the right factor in the third.
    private const int BlockRows = 20 * TileRows;
    private const int BlockColumns = 2048;

    // With no more columns than this, packing takes longer than it saves, since each entry is used only a few times.
    private const int MaxUnpackedColumns = 160;

    private const int CacheLineBytes = 64;

    private static int TileColumns => 2 * T.Width;

    /// <summary>target += factor · left · right, for matrices whose shapes agree.</summary>
    /// <param name="upperOnly">Skips the tiles that lie wholly below the diagonal.</param>
    public static void Add(MatrixView target, double factor, MatrixView left, MatrixView right, bool upperOnly)
    {
        var isNarrow = target.Columns <= MaxUnpackedColumns && target.Columns % TileColumns == 0;
        if (isNarrow && right.ColumnStride == 1 && target.ColumnStride == 1)
        {
            AddUnpacked(target, factor, left, right, upperOnly);
            return;
        }

        var maxDepth = Math.Min(BlockDepth, left.Columns);
        var rightLength = maxDepth * RoundUp(Math.Min(BlockColumns, target.Columns), TileColumns);
        var leftLength = maxDepth * RoundUp(Math.Min(BlockRows, target.Rows), TileRows);
        var packedRight = (double*)NativeMemory.AlignedAlloc((nuint)(rightLength + leftLength) * sizeof(double), CacheLineBytes);
        var packedLeft = packedRight + rightLength;
        try
        {
            for (var column = 0; column < target.Columns; column += BlockColumns)
                for (var inner = 0; inner < left.Columns; inner += BlockDepth)
                {
                    var columns = Math.Min(BlockColumns, target.Columns - column);
                    var depth = Math.Min(BlockDepth, left.Columns - inner);
                    PackRight(right.Block(inner, depth, column, columns), packedRight);
                    for (var row = 0; row < target.Rows; row += BlockRows)
                    {
                        var rows = Math.Min(BlockRows, target.Rows - row);
                        var diagonal = upperOnly ? column - row : rows;
                        PackLeft(left.Block(row, rows, inner, depth), packedLeft);
                        AddBlock(target.Block(row, rows, column, columns), factor, packedLeft, packedRight, depth, diagonal);
                    }
                }
        }
        finally
        {
            NativeMemory.AlignedFree(packedRight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddUnpacked(MatrixView target, double factor, MatrixView left, MatrixView right, bool upperOnly)
    {
        if (target.Rows == 0 || target.Columns == 0 || left.Columns == 0)
            return;
        fixed (double* sums = &target[0, 0], factors = &left[0, 0], terms = &right[0, 0])
        {
            var strides = new Strides(target.RowStride, left.RowStride, left.ColumnStride, right.RowStride);
            for (nint inner = 0; inner < left.Columns; inner += BlockDepth)
                for (nint row = 0; row < target.Rows; row += TileRows)
                    for (var column = upperOnly ? row - row % TileColumns : 0; column < target.Columns; column += TileColumns)
                    {
                        var tile = sums + row * strides.Target + column;
                        var leftStrip = factors + row * strides.LeftRow + inner * strides.LeftDepth;
                        var rightStrip = terms + inner * strides.RightDepth + column;
                        var depth = (int)Math.Min(BlockDepth, left.Columns - inner);
                        if (row + TileRows <= target.Rows)
                            AddTile(TileRows, tile, factor, leftStrip, rightStrip, depth, strides);
                        else
                            AddTile(target.Rows - row, tile, factor, leftStrip, rightStrip, depth, strides);
                    }
        }
    }

    private static int RoundUp(int count, int multiple) => (count + multiple - 1) / multiple * multiple;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackLeft(MatrixView block, double* packed) => Pack(block.Transposed, TileRows, packed);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackRight(MatrixView block, double* packed) => Pack(block, TileColumns, packed);

    /// <summary>Copies strips of so many columns, each row after row. Zeros fill up the last strip.</summary>
    /// <remarks>It is inlined so that the width is a constant, and a row of a strip is copied by a few vector moves.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pack(MatrixView block, int width, double* packed)
    {
        var depth = block.Rows;
        nint down = block.RowStride;
        nint across = block.ColumnStride;
        fixed (double* source = &block[0, 0])
        {
            var rowBytes = (uint)width * sizeof(double);
            var done = across == 1 ? block.Columns / width * width : 0;
            for (var k = 0; k < depth; k++)
                for (nint j = 0; j < done; j += width)
                    Unsafe.CopyBlockUnaligned(packed + j * depth + k * width, source + k * down + j, rowBytes);

            for (var j = done; j < block.Columns; j += width)
            {
                var strip = packed + j * depth;
                var filled = Math.Min(width, block.Columns - j);
                if (filled < width)
                    new Span<double>(strip, width * depth).Clear();
                for (var k = 0; k < depth; k++, strip += width)
                {
                    var entry = source + k * down + j * across;
                    for (nint i = 0; i < filled; i++, entry += across)
                        strip[i] = *entry;
                }
            }
        }
    }

    /// <param name="diagonal">Column j is needed down to row j + diagonal.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddBlock(MatrixView target, double factor, double* left, double* right, int depth, int diagonal)
    {
        var spare = stackalloc double[TileRows * TileColumns];
        fixed (double* corner = &target[0, 0])
        {
            for (var column = 0; column < target.Columns; column += TileColumns)
                for (var row = 0; row < Math.Min(target.Rows, column + TileColumns + diagonal); row += TileRows)
                {
                    var rows = Math.Min(TileRows, target.Rows - row);
                    var columns = Math.Min(TileColumns, target.Columns - column);
                    var leftStrip = left + row * depth;
                    var rightStrip = right + column * depth;
                    if (rows == TileRows && columns == TileColumns && target.ColumnStride == 1)
                    {
                        var tile = corner + row * target.RowStride + column;
                        AddPacked(tile, target.RowStride, factor, leftStrip, rightStrip, depth);
                        continue;
                    }

                    // A tile that overhangs the target goes by way of a whole one.
                    for (var i = 0; i < rows; i++)
                        for (var j = 0; j < columns; j++)
                            spare[i * TileColumns + j] = target[row + i, column + j];
                    AddPacked(spare, TileColumns, factor, leftStrip, rightStrip, depth);
                    for (var i = 0; i < rows; i++)
                        for (var j = 0; j < columns; j++)
                            target[row + i, column + j] = spare[i * TileColumns + j];
                }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddPacked(double* target, nint stride, double factor, double* left, double* right, int depth)
    {
        // The target's rows lie far apart, so the processor would not fetch them by itself until the sums are done.
        for (var i = 0; Sse.IsSupported && i < TileRows; i++)
            Sse.Prefetch0(target + i * stride + TileColumns - 1);
        AddTile(TileRows, target, factor, left, right, depth, new Strides(stride, 1, TileRows, TileColumns));
    }

    /// <remarks>It is inlined, so that the rows and the strides are constants wherever they can be.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTile(nint rows, double* target, double factor, double* left, double* right, int depth, Strides by)
    {
        TileRow<T> row0 = default, row1 = default, row2 = default, row3 = default, row4 = default, row5 = default;
        var lower = left + 3 * by.LeftRow;
        for (var k = depth; k > 0; k--, left += by.LeftDepth, lower += by.LeftDepth, right += by.RightDepth)
        {
            var first = ((T*)right)[0];
            var second = ((T*)right)[1];
            row0.Add(left[0], first, second);
            if (rows > 1)
                row1.Add(left[by.LeftRow], first, second);
            if (rows > 2)
                row2.Add(left[2 * by.LeftRow], first, second);
            if (rows > 3)
                row3.Add(lower[0], first, second);
            if (rows > 4)
                row4.Add(lower[by.LeftRow], first, second);
            if (rows > 5)
                row5.Add(lower[2 * by.LeftRow], first, second);
        }

        row0.AddTo(target, factor);
        if (rows > 1)
            row1.AddTo(target + by.Target, factor);
        if (rows > 2)
            row2.AddTo(target + 2 * by.Target, factor);
        if (rows > 3)
            row3.AddTo(target + 3 * by.Target, factor);
        if (rows > 4)
            row4.AddTo(target + 4 * by.Target, factor);
        if (rows > 5)
            row5.AddTo(target + 5 * by.Target, factor);
    }

    /// <summary>From one row of the target to the next, and likewise along the rows and the depth of the factors.</summary>
    private readonly record struct Strides(nint Target, nint LeftRow, nint LeftDepth, nint RightDepth);
}
