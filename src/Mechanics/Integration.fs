/// Long trajectories, in stretches that need little memory.
module internal LOpInf.Mechanics.Integration

open System
open LOpInf.Kernels

/// Where integration runs, and who is told how far it is. Progress may be null, and may throw to cancel.
[<NoComparison; NoEquality>]
type ExecutionOptions =
    {
        Backend: Backend
        Progress: Action<float>
    }

let quietly: ExecutionOptions =
    {
        Backend = Backend.OneCore
        Progress = null
    }

/// The most numbers that one simulated record may hold in memory, and in a file.
[<Literal>]
let MostHeld = 2.5e8

[<Literal>]
let MostWritten = 2e9

/// round(duration / step) + 1.
let rowsIn (step: float) (duration: float) (channels: int) (limit: float) : int =
    let rows = Math.Round(duration / step) + 1.0

    if not (rows * float channels <= limit) then
        raise (
            InputException
                $"A duration of {duration:G6} at a step of {step:G6} makes {rows:G6} rows of {channels} channels, which is over the limit of {limit:G3} numbers. Ask for a shorter duration."
        )

    int rows

let times (origin: float) (step: float) (first: int) (count: int) : float[] =
    Array.init count (fun k -> origin + float (first + k) * step)

/// Raises where a trajectory that began at the given time failed.
let requireFinished (subject: string) (remedy: string) (origin: float) (run: Ending) : unit =
    if run.FailedAt.HasValue then
        raise (
            RunException
                $"{subject} does not converge at t = {origin + run.FailedAt.Value:G6}, even with {run.Substeps} steps for each sample. {remedy}"
        )

/// The first row and the number of rows of each stretch, with its trajectory, which may have one row more.
/// Where a stretch needs smaller steps, the later ones keep them. `require` is told when each began, and how it ended.
let stretches
    (dynamics: Dynamics)
    (start: Start)
    (stepping: Stepping)
    (kept: Derivatives)
    (require: float -> Ending -> unit)
    : (int * int * Trajectory) seq =
    let system, size = CompiledSystem dynamics, dynamics.Size
    let length = Math.Clamp(Record.BlockValues / size, 1, 1 <<< 17)

    seq {
        let mutable state, substeps = start, stepping.Substeps

        for first in 0..length .. start.Rows - 1 do
            let count = min length (start.Rows - first)
            let rows = min (count + 1) (start.Rows - first)

            let progress part =
                if not (isNull stepping.Progress) then
                    stepping.Progress.Invoke((float first + part * float count) / float start.Rows)

            let wanted =
                if rows > count then
                    kept ||| Derivatives.Positions ||| Derivatives.Velocities
                else
                    kept

            let run =
                Newmark.Integrate(
                    system,
                    [| Start(state.Position, state.Velocity, rows) |],
                    stepping.From(float first * stepping.Interval, substeps).On(stepping.Backend, progress),
                    wanted
                )[0]

            require (float first * stepping.Interval) run

            if rows > count then
                state <- Start(run.Positions[count * size ..], run.Velocities[count * size ..], 0)
                substeps <- run.Substeps

            first, count, run
    }
