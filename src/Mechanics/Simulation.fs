/// Integrates a model accurately, whatever the times at which its motion is wanted.
module internal LOpInf.Mechanics.Simulation

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// Radians a step for the fastest mode, however little it moves.
[<Literal>]
let private FastestTurn = 0.3

/// Radians a step for the motion as a whole.
[<Literal>]
let private Resolution = 0.1

let stepping (model: Model) (interval: float) : Stepping =
    let fastest = 2.0 * Math.PI * (Array.last (Modes.ofModel model)).Frequency
    let substeps = Math.Clamp(ceil (interval * fastest / FastestTurn), 1.0, 1e9)
    Stepping(interval, int substeps, Stepping.FoxGoodwin, Resolution = Resolution)

/// The rows to simulate, one step of the record apart, so that its samples lie among them.
let rowsFor (record: Record) : int =
    if record.IsEven then
        record.Samples
    else
        max 6 (int (record.Duration / record.Step) + 4)

/// Simulated rows (a column each) at the record's own times.
let atTimes (record: Record) (rows: Matrix<float>) : Matrix<float> =
    let interpolate i k =
        let place = (record.Times[k] - record.Times[0]) / record.Step
        let first = Math.Clamp(int place - 2, 0, rows.ColumnCount - 6)
        let mutable sum = 0.0

        for j in first .. first + 5 do
            let mutable lagrange = 1.0

            for other in first .. first + 5 do
                if other <> j then
                    lagrange <- lagrange * (place - float other) / float (j - other)

            sum <- sum + lagrange * rows.At(i, j)

        sum

    if record.IsEven then
        rows
    else
        CreateMatrix.Dense(rows.RowCount, record.Samples, Func<_, _, _> interpolate)

/// The reduced counterpart of what the model's channels measure, with a column for each row.
let observed (model: Model) (trajectory: Trajectory) : Matrix<float> =
    trajectory.Derivative(int model.Quantity) |> Operators.columns model.Rank
