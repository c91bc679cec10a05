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
    let substeps =
        Math.Clamp(ceil (interval * Modes.fastest model / FastestTurn), 1.0, 1e9)

    match model.Dynamics.Load with
    | null -> Stepping(interval, int substeps, Stepping.FoxGoodwin, Resolution = Resolution)
    | load ->
        // No step may pass over a sample of the load, as it would over a short blow.
        let shortest =
            load.Times
            |> Array.pairwise
            |> Array.map (fun (before, after) -> after - before)
            |> Array.min

        let needed = max substeps (min 1000.0 (ceil (interval / shortest - 1e-6)))

        Stepping(
            interval,
            int needed,
            Stepping.FoxGoodwin,
            Resolution = Resolution,
            Smallest = 0.3 * Array.max model.Extent.Positions
        )

/// What the model's channels measure.
let measured (model: Model) : Derivatives = enum (1 <<< int model.Quantity)

/// The rows to simulate, one step of the record apart, so that its samples lie among them.
let rowsFor (record: Record) : int =
    if record.IsEven then
        record.Samples
    else
        max 6 (int (record.Duration / record.Step) + 4)

/// Interpolates six or more simulated rows (a column each, `step` apart) at a record's times.
let interpolate (record: Record) (step: float) (rows: Matrix<float>) : Matrix<float> =
    let size, values = rows.RowCount, Operators.flat rows
    let result = Array.zeroCreate (size * record.Samples)
    let denominators = [| -120.0; 24.0; -12.0; 12.0; -24.0; 120.0 |]

    for k in 0 .. record.Samples - 1 do
        let place = (record.Times[k] - record.Times[0]) / step
        let first = Math.Clamp(int place - 2, 0, rows.ColumnCount - 6)

        for j in 0..5 do
            let mutable lagrange = 1.0 / denominators[j]

            for other in 0..5 do
                if other <> j then
                    lagrange <- lagrange * (place - float (first + other))

            for i in 0 .. size - 1 do
                result[k * size + i] <- result[k * size + i] + lagrange * values[(first + j) * size + i]

    Operators.columns size result

/// The rows that `rowsFor` asked for, at the record's own times.
let atTimes (record: Record) (rows: Matrix<float>) : Matrix<float> =
    if record.IsEven then
        rows
    else
        interpolate record record.Step rows

/// The reduced counterpart of what the model's channels measure, with a column for each row.
let observed (model: Model) (trajectory: Trajectory) : Matrix<float> =
    trajectory.Derivative(int model.Quantity) |> Operators.columns model.Rank
