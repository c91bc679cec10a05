/// Finds the state at a record's first sample: the one from which the model best retraces the opening samples.
/// Joints are taken as relaxed there.
module internal LOpInf.Mechanics.StateEstimate

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

[<Literal>]
let MinSamples = 3

/// Gauss-Newton ends after so many steps, or at one that leaves more than this part of the cost.
[<Literal>]
let private MaxIterations = 12

[<Literal>]
let private Stalled = 0.999

/// The parts of a step that are tried, in turn.
let private backtracking = [ 1.0; 0.5; 0.2; 0.05 ]

/// The first guess is a polynomial of this degree through this part of a period, or through so many samples.
/// That is short enough for the polynomial to follow the motion, and long enough to smooth some noise.
[<Literal>]
let private GuessDegree = 3

[<Literal>]
let private GuessPeriods = 0.1

[<Literal>]
let private MinGuessSamples = 5

/// The Jacobian comes from neighbouring starts, which share one batch and the kernel that the prediction needs anyway.
/// They lie this part of the state apart: far above the integrator's tolerance, and still linear.
[<Literal>]
let private Nudge = 1e-6

/// This part of the normal equations' trace keeps them solvable where the samples fit exactly.
[<Literal>]
let private MinRegularisation = 1e-14

/// A record's own zero is told from its motion only over this many periods. Over fewer, an offset looks like a swing.
[<Literal>]
let private MinPeriodsForZero = 0.9

/// An opening of several periods is retraced in stages, each this much longer than the one before.
[<Literal>]
let private Lengthening = 2.0

/// Less than this part of a long opening tells close modes apart so poorly that the user is warned.
[<Literal>]
let private MinPartOfOpening = 0.5

let private within (duration: float) (record: Record) : Record =
    record.Slice(0, max MinSamples (record.SamplesUntil(record.Times[0] + duration)))

/// As long as the model needs at most, unless that holds too few samples to tell a velocity.
let opening (model: Model) (record: Record) : Record =
    if record.Samples < MinSamples then
        raise (
            InputException
                $"{record.Source}: {record.Samples} samples are too few to tell the starting state. Give at least {MinSamples}, and up to one period for noisy data."
        )

    within model.Range.Opening record

/// A warning, where a record is far too short to tell the model's state.
let doubt (model: Model) (record: Record) : string option =
    let needed = model.Range.Opening

    if model.Range.NeedsLongOpening && record.Duration < MinPartOfOpening * needed then
        Some
            $"{record.Source}: it spans {record.Duration:G3} s, but the model needs {needed:G3} s to tell its modes apart. The starting state may be far off: give a longer opening."
    else
        None

let private tellsOwnZero (model: Model) (start: Record) : bool =
    model.Range.ZerosVary
    && start.Duration >= MinPeriodsForZero * model.Range.Period

let private rowMeans (rows: Matrix<float>) : Vector<float> = rows.RowSums() / float rows.ColumnCount

/// The state nearest to a displacement and a velocity of each channel's point.
let ofPoints (model: Model) (displacements: Vector<float>) (velocities: Vector<float>) : State =
    State(model.Outputs.Project(displacements - model.Outputs.Rest), model.Outputs.Project velocities)

let private mapBlocks (map: Matrix<float> -> Matrix<float>) (record: Record) : Matrix<float> =
    record.Blocks
    |> Seq.map (fun block -> map block.Values)
    |> Seq.reduce (fun before after -> before.Append after)

/// A short polynomial through the first samples, where these are displacements. The position, then the velocity.
let private firstGuess (model: Model) (start: Record) : Vector<float> =
    let showsPositions =
        Quantities.shared model.Channels = Some Quantity.Displacement
        && model.Rank <= model.Channels.Length
        && not model.Range.ZerosVary

    if not showsPositions then
        CreateVector.Dense(2 * model.Rank)
    else
        let within = start.SamplesUntil(start.Times[0] + GuessPeriods * model.Range.Period)
        let first = start.Slice(0, min start.Samples (max MinGuessSamples within))
        let times = first.Times |> Array.map (fun time -> time - first.Times[0])

        let positions =
            first
            |> mapBlocks (fun samples -> model.Outputs.Project(model.Outputs.Motion samples))

        let state =
            positions * Differences.weights (min GuessDegree (first.Samples - 1)) times

        CreateVector.Dense(Array.append (state.Column(0).ToArray()) (state.Column(1).ToArray()))

/// A state in parts of the training range, with the misfit of the motion from it.
[<NoComparison; NoEquality>]
type private Trial =
    {
        Scaled: Vector<float>
        Residual: Vector<float>
        Substeps: int
    }

