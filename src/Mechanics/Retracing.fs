/// Least squares for the state from which a model best retraces some samples.
module internal LOpInf.Mechanics.Retracing

open System
open System.Numerics.Tensors
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// Gauss-Newton ends after so many steps, or at one that leaves more than this part of the cost.
[<Literal>]
let private MaxIterations = 12

[<Literal>]
let private Stalled = 0.999

/// The parts of a step that are tried, in turn.
let private backtracking = [ 1.0; 0.5; 0.2; 0.05 ]

/// A joint's memory may differ from that of loading from rest by about this part of its stretch in training.
[<Literal>]
let private MemoryDeviation = 0.3

/// An opening that is missed by more than this part may be in a wrong minimum, so a second guess is tried.
[<Literal>]
let private MaxRetracedMisfit = 0.1

/// Motion of any frequency correlates by at least a half with itself one, two or three samples later.
[<Literal>]
let private ColourLags = 3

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

let tellsOwnZero (model: Model) (start: Record) : bool =
    model.Range.ZerosVary
    && start.Duration >= MinPeriodsForZero * model.Range.Period

let rowMeans (rows: Matrix<float>) : Vector<float> = rows.RowSums() / float rows.ColumnCount

let mapBlocks (map: Matrix<float> -> Matrix<float>) (record: Record) : Matrix<float> =
    record.Blocks
    |> Seq.map (fun block -> map block.Values)
    |> Seq.reduce (fun before after -> before.Append after)

/// The unknowns of a state are the position, the velocity, and how far the memory is from that of loading from rest.
let stateOf (model: Model) (unknowns: Vector<float>) : State =
    let given = State.OfStacked(unknowns.ToArray(), model.Rank)
    let loaded = model.Dynamics.MemoryAfterLoading given.Position
    State(given.Position, given.Velocity, Array.map2 (+) loaded given.Memory)

/// The size of each unknown in training.
let private rangeOf (model: Model) : Vector<float> =
    let positions = model.Range.Positions

    let memories =
        [|
            for term in model.Dynamics.Terms do
                match term with
                | :? Element as joint when joint.MemorySize > 0 ->
                    for direction in Array.chunkBySize model.Rank joint.Directions.Values do
                        MemoryDeviation * (Array.map2 (*) direction positions |> Array.sumBy abs)
                | _ -> ()
        |]

    CreateVector.Dense(Array.concat [ positions; model.Range.Velocities; memories ])

/// How many times larger an opening's motion is than any in training could be, and at least one.
let private oversize (model: Model) (outputs: OutputMap) (target: Matrix<float>) : float =
    let range = model.Range

    let accelerations =
        Array.map2 (fun q v -> v * v / q) range.Positions range.Velocities

    let alone (mode: int) (signal: int) =
        let only (values: float[]) (own: int) =
            values
            |> Array.mapi (fun i value -> if i = mode && own = signal then value else 0.0)

        let rows =
            MotionRows(only range.Positions 0, only range.Velocities 1, only accelerations 2, [||])

        outputs.Apply(rows, 0, 1, [||]).FrobeniusNorm()

    let largest =
        List.allPairs [ 0 .. model.Rank - 1 ] [ 0..2 ]
        |> List.sumBy (fun (mode, signal) -> alone mode signal)

    let ratio = target.ColumnNorms(2.0).Maximum() / largest
    if Double.IsFinite ratio then max 1.0 ratio else 1.0

/// Unknowns in parts of their prior's deviations, with the misfit of the motion from them.
[<NoComparison; NoEquality>]
type private Trial =
    {
        Scaled: Vector<float>
        Residual: Vector<float>
        Substeps: int
    }

    member this.Squares: float = this.Residual.DotProduct this.Residual

/// The strongest correlation of a misfit with itself a few samples later. It is near zero for white noise.
let private colour (rows: int) (residual: Vector<float>) : float =
    let atLag lag =
        let count = residual.Count - lag * rows

        if count > 0 then
            let values = residual.AsArray()
            abs (TensorPrimitives.Dot<float>(ReadOnlySpan(values, 0, count), ReadOnlySpan(values, lag * rows, count)))
        else
            0.0

    List.max (List.map atLag [ 1..ColourLags ])
    / (residual.DotProduct residual + Double.Epsilon)

