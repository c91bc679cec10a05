/// Products and solves on whole columns at a time. Fits and response curves take thousands of them, and MathNet's are too slow.
module internal LOpInf.Mechanics.Dense

open System
open System.Numerics.Tensors
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

let product (left: Matrix<float>) (right: Matrix<float>) : Matrix<float> =
    let rows = left.RowCount
    let result = Array.zeroCreate (rows * right.ColumnCount)
    Columns.Multiply(ReadOnlySpan(Operators.flat left), ReadOnlySpan(Operators.flat right), Span result, rows)
    Operators.columns rows result

let transpose (matrix: Matrix<float>) : Matrix<float> =
    let rows = matrix.RowCount
    let columns = matrix.ColumnCount
    let entries = Operators.flat matrix
    let result = Array.zeroCreate entries.Length

    for j in 0 .. columns - 1 do
        for i in 0 .. rows - 1 do
            result[i * columns + j] <- entries[j * rows + i]

    Operators.columns columns result

/// matrixᵀ · matrix, for a matrix of a few long columns.
let gram (matrix: Matrix<float>) : Matrix<float> =
    let rows = matrix.RowCount
    let entries = Operators.flat matrix

    let dot i j =
        TensorPrimitives.Dot<float>(ReadOnlySpan(entries, i * rows, rows), ReadOnlySpan(entries, j * rows, rows))

    CreateMatrix.Dense(matrix.ColumnCount, matrix.ColumnCount, Func<_, _, _> dot)

/// X in matrix · X = right. It is not finite for a singular matrix.
let solve (matrix: Matrix<float>) (right: Matrix<float>) : Matrix<float> =
    let size = matrix.RowCount
    let entries = Array.append (Operators.flat matrix) (Operators.flat right)
    Columns.Solve(Span entries, size)
    Operators.columns size entries[size * size ..]
