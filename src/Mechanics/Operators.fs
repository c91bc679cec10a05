/// Passes matrices between MathNet and the kernels.
module internal LOpInf.Mechanics.Operators

open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

let toMatrix (band: BandMatrix) : Matrix<float> =
    CreateMatrix.Dense(band.Size, band.Size, (fun i j -> band[i, j]))

/// The symmetric part of a square matrix.
let toBand (matrix: Matrix<float>) : BandMatrix =
    BandMatrix.Dense(matrix.RowCount, (fun i j -> (matrix[i, j] + matrix[j, i]) / 2.0))

/// A kernel's rows × size array, seen without a copy as a matrix with a column for each row.
let columns (size: int) (values: float[]) : Matrix<float> =
    CreateMatrix.Dense(size, values.Length / size, values)

/// The entries, column after column. The array may be the matrix's own.
let flat (matrix: Matrix<float>) : float[] =
    match matrix.AsColumnMajorArray() with
    | null -> matrix.ToColumnMajorArray()
    | own -> own