/// The least-squares problem of one opening. Its unknowns are in parts of their prior's deviations.
/// `weights` has an entry for each sample.
[<Sealed>]
type private Opening(model: Model, start: Record, weights: float[]) =
    let outputs, condense = model.Outputs.Condensed()
    let target = mapBlocks condense start

    // Noise would be read as large motion of weak modes, so the training range acts as a prior. It grows with the
    // recorded motion, and not with the estimate, which could then run away.
    let range = oversize model outputs target * rangeOf model

    let system = CompiledSystem model.Dynamics
    let stepping = Simulation.stepping model start.Step
    let caseFrom = Simulation.caseThrough model start
    let inputs = Simulation.inputsAt model start

    let caseOf (scaled: Vector<float>) =
        range.PointwiseMultiply scaled |> stateOf model |> caseFrom

    /// Neighbours of a trial take its very steps, so that they differ from it by their starts or coefficients alone.
    let simulateBeside (trial: Trial) (cases: Case[]) =
        let same = Stepping(stepping.Interval, trial.Substeps, stepping.Beta, Halvings = 0)
        Newmark.Integrate(system, cases, same, model.Outputs.Signals)

    /// It overwrites the simulated values, which are laid out as the target's.
    let misfitOf (values: float[]) =
        let difference = Operators.columns target.RowCount values
        TensorPrimitives.Subtract(ReadOnlySpan values, ReadOnlySpan(Operators.flat target), Span values)

        if tellsOwnZero model start then
            let zero = rowMeans difference
            difference.MapIndexedInplace(fun i _ value -> value - zero[i])

        let rows = difference.RowCount

        for k in 0 .. difference.ColumnCount - 1 do
            for i in k * rows .. (k + 1) * rows - 1 do
                values[i] <- weights[k] * values[i]

        CreateVector.Dense values

    let misfitIn (room: float[]) (run: Trajectory) =
        outputs.WriteRows(Simulation.atTimes start run, 0, start.Samples, inputs, room)
        misfitOf room

    let residuals = target.RowCount * target.ColumnCount

    // New memory for each Jacobian would take longer than its arithmetic, which counts in a short prediction.
    let nudgedMisfit = Array.zeroCreate residuals
    let slopes = Array.zeroCreate (range.Count * residuals)

    member _.Range: Vector<float> = range

    /// What is to be retraced, with a column for each sample.
    member _.Target: Matrix<float> = target

    /// None where the simulation fails.
    member _.Attempt(scaled: Vector<float>) : Trial option =
        let run =
            Newmark.Integrate(system, [| caseOf scaled |], stepping, model.Outputs.Signals)
            |> Array.exactlyOne

        if run.FailedAt.HasValue then
            None
        else
            Some
                {
                    Scaled = scaled
                    Residual = misfitIn (Array.zeroCreate residuals) run
                    Substeps = run.Substeps
                }

    /// It lasts until the next is asked for.
    member _.Jacobian(trial: Trial) : Matrix<float> =
        let nudged j =
            trial.Scaled.MapIndexed((fun i x -> if i = j then x + Nudge else x), Zeros.Include)

        let residual = trial.Residual.AsArray()

        Array.init range.Count (nudged >> caseOf)
        |> simulateBeside trial
        |> Array.iteri (fun j run ->
            let column = Span(slopes, j * residual.Length, residual.Length)
            let misfit = misfitIn nudgedMisfit run
            TensorPrimitives.Subtract(ReadOnlySpan(misfit.AsArray()), ReadOnlySpan residual, column)
            TensorPrimitives.Divide(Span.op_Implicit column, Nudge, column))

        Operators.columns residual.Length slopes

    /// How a trial's residual changes with each of some other coefficients.
    member _.Changes(trial: Trial, others: Model[]) : Vector<float>[] =
        let change (other: Model) (run: Trajectory) =
            let rows = Simulation.atTimes start run

            let channels =
                other.Outputs.Apply(rows, 0, start.Samples, Simulation.inputsAt other start)

            misfitOf (Operators.flat (condense channels)) - trial.Residual

        let unknowns = range.PointwiseMultiply trial.Scaled

        others
        |> Array.map (fun other -> (caseFrom (stateOf other unknowns)).With other.Dynamics)
        |> simulateBeside trial
        |> Array.map2 change others

