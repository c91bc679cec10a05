namespace LOpInf.Mechanics

open System
open LOpInf.Kernels

/// Motion that a model has not seen.
[<NoComparison; NoEquality>]
type internal Case =
    {
        Records: Record[]
        /// The velocity of each channel at the first sample, as a record of one sample. Null where it is not known.
        Velocity: Record
        Quantity: Quantity
        /// Earlier samples are simulated but not scored.
        ScoreFrom: float
    }

/// Where the model could not be tried, the errors are NaN and Failure says why.
[<NoComparison; NoEquality>]
type internal CaseScore =
    {
        Error: float
        /// The largest norm of the difference, over the largest norm of the motion.
        PeakError: float
        Failure: exn
    }

module internal Generalization =
    /// A record in the model's channels, and the state to simulate it from.
    let private prepare (model: Model) (case: Case) (record: Record) : Record * Start =
        let matching (other: Record) = other.Matching(model.Channels, "the model", ignore)
        let truth = matching record

        let position, velocity =
            if isNull (box case.Velocity) then
                StateEstimate.ofRecord (model.Measuring case.Quantity) truth
            else
                StateEstimate.ofChannels model (truth.Values.Column 0) ((matching case.Velocity).Values.Column 0)

        truth, Start(position, velocity, Simulation.rowsFor truth)

    let private score (model: Model) (case: Case) (runs: (Record * Trajectory)[]) : CaseScore =
        let measuring = model.Measuring case.Quantity

        let misfits, motions =
            Array.unzip
                [|
                    for truth, run in runs do
                        Prediction.requireFinished "The model" truth.Times[0] "It is unstable from this start." run
                        let compared = Scores.ofTrajectory measuring { Record = truth; Training = 0 } run

                        for k in 0 .. truth.Samples - 1 do
                            if truth.Times[k] >= case.ScoreFrom then
                                compared.Misfit[k], compared.Motion[k]
                |]

        if Array.sum motions = 0.0 then
            raise (InputException "Nothing moves in the part that is scored. Check the case's start, and score_from.")

        {
            Error = sqrt (Array.sum misfits / Array.sum motions)
            PeakError = sqrt (Array.max misfits / Array.max motions)
            Failure = null
        }

    let private attempt (work: unit -> 'T) : Result<'T, exn> =
        try
            Ok(work ())
        with :? InputException | :? RunException as failure ->
            Error failure

    /// Cases of one time step are integrated together. A case that fails does not affect the others.
    let scores (model: Model) (cases: Case[]) (progress: Action<float>) : CaseScore[] =
        let prepared =
            cases |> Array.map (fun case -> attempt (fun () -> case.Records |> Array.map (prepare model case)))

        let runs = Collections.Generic.Dictionary<Record, Trajectory>()

        for step, group in prepared |> Array.collect (Result.defaultValue [||]) |> Array.groupBy (fst >> _.Step) do
            let trajectories = Newmark.Integrate(model.Dynamics, Array.map snd group, Simulation.steppingWith progress model step)
            Array.iter2 (fun (truth, _) run -> runs[truth] <- run) group trajectories

        (cases, prepared)
        ||> Array.map2 (fun case ->
            Result.bind (fun parts -> attempt (fun () -> score model case [| for truth, _ in parts -> truth, runs[truth] |]))
            >> Result.defaultWith (fun failure -> { Error = nan; PeakError = nan; Failure = failure }))
