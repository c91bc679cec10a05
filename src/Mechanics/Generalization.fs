namespace LOpInf.Mechanics

open MathNet.Numerics.LinearAlgebra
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
    /// One record of a case, in the model's channels.
    [<NoComparison; NoEquality>]
    type private Trial =
        {
            Case: int
            Truth: Record
            Start: Start
            FirstScored: int
        }

    let private trials (model: Model) (project: Vector<float> -> float[]) (index: int) (case: Case) : Trial[] =
        let matching (record: Record) =
            record.Matching(model.Channels, "the model", ignore)

        [|
            for truth in Array.map matching case.Records do
                let position, velocity =
                    if isNull (box case.Velocity) then
                        StateEstimate.ofRecord model truth
                    else
                        project (truth.Values.Column 0 - model.Offset),
                        project ((matching case.Velocity).Values.Column 0)

                {
                    Case = index
                    Truth = truth
                    Start = Start(position, velocity, Simulation.rowsFor truth)
                    FirstScored =
                        truth.Times
                        |> Array.tryFindIndex (fun time -> time >= case.ScoreFrom - 1e-6 * truth.Step)
                        |> Option.defaultValue truth.Samples
                }
        |]

    let private total (parts: Discrepancy[]) : Discrepancy =
        parts |> Array.fold (fun sum part -> Discrepancy.Sum(sum, part)) (Discrepancy())

    /// Even records are compared as the integration runs. Uneven ones need a history to interpolate.
    let private compare (model: Model) (stepping: Stepping) (trials: Trial[]) : (Ending * Discrepancy)[] =
        let starts = trials |> Array.map _.Start

        if trials[0].Truth.IsEven then
            let references =
                [|
                    for trial in trials -> Reference(Operators.flat trial.Truth.Values, trial.FirstScored)
                |]

            let recorder =
                Discrepancies(model.Offset.ToArray(), Operators.flat model.Basis, int model.Quantity, references)

            Array.zip (Newmark.Record(CompiledSystem model.Dynamics, starts, stepping, recorder)) recorder.Sums
        else
            [|
                for trial, run in
                    Array.zip trials (Newmark.Integrate(model.Dynamics, starts, stepping, Simulation.measured model)) do
                    let compared = Scores.ofTrajectory model { Record = trial.Truth; Training = 0 } run

                    let samples =
                        (compared.Misfit, compared.Motion)
                        ||> Array.map2 (fun misfit motion -> Discrepancy(misfit, motion, misfit, motion))

                    run :> Ending, total samples[trial.FirstScored ..]
            |]

    let private failed (failure: exn) : CaseScore =
        {
            Error = nan
            PeakError = nan
            Failure = failure
        }

    let private score (outcomes: (Trial * (Ending * Discrepancy))[]) : CaseScore =
        let sum = outcomes |> Array.map (snd >> snd) |> total

        try
            for trial, (ending, _) in outcomes do
                Prediction.requireFinished trial.Truth.Times[0] ending

            if sum.Motion = 0.0 then
                failed (
                    InputException "Nothing moves in the part that is scored. Check the case's start, and score_from."
                )
            else
                {
                    Error = sqrt (sum.Misfit / sum.Motion)
                    PeakError = sqrt (sum.PeakMisfit / sum.PeakMotion)
                    Failure = null
                }
        with :? RunException as failure ->
            failed failure

    /// Cases of one time step are integrated together. A case that fails does not affect the others.
    let scores (model: Model) (cases: Case[]) (execution: Integration.ExecutionOptions) : CaseScore[] =
        let results, project = Array.zeroCreate cases.Length, StateEstimate.projection model

        let all =
            cases
            |> Array.mapi (fun index case ->
                try
                    trials (model.Measuring case.Quantity) project index case
                with :? InputException as failure ->
                    results[index] <- failed failure
                    [||])
            |> Array.concat

        all
        |> Array.groupBy (fun trial -> cases[trial.Case].Quantity, trial.Truth.Step, trial.Truth.IsEven)
        |> Array.collect (fun ((quantity, step, _), group) ->
            let stepping =
                (Simulation.stepping model step).On(execution.Backend, execution.Progress)

            Array.zip group (compare (model.Measuring quantity) stepping group))
        |> Array.groupBy (fst >> _.Case)
        |> Array.iter (fun (index, outcomes) -> results[index] <- score outcomes)

        results
