module internal LOpInf.Mechanics.Prediction

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// Motion up to this multiple of the training range still counts as within it.
[<Literal>]
let private Margin = 1.15

let requireFinished (origin: float) (run: Ending) : unit =
    Integration.requireFinished
        "The model"
        "It is unstable from this start: start from smaller motion, or fit again with --method auto or another --rank."
        origin
        run

/// The record of reduced motion with a column for each time. It is lifted to the channels part by part, when it is read.
let private lifted
    (model: Model)
    (source: string)
    (channels: Channel[])
    (times: float[])
    (reduced: Matrix<float>)
    : Record =
    Record(
        source,
        channels,
        times,
        SampleSource(fun rows first count -> model.Lift(rows, reduced.SubMatrix(0, model.Rank, first, count)))
    )

/// Follows how far positions go beyond the training range.
type private RangeWatch(model: Model) =
    // A weak coordinate may leave its own range by far without harm, so each range is at least a quarter of the largest.
    let limits =
        model.Extent.Positions
        |> Array.map (max (Array.max model.Extent.Positions / 4.0))

    let mutable furthest, leftAt = 0.0, nan

    member _.See(times: float[], positions: float[]) =
        for k in 0 .. times.Length - 1 do
            for i in 0 .. limits.Length - 1 do
                furthest <- max furthest (abs positions[k * limits.Length + i] / limits[i])

            if furthest > Margin && Double.IsNaN leftAt then
                leftAt <- times[k]

    member _.Report(warn: Action<string>) =
        if furthest > Margin then
            warn.Invoke
                $"The motion leaves the training range at t = {leftAt:G6}, and reaches {furthest:F1} times that range. The prediction is an extrapolation: fit on motion this large to trust it."

/// Simulates from a start, and gives the chosen channels.
let stream
    (model: Model)
    (start: Outset)
    (chosen: int[])
    (duration: float)
    (execution: Integration.ExecutionOptions)
    (warn: Action<string>)
    : RecordStream =
    let origin, step = start.Time, start.Step
    let rows = Integration.rowsIn step duration chosen.Length Integration.MostWritten

    let stepping =
        (Simulation.stepping model step).On(execution.Backend, execution.Progress)

    let kept, watch =
        Simulation.measured model ||| Derivatives.Positions, RangeWatch model

    {
        Channels = chosen |> Array.map (Array.get start.Channels)
        Samples = rows
        From = origin
        Until = origin + float (rows - 1) * step
        Step = step
        Blocks =
            seq {
                for first, count, run in
                    Integration.stretches
                        model.Dynamics
                        (Start(start.Position, start.Velocity, rows))
                        stepping
                        kept
                        (fun time -> requireFinished (origin + time)) do
                    let times = Integration.times origin step first count
                    watch.See(times, run.Positions)

                    yield!
                        (lifted model "The prediction" start.Channels times (Simulation.observed model run))
                            .Select(chosen)
                            .Blocks

                watch.Report warn
            }
    }

let predict (model: Model) (start: Record) (duration: float) (warn: Action<string>) : Record =
    (stream model (Outset.Of(model, start)) (Array.init start.Channels.Length id) duration Integration.quietly warn)
        .ToRecord()

/// A trajectory of the rows that `Simulation.rowsFor` asked for, in a record's channels and at its times.
let beside (model: Model) (record: Record) (trajectory: Trajectory) : Record =
    trajectory
    |> Simulation.observed model
    |> Simulation.atTimes record
    |> lifted model record.Source record.Channels record.Times

/// The reduced motion through a whole record, from its opening samples alone.
let follow (model: Model) (record: Record) : Trajectory =
    let position, velocity = StateEstimate.ofRecord model record

    let run =
        Newmark.Integrate(
            model.Dynamics,
            [| Start(position, velocity, Simulation.rowsFor record) |],
            Simulation.stepping model record.Step
        )[0]

    requireFinished record.Times[0] run
    run

/// The model's account of a whole record.
let retrace (model: Model) (record: Record) : Record =
    follow model record |> beside model record
