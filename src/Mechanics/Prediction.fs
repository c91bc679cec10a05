module internal LOpInf.Mechanics.Prediction

open System
open LOpInf.Kernels

/// The most numbers that one simulated record may hold.
[<Literal>]
let MostValues = 2.5e8

/// The times 0, step, ... from an origin, round(duration / step) + 1 in all.
let timeAxis (origin: float) (step: float) (duration: float) (channels: int) : float[] =
    let rows = Math.Round(duration / step) + 1.0

    if rows * float channels > MostValues then
        raise (
            InputException
                $"A duration of {duration:G6} at a step of {step:G6} makes {rows:G6} rows of {channels} channels, which is over the limit of {MostValues:G3} numbers. Ask for a shorter duration."
        )

    Array.init (int rows) (fun k -> origin + float k * step)

/// Raises where a trajectory that began at the given time failed.
let requireFinished (subject: string) (origin: float) (remedy: string) (run: Trajectory) : unit =
    if run.FailedAt.HasValue then
        raise (
            RunException
                $"{subject} does not converge at t = {origin + run.FailedAt.Value:G6}, even with {run.Substeps} steps for each sample. {remedy}"
        )

let private run (model: Model) (start: Record) (rows: int) (progress: Action<float>) : Trajectory =
    let position, velocity = StateEstimate.ofRecord model start
    let stepping = Simulation.steppingWith progress model start.Step

    let trajectory =
        Newmark.Integrate(model.Dynamics, [| Start(position, velocity, rows) |], stepping)[0]

    requireFinished
        "The model"
        start.Times[0]
        "It is unstable from this start: start from smaller motion, or fit again with --method auto or another --rank."
        trajectory

    trajectory

/// Motion up to this multiple of the training range still counts as within it.
[<Literal>]
let private Margin = 1.15

// A weak coordinate may leave its own range by far without harm, so each range is at least a quarter of the largest.
let private warnBeyondTraining (model: Model) (times: float[]) (trajectory: Trajectory) (warn: Action<string>) : unit =
    let limits =
        model.Extent.Positions
        |> Array.map (max (Array.max model.Extent.Positions / 4.0))

    let mutable furthest, firstBeyond = 0.0, -1

    for k in 0 .. trajectory.Positions.Length - 1 do
        furthest <- max furthest (abs trajectory.Positions[k] / limits[k % model.Rank])

        if firstBeyond < 0 && furthest > Margin then
            firstBeyond <- k / model.Rank

    if firstBeyond >= 0 then
        warn.Invoke
            $"The motion leaves the training range at t = {times[firstBeyond]:G6}, and reaches {furthest:F1} times that range. The prediction is an extrapolation: fit on motion this large to trust it."

/// Simulates from the state at the first sample of `start`, whose channels are the model's.
let predict (model: Model) (start: Record) (duration: float) (progress: Action<float>) (warn: Action<string>) : Record =
    let opening = StateEstimate.opening model start

    let times =
        timeAxis start.Times[0] start.Step duration (max start.Channels.Length (3 * model.Rank))

    let trajectory = run model start times.Length progress
    warnBeyondTraining model times trajectory warn
    Record(opening.Source, start.Channels, times, model.Lift(Simulation.observed model trajectory))

/// A trajectory of the rows that `Simulation.rowsFor` asked for, in a record's channels and at its times.
let beside (model: Model) (record: Record) (trajectory: Trajectory) : Record =
    trajectory |> Simulation.observed model |> Simulation.atTimes record |> model.Lift |> record.WithValues

/// The model's account of a whole record, from its opening samples alone.
let retrace (model: Model) (record: Record) : Record =
    run model record (Simulation.rowsFor record) null |> beside model record
