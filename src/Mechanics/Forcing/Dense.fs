/// Products and solves on whole columns at a time.
/// A response curve takes thousands of them, and MathNet's are too slow.
module internal LOpInf.Mechanics.Dense

open System
open System.Numerics.Tensors
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

let product (left: Matrix<float>) (right: Matrix<float>) : Matrix<float> =
    let rows = left.RowCount
    let inner = right.RowCount
    let columns = Operators.flat left
    let factors = Operators.flat right
    let result = Array.zeroCreate (rows * right.ColumnCount)

    for j in 0 .. right.ColumnCount - 1 do
        Columns.Combine(ReadOnlySpan columns, ReadOnlySpan(factors, j * inner, inner), Span(result, j * rows, rows))

    Operators.columns rows result

/// X in matrix · X = right, by Gaussian elimination with partial pivoting. It is not finite for a singular matrix.
let solve (matrix: Matrix<float>) (right: Matrix<float>) : Matrix<float> =
    let size = matrix.RowCount
    let width = size + right.ColumnCount
    let entries = Array.append (Operators.flat matrix) (Operators.flat right)

    // Takes column k, times the entry (k, j), from some rows of column j.
    let eliminate (k: int) (j: int) (first: int) (count: int) =
        let source = ReadOnlySpan(entries, k * size + first, count)
        let target = Span(entries, j * size + first, count)
        TensorPrimitives.MultiplyAdd<float>(source, -entries[j * size + k], Span.op_Implicit target, target)

    for k in 0 .. size - 1 do
        let pivot =
            k
            + TensorPrimitives.IndexOfMaxMagnitude<float>(ReadOnlySpan(entries, k * size + k, size - k))

        let diagonal = entries[k * size + pivot]

        for j in k .. width - 1 do
            let entry = entries[j * size + pivot]
            entries[j * size + pivot] <- entries[j * size + k]
            entries[j * size + k] <- entry / diagonal

        for j in k + 1 .. width - 1 do
            eliminate k j (k + 1) (size - k - 1)

    for j in size .. width - 1 do
        for k in size - 1 .. -1 .. 1 do
            eliminate k j 0 k

    Operators.columns size entries[size * size ..]
