module internal LOpInf.Mechanics.Prediction

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

let requireFinished (origin: float) (run: Ending) : unit =
    Integration.requireFinished
        "The model"
        "It is unstable from this start: start from smaller motion, or fit again with --method auto or another --rank."
        origin
        run

/// The record of a motion with a row for each time. Its channels are worked out part by part, when they are read.
/// `inputs` is times × inputs, or empty.
let private observed
    (outputs: OutputMap)
    (source: string)
    (channels: Channel[])
    (times: float[])
    (inputs: float[])
    (motion: MotionRows)
    : Record =
    let width = inputs.Length / times.Length

    let read rows first count =
        outputs.Select(rows).Apply(motion, first, count, Array.sub inputs (first * width) (count * width))

    Record(source, channels, times, SampleSource read)

/// A prediction that is ready to run. `inputs` has the model's inputs, or is null for free motion.
[<Sealed>]
type Course(model: Model, start: InitialState, inputs: Record, chosen: int[], duration: float) =
    let rows =
        Integration.rowsIn start.Step duration chosen.Length Integration.MaxWritten

    let input =
        if isNull inputs then
            null
        else
            inputs.AsInput(start.Time, model.Range.Period)

    let channels = chosen |> Array.map (Array.get start.Channels)

    member _.Model: Model = model
    member _.Start: InitialState = start

    /// The places of the channels that are wanted.
    member _.Chosen: int[] = chosen

    member _.Case: Case = Case(start.State, rows, Input = input)

    /// As `Integration.stretches` gives them, with the positions and all that the channels need.
    member this.Stretches(length: int, execution: Integration.ExecutionOptions) : (int * int * Trajectory) seq =
        let stepping = execution.ApplyTo(Simulation.stepping model start.Step)
        let require elapsed = requireFinished (start.Time + elapsed)

        Integration.stretches
            length
            model.Dynamics
            this.Case
            stepping
            (model.Outputs.Signals ||| Signals.Positions)
            require

    /// The wanted channels in a stretch of the motion of the model, or of one like it.
    member _.Observed(own: Coefficients, first: int, count: int, motion: MotionRows) : Record =
        let driving =
            if isNull input then
                [||]
            else
                input.At(Integration.times 0.0 start.Step first count, own.Dynamics.InputDelay)

        let outputs = own.Outputs.Shifted(start.ZeroShift).Select chosen
        let times = Integration.times start.Time start.Step first count
        observed outputs "The prediction" channels times driving motion

    member _.Stream(blocks: Record seq) : RecordStream =
        {
            Channels = channels
            Samples = rows
            From = start.Time
            Until = start.Time + float (rows - 1) * start.Step
            Step = start.Step
            Blocks = blocks
        }

let along (course: Course) (execution: Integration.ExecutionOptions) (warn: Action<string>) : RecordStream =
    let model = course.Model
    course.Start.Doubt |> Option.iter warn.Invoke
    let stretches = course.Stretches(Integration.stretchRows model.Rank, execution)

    course.Stream(
        seq {
            let watch = RangeWatch model

            for first, count, run in stretches do
                let predicted = course.Observed(model.Coefficients, first, count, run)
                watch.See(predicted.Times, run.Positions)
                yield! predicted.Blocks

            watch.Report warn
        }
    )

/// Simulates from a start, and gives the chosen channels. `inputs` has the model's inputs, or is null for free motion.
let stream
    (model: Model)
    (start: InitialState)
    (inputs: Record)
    (chosen: int[])
    (duration: float)
    (execution: Integration.ExecutionOptions)
    (warn: Action<string>)
    : RecordStream =
    along (Course(model, start, inputs, chosen, duration)) execution warn

/// All channels in free motion.
let free (model: Model) (start: InitialState) (duration: float) (warn: Action<string>) : Record =
    let all = Array.init start.Channels.Length id
    (stream model start null all duration Integration.quietly warn).ToRecord()

/// A trajectory of the rows that `Simulation.rowsFor` asked for, in a record's channels and at its times.
let beside (family: Model) (record: Record) (trajectory: Trajectory) : Record =
    let model = family.For record

    trajectory
    |> Simulation.atTimes record
    |> observed model.Outputs record.Source record.Channels record.Times (Simulation.inputsAt model record)

/// The reduced motion through a whole record, from its opening samples and its inputs alone.
let follow (family: Model) (record: Record) : Trajectory =
    let model = family.For record

    let case =
        StateEstimate.ofRecord model record |> Simulation.caseThrough model record

    let run =
        Simulation.run model record.Step Integration.quietly Signals.All [| case |]
        |> Array.exactlyOne

    requireFinished record.Times[0] run.Ending
    run

/// Warns where the motion that `follow` gave leaves the training range.
let watchRange (model: Model) (record: Record) (run: Trajectory) (warn: Action<string>) : unit =
    let watch = RangeWatch model
    watch.See(Integration.times record.Times[0] record.Step 0 (Simulation.rowsFor record), run.Positions)
    watch.Report warn

/// The model's account of a whole record.
let retrace (model: Model) (record: Record) : Record =
    follow model record |> beside model record
