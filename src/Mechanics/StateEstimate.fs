/// Finds the state at a record's first sample: the one from which the model best retraces the opening samples.
module internal LOpInf.Mechanics.StateEstimate

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

[<Literal>]
let FewestSamples = 3

[<Literal>]
let private MostIterations = 12

/// One period at most, unless that holds too few samples to tell a velocity.
let opening (model: Model) (record: Record) : Record =
    if record.Samples < FewestSamples then
        raise (
            InputException
                $"{record.Source}: {record.Samples} samples are too few to tell the starting state. Give at least {FewestSamples}, and up to one period for noisy data."
        )

    record.Slice(0, max FewestSamples (record.SamplesUntil(record.Times[0] + model.Extent.Period)))

/// A short polynomial through the first samples, where these are displacements.
let private firstGuess (model: Model) (start: Record) (reduced: Matrix<float>) : Vector<float> =
    if model.Quantity <> Quantity.Displacement then
        CreateVector.Dense(2 * model.Rank)
    else
        let count =
            min start.Samples (max 5 (start.SamplesUntil(start.Times[0] + model.Extent.Period / 10.0)))

        let weights =
            Differences.weights (min 3 (count - 1)) (Array.init count (fun k -> start.Times[k] - start.Times[0]))

        let state = reduced.SubMatrix(0, model.Rank, 0, count) * weights
        CreateVector.Dense(Array.append (state.Column(0).ToArray()) (state.Column(1).ToArray()))

/// From a motion of the channels to the nearest one of the coordinates.
let projection (model: Model) : Vector<float> -> float[] =
    let basis = (model.Weighted model.Basis).QR()
    fun channels -> basis.Solve(channels.PointwiseMultiply model.Weights).ToArray()

/// The position and the velocity.
let ofRecord (model: Model) (record: Record) : float[] * float[] =
    let start, rank = opening model record, model.Rank
    let basis = (model.Weighted model.Basis).QR()

    let target =
        start.Blocks
        |> Seq.map (fun block -> basis.Q.TransposeThisAndMultiply(model.Weighted(model.Motion block.Values)))
        |> Seq.reduce (fun before after -> before.Append after)

    let range =
        CreateVector.Dense(Array.append model.Extent.Positions model.Extent.Velocities)

    let system, rows = CompiledSystem model.Dynamics, Simulation.rowsFor start

    // States are in parts of the training range from here on.
    let unscaled (state: Vector<float>) =
        state.PointwiseMultiply(range).ToArray() |> Array.splitAt rank

    let simulate (stepping: Stepping) (states: Vector<float>[]) =
        Newmark.Integrate(
            system,
            states |> Array.map (unscaled >> fun (q, v) -> Start(q, v, rows)),
            stepping,
            Simulation.measured model
        )

    let misfit (run: Trajectory) =
        CreateVector.Dense(Operators.flat (basis.R * Simulation.atTimes start (Simulation.observed model run) - target))

    let stepping = Simulation.stepping model start.Step

    let attempt state =
        let run = (simulate stepping [| state |])[0]

        if run.FailedAt.HasValue then
            None
        else
            Some(state, misfit run, run.Substeps)

    let rec improve iteration (state: Vector<float>, residual: Vector<float>, substeps: int) =
        let size = max 1.0 (state.InfinityNorm())
        let nudge = 1e-6 * size

        let nudged =
            Array.init (2 * rank) (fun j ->
                state.MapIndexed((fun i x -> if i = j then x + nudge else x), Zeros.Include))

        let runs =
            simulate (Stepping(stepping.Interval, substeps, stepping.Beta, Halvings = 0)) nudged

        let jacobian =
            CreateMatrix.DenseOfColumnVectors(runs |> Array.map (fun run -> (misfit run - residual) / nudge))

        let normal = jacobian.TransposeThisAndMultiply jacobian

        // Noise would be read as large motion of weak modes, so the training range acts as a prior.
        let prior =
            residual.DotProduct residual / float residual.Count / (size * size)
            + 1e-14 * normal.Trace()
            + Double.Epsilon

        let cost (x: Vector<float>, r: Vector<float>, _) = r.DotProduct r + prior * x.DotProduct x
        let current = cost (state, residual, substeps)

        let step =
            (normal + prior * CreateMatrix.DenseIdentity(2 * rank))
                .Solve(jacobian.TransposeThisAndMultiply residual + prior * state)

        let better =
            [ 1.0; 0.5; 0.2; 0.05 ]
            |> List.tryPick (fun part ->
                attempt (state - part * step)
                |> Option.filter (fun trial -> cost trial < current))

        match better with
        | Some trial when iteration < MostIterations && cost trial < 0.999 * current -> improve (iteration + 1) trial
        | Some(found, _, _) -> found
        | None -> state

    let guess = (firstGuess model start (basis.R.Solve target)).PointwiseDivide range
    attempt guess |> Option.map (improve 1) |> Option.defaultValue guess |> unscaled