/// The weight of the prior beside normal equations whose residuals have some variance.
let private priorWeight (variance: float) (normal: Matrix<float>) : float =
    variance + MinRegularisation * normal.Trace() + Double.Epsilon

/// Gauss-Newton from each of some guesses of the unknowns, in turn, until one retraces the opening. Gives the best, and
/// the colour of its misfit. `weights` has an entry for each sample.
let from (model: Model) (start: Record) (weights: float[]) (guesses: Vector<float> seq) : Vector<float> * float =
    let opening = Opening(model, start, weights)
    let range = opening.Range
    let target = opening.Target
    let attempt = opening.Attempt

    let rec improve (iteration: int) (current: Trial) =
        let slopes = opening.Jacobian current
        let normal = Dense.gram slopes
        let prior = priorWeight (current.Squares / float current.Residual.Count) normal

        let cost (trial: Trial) =
            trial.Squares + prior * trial.Scaled.DotProduct trial.Scaled

        let gradient =
            slopes.TransposeThisAndMultiply current.Residual + prior * current.Scaled

        let step = (normal + prior * CreateMatrix.DenseIdentity range.Count).Solve gradient

        let better (part: float) =
            attempt (current.Scaled - part * step)
            |> Option.filter (fun trial -> cost trial < cost current)

        match List.tryPick better backtracking with
        | Some trial when iteration < MaxIterations && cost trial < Stalled * cost current ->
            improve (iteration + 1) trial
        | Some trial -> trial
        | None -> current

    let retraced = MaxRetracedMisfit * MaxRetracedMisfit * target.FrobeniusNorm() ** 2.0

    let results =
        guesses
        |> Seq.choose (fun guess -> attempt (guess.PointwiseDivide range))
        |> Seq.map (improve 1)
        |> Seq.cache

    results
    |> Seq.tryFind (fun trial -> trial.Squares <= retraced)
    |> Option.orElseWith (fun () -> results |> Seq.sortBy _.Squares |> Seq.tryHead)
    |> Option.map (fun best -> best.Scaled.PointwiseMultiply range, colour target.RowCount best.Residual)
    |> Option.defaultWith (fun () -> Seq.head guesses, 0.0)

/// The starts of a band, about the state that was found for an opening. All are as near to that as
/// `Uncertainty.Contraction` says. First comes the state that each sample of the model would have found. Then come
/// states of the model itself, whose squared deviations add up to the covariance that the opening's noise leaves.
let neighbours (model: Model) (start: Record) (found: State) (samples: Model[]) : State[] * State[] =
    let opening = Opening(model, start, Array.create start.Samples 1.0)
    let loaded = model.Dynamics.MemoryAfterLoading found.Position

    let unknowns =
        Array.concat [ found.Position; found.Velocity; Array.map2 (-) found.Memory loaded ]

    let scaled = (CreateVector.Dense unknowns).PointwiseDivide opening.Range

    let moved (own: Model) (by: Vector<float>) =
        stateOf own (opening.Range.PointwiseMultiply(scaled + by))

    match opening.Attempt scaled with
    | None -> samples |> Array.map (fun _ -> found), [||]
    | Some trial ->
        let slopes = opening.Jacobian trial
        let normal = Dense.gram slopes

        let prior =
            priorWeight (trial.Squares / float (max 1 (trial.Residual.Count - scaled.Count))) normal

        let factors = (normal + prior * CreateMatrix.DenseIdentity scaled.Count).Cholesky()

        let refound (sample: Model) (change: Vector<float>) =
            moved sample (-1.0 * factors.Solve(slopes.TransposeThisAndMultiply change))

        let spread = Uncertainty.Contraction * sqrt prior * factors.Factor.Inverse()

        opening.Changes(trial, samples) |> Array.map2 refound samples,
        [| for deviation in spread.EnumerateRows() -> moved model deviation |]
