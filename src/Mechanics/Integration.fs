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

    member this.ApplyTo(stepping: Stepping) : Stepping =
        stepping.On(this.Backend, this.Progress)

let quietly: ExecutionOptions =
    {
        Backend = Backend.OneCore
        Progress = null
    }

/// The most numbers that one simulated record may hold in memory, and in a file.
[<Literal>]
let MaxHeld = 2.5e8

[<Literal>]
let MaxWritten = 2e9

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

/// A stretch has no more rows than this, so that those of a small model stay in the cache.
[<Literal>]
let private MaxStretchRows = 131_072

/// The rows of a stretch that holds so many numbers for each.
let stretchRows (width: int) : int =
    Math.Clamp(Record.BlockValues / width, 1, MaxStretchRows)

/// The first row and the number of rows of each stretch, with its trajectory, which may have one row more.
/// Where a stretch needs smaller steps, the later ones keep them. `require` is told when each began, and how it ended.
let stretches
    (length: int)
    (dynamics: Dynamics)
    (whole: Case)
    (stepping: Stepping)
    (kept: Signals)
    (require: float -> Ending -> unit)
    : (int * int * Trajectory) seq =
    let system = CompiledSystem dynamics

    seq {
        let mutable state = whole.Start
        let mutable substeps = stepping.Substeps

        for first in 0..length .. whole.Rows - 1 do
            let count = min length (whole.Rows - first)
            let goesOn = first + count < whole.Rows
            let elapsed = float first * stepping.Interval

            let progress part =
                if not (isNull stepping.Progress) then
                    stepping.Progress.Invoke((float first + part * float count) / float whole.Rows)

            let case = whole.From(state, elapsed, (if goesOn then count + 1 else count))
            let own = stepping.WithSubsteps(substeps).On(stepping.Backend, progress)
            let wanted = if goesOn then kept ||| Signals.State else kept
            let run = Newmark.Integrate(system, [| case |], own, wanted) |> Array.exactlyOne
            require elapsed run.Ending

            if goesOn then
                state <- run.StateAt(count, dynamics)
                substeps <- run.Substeps

            first, count, run
    }
