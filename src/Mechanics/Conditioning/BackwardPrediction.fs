/// Predicts each point of a motion from the points after it. Free motion obeys one such recurrence in all channels, so
/// the error is large only while a force acts, and just before.
module internal LOpInf.Mechanics.BackwardPrediction

open System
open System.Numerics.Tensors
open MathNet.Numerics.LinearAlgebra

/// Enough for a dozen modes, or for fewer and their harmonics.
[<Literal>]
let private MaxOrder = 24

/// With fewer points for each weight, the fit would follow a force too.
[<Literal>]
let private PointsPerWeight = 5

/// Ridge regression, as if there were noise of 0.1%. It keeps the weights small where the data has none.
[<Literal>]
let private Ridge = 1e-6

/// The covariance method of linear prediction, on rows about their means.
let private weights (order: int) (rows: float[][]) : float[] =
    let covariance (i: int) (j: int) =
        rows
        |> Array.sumBy (fun row ->
            let count = row.Length - order
            TensorPrimitives.Dot<float>(ReadOnlySpan(row, i, count), ReadOnlySpan(row, j, count)))

    let ridge = Ridge * covariance 0 0 + Double.Epsilon

    let normal =
        CreateMatrix.Dense(order, order, fun i j -> covariance (i + 1) (j + 1) + (if i = j then ridge else 0.0))

    normal.Solve(CreateVector.Dense(order, fun i -> covariance 0 (i + 1))).ToArray()

/// The size of the error at each point from `first` on, of the predictor that is fitted from `fitted` up to `stop`.
/// The last points before `stop` have too few after them, and are left out.
let errors (rows: float[][]) (first: int) (fitted: int) (stop: int) : float[] =
    let order = min MaxOrder ((stop - fitted) / PointsPerWeight)

    let centred =
        rows
        |> Array.map (fun row ->
            let mean = Array.average row[fitted .. stop - 1]
            row[first .. stop - 1] |> Array.map (fun value -> value - mean))

    let taps = centred |> Array.map (Array.skip (fitted - first)) |> weights order

    let squaredError (k: int) (row: float[]) =
        pown
            (row[k]
             - TensorPrimitives.Dot<float>(ReadOnlySpan taps, ReadOnlySpan(row, k + 1, order)))
            2

    Array.init (stop - first - order) (fun k -> sqrt (centred |> Array.sumBy (squaredError k)))
