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

/// More steps between two rows would overflow their count.
[<Literal>]
let private MaxSubsteps = 1e9

/// Samples further apart than this many periods are very slow to simulate, and mean that the time is in another unit.
[<Literal>]
let private MaxPeriodsPerSample = 1e4

/// Gaps are simulated at the record's own step. One that is mostly gaps may take this many rows, or some 30 seconds.
[<Literal>]
let private MaxRowsThroughGaps = 1e7

let stepping (model: Model) (interval: float) : Stepping =
    if interval > MaxPeriodsPerSample * model.Range.Period then
        raise (
            InputException(
                $"The time step of {interval:G6} s is over {MaxPeriodsPerSample} periods of the model's motion, "
                + $"which take {model.Range.Period:G3} s each. Check the unit of the time, or give the step with --dt."
            )
        )

    let substeps =
        Math.Clamp(ceil (interval * Modes.fastest model / FastestTurn), 1.0, MaxSubsteps)

    Stepping(
        interval,
        int substeps,
        Stepping.FoxGoodwin,
        Resolution = Resolution,
        MinForcedAmplitude = Stepping.ForcedPartOfRange * Array.max model.Range.Positions
    )

/// Simulates a batch of cases, and gives their rows, `interval` apart, to a recorder.
let record
    (model: Model)
    (interval: float)
    (execution: Integration.ExecutionOptions)
    (recorder: IRecorder)
    (cases: Case[])
    : Ending[] =
    Newmark.Integrate(CompiledSystem model.Dynamics, cases, execution.ApplyTo(stepping model interval), recorder)

/// The same, keeping the rows.
let run
    (model: Model)
    (interval: float)
    (execution: Integration.ExecutionOptions)
    (kept: Signals)
    (cases: Case[])
    : Trajectory[] =
    Newmark.Integrate(CompiledSystem model.Dynamics, cases, execution.ApplyTo(stepping model interval), kept)

/// Some inputs in the order of the model's, or None for free motion.
let private inOrder (model: Model) (inputs: Record) : Record option =
    match inputs with
    | null -> None
    | _ when model.Inputs.Length = 0 ->
        raise (InputException $"{inputs.Source}: it has inputs, but the model takes none. Give free motion.")
    | _ -> Some(inputs.Matching(model.Inputs, "the model", ignore))

/// All that is known of a record's inputs, on a clock that starts at its first sample.
let private historyOf (model: Model) (record: Record) : InputHistory option =
    inOrder model record.Drive
    |> Option.map _.AsInput(record.Times[0], model.Range.Period)

/// u as it acts at each sample of a record, as samples × inputs. Empty for free motion.
let inputsAt (model: Model) (record: Record) : float[] =
    let delayed (history: InputHistory) =
        history.At(record.Times |> Array.map (fun time -> time - record.Times[0]), model.Dynamics.InputDelay)

    if model.Dynamics.InputDelay = 0.0 then
        inOrder model record.Inputs |> Option.map (_.Values >> Operators.flat)
    else
        historyOf model record |> Option.map delayed
    |> Option.defaultValue [||]

/// The rows to simulate, one step of the record apart, so that its samples lie among them.
let rowsFor (record: Record) : int =
    if record.IsEven then
        record.Samples
    elif
        Coverage.isMostlyGaps record
        && record.Duration > MaxRowsThroughGaps * record.Step
    then
        raise (
            InputException
                $"{record.Source}: its time is mostly gaps. Keep one unbroken stretch with --from and --until."
        )
    else
        max 6 (int (record.Duration / record.Step) + 4)

/// From a state at a record's first sample to the case that goes through the whole record, under its inputs.
let caseThrough (model: Model) (record: Record) : State -> Case =
    let input = historyOf model record |> Option.toObj
    fun start -> Case(start, rowsFor record, Input = input)

/// Interpolates six or more simulated rows (a column each, `step` apart) at a record's times.
let interpolate (record: Record) (step: float) (rows: Matrix<float>) : Matrix<float> =
    let size, values = rows.RowCount, Operators.flat rows
    let result = Array.zeroCreate (size * record.Samples)

    let inverseDenominators =
        Array.map ((/) 1.0) [| -120.0; 24.0; -12.0; 12.0; -24.0; 120.0 |]

    let weights = Array.zeroCreate 6

    for k in 0 .. record.Samples - 1 do
        let place = (record.Times[k] - record.Times[0]) / step
        let first = Math.Clamp(int place - 2, 0, rows.ColumnCount - 6)

        let x = place - float first

        // Lagrange's weight of row j has the factors of the rows before it, and those of the rows after it.
        let mutable after = 1.0

        for j in 5..-1..0 do
            weights[j] <- after * inverseDenominators[j]
            after <- after * (x - float j)

        let mutable before = 1.0

        for j in 0..5 do
            let weight = before * weights[j]
            before <- before * (x - float j)

            for i in 0 .. size - 1 do
                result[k * size + i] <- result[k * size + i] + weight * values[(first + j) * size + i]

    Operators.columns size result

/// The rows that `rowsFor` asked for, at the record's own times.
let atTimes (record: Record) (rows: MotionRows) : MotionRows =
    let interpolated (signal: int) =
        match rows.Signal signal with
        | [||] -> [||]
        | values ->
            values
            |> Operators.columns (values.Length / rowsFor record)
            |> interpolate record record.Step
            |> Operators.flat

    if record.IsEven then rows else MotionRows.Of interpolated