/// Gauss-Newton from a guess. Both that and the result hold the position and then the velocity.
let private retracing (model: Model) (start: Record) (guess: Vector<float>) : Vector<float> =
    let outputs, condense = model.Outputs.Condensed()
    let target = mapBlocks condense start

    let range =
        CreateVector.Dense(Array.append model.Range.Positions model.Range.Velocities)

    let system = CompiledSystem model.Dynamics
    let stepping = Simulation.stepping model start.Step
    let caseFrom = Simulation.caseThrough model start
    let inputs = Simulation.inputsAt model start

    let unscaled (scaled: Vector<float>) =
        State.OfStacked(scaled.PointwiseMultiply(range).ToArray())

    let simulate (stepping: Stepping) (states: Vector<float>[]) =
        Newmark.Integrate(system, Array.map (unscaled >> caseFrom) states, stepping, model.Outputs.Signals)

    let misfit (run: Trajectory) =
        let simulated =
            outputs.Apply(Simulation.atTimes start run, 0, start.Samples, inputs)

        let difference = simulated - target

        if tellsOwnZero model start then
            let zero = rowMeans difference
            difference.MapIndexedInplace(fun i _ value -> value - zero[i])

        CreateVector.Dense(Operators.flat difference)

    let attempt (scaled: Vector<float>) =
        let run = Array.exactlyOne (simulate stepping [| scaled |])

        if run.FailedAt.HasValue then
            None
        else
            Some
                {
                    Scaled = scaled
                    Residual = misfit run
                    Substeps = run.Substeps
                }

    let jacobian (trial: Trial) (nudge: float) =
        let nudged j =
            trial.Scaled.MapIndexed((fun i x -> if i = j then x + nudge else x), Zeros.Include)

        Array.init range.Count nudged
        |> simulate (Stepping(stepping.Interval, trial.Substeps, stepping.Beta, Halvings = 0))
        |> Array.map (fun run -> (misfit run - trial.Residual) / nudge)
        |> CreateMatrix.DenseOfColumnVectors

    let rec improve (iteration: int) (current: Trial) =
        let size = max 1.0 (current.Scaled.InfinityNorm())
        let slopes = jacobian current (Nudge * size)
        let normal = slopes.TransposeThisAndMultiply slopes

        let variance =
            current.Residual.DotProduct current.Residual / float current.Residual.Count

        // Noise would be read as large motion of weak modes, so the training range acts as a prior.
        let prior =
            variance / (size * size) + MinRegularisation * normal.Trace() + Double.Epsilon

        let cost (trial: Trial) =
            trial.Residual.DotProduct trial.Residual
            + prior * trial.Scaled.DotProduct trial.Scaled

        let gradient =
            slopes.TransposeThisAndMultiply current.Residual + prior * current.Scaled

        let step = (normal + prior * CreateMatrix.DenseIdentity range.Count).Solve gradient

        let better (part: float) =
            attempt (current.Scaled - part * step)
            |> Option.filter (fun trial -> cost trial < cost current)

        match List.tryPick better backtracking with
        | Some trial when iteration < MaxIterations && cost trial < Stalled * cost current ->
            improve (iteration + 1) trial
        | Some trial -> trial.Scaled
        | None -> current.Scaled

    match attempt (guess.PointwiseDivide range) with
    | Some first -> (improve 1 first).PointwiseMultiply range
    | None -> guess

let ofRecord (model: Model) (record: Record) : State =
    let start = opening model record

    // Over several periods a nonlinear model loses the phase, unless it starts near the right amplitude.
    let shorter =
        Seq.initInfinite (fun stage -> within (model.Range.Period * Lengthening ** float stage) start)
        |> Seq.takeWhile (fun part -> part.Samples < start.Samples && model.Dynamics.Terms.Count > 0)

    Seq.append shorter [ start ]
    |> Seq.fold (fun guess part -> retracing model part guess) (firstGuess model start)
    |> fun state -> State.OfStacked(state.ToArray())

/// How far a record's own zero of the channels lies above the model's, given its starting state.
let zeroShiftOf (model: Model) (record: Record) (state: State) : Vector<float> =
    let start = opening model record

    let simulate () =
        [| Simulation.caseThrough model start state |]
        |> Simulation.run model start.Step Integration.quietly model.Outputs.Signals
        |> Array.filter (fun run -> not run.FailedAt.HasValue)

    match (if tellsOwnZero model start then simulate () else [||]) with
    | [| run |] ->
        let rows = Simulation.atTimes start run

        let simulated =
            model.Outputs.Apply(rows, 0, start.Samples, Simulation.inputsAt model start)

        rowMeans (start.Values - simulated)
    | _ -> CreateVector.Dense model.Channels.Length
