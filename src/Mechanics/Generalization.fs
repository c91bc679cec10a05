namespace LOpInf.Mechanics

open LOpInf.Kernels

/// Motion that a model has not seen. Each channel is compared as the quantity that it measures.
[<NoComparison; NoEquality>]
type internal TestCase =
    {
        Records: Record[]
        /// The velocity of each channel at the first sample, as a record of one sample. Null where it is not known.
        Velocity: Record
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
    /// One record of a test case, in the model's channels.
    [<NoComparison; NoEquality>]
    type private Trial =
        {
            Test: int
            /// At the record's values of the parameters, and measuring what the record does.
            Model: Model
            Truth: Record
            Case: Case
            FirstScored: int
        }

    let private trials (model: Model) (index: int) (test: TestCase) : Trial[] =
        let matching (record: Record) =
            record.Matching(model.Channels, "the model", ignore)

        [|
            for truth in Array.map matching test.Records do
                let measuring = model.For(truth).Measuring truth.Channels

                let start =
                    match test.Velocity with
                    | null -> StateEstimate.ofRecord measuring truth
                    | velocity ->
                        StateEstimate.ofPoints measuring (truth.Values.Column 0) ((matching velocity).Values.Column 0)

                let case = Simulation.caseThrough measuring truth start

                {
                    Test = index
                    Model = measuring
                    Truth = truth
                    Case =
                        if isNull model.Variation then
                            case
                        else
                            case.With measuring.Dynamics
                    FirstScored = truth.SamplesBefore test.ScoreFrom
                }
        |]

    let private compareEven (model: Model) (execution: Integration.ExecutionOptions) (trials: Trial[]) =
        let reference (trial: Trial) =
            {
                Outputs = trial.Model.Outputs
                Values = Operators.flat trial.Truth.Values
                Inputs = Simulation.inputsAt trial.Model trial.Truth
                FirstRow = trial.FirstScored
            }

        let recorder = Discrepancies(Array.map reference trials)

        let endings =
            trials
            |> Array.map _.Case
            |> Simulation.record model trials[0].Truth.Step execution recorder

        Array.zip endings recorder.Sums

    /// Uneven records need a history to interpolate.
    let private compareUneven (model: Model) (execution: Integration.ExecutionOptions) (trials: Trial[]) =
        let compare (trial: Trial) (run: Trajectory) =
            let compared =
                Scores.ofTrajectory trial.Model { Record = trial.Truth; Training = 0 } run

            let samples = Array.zip compared.Misfit compared.Motion

            run.Ending,
            samples[trial.FirstScored ..]
            |> Array.map Discrepancy.OfSample
            |> Discrepancy.Total

        trials
        |> Array.map _.Case
        |> Simulation.run model trials[0].Truth.Step execution model.Outputs.Signals
        |> Array.map2 compare trials

    let private failed (failure: exn) : CaseScore =
        {
            Error = nan
            PeakError = nan
            Failure = failure
        }

    let private score (outcomes: (Trial * (Ending * Discrepancy))[]) : CaseScore =
        let sum = outcomes |> Array.map (snd >> snd) |> Discrepancy.Total

        try
            for trial, (ending, _) in outcomes do
                Prediction.requireFinished trial.Truth.Times[0] ending

            if sum.Motion = 0.0 then
                failed (
                    InputException "Nothing moves in the part that is scored. Check the case's start, and score_from."
                )
            else
                {
                    Error = sum.Error
                    PeakError = sum.PeakError
                    Failure = null
                }
        with :? RunException as failure ->
            failed failure

    /// Cases of one time step and the same quantities are integrated together, each at its own values of the
    /// parameters. A case that fails does not affect the others.
    let scores (model: Model) (tests: TestCase[]) (execution: Integration.ExecutionOptions) : CaseScore[] =
        let results = Array.zeroCreate tests.Length

        let trialsOf (index: int) (test: TestCase) =
            try
                trials model index test
            with :? InputException as failure ->
                results[index] <- failed failure
                [||]

        let substeps (trial: Trial) =
            if isNull model.Variation then
                0
            else
                (Simulation.stepping trial.Model trial.Truth.Step).Substeps

        let kind (trial: Trial) =
            trial.Truth.Step,
            trial.Truth.IsEven,
            substeps trial,
            trial.Truth.Channels |> Array.map (fun channel -> int channel.Quantity)

        let compare (alike: Trial[]) =
            let truth = alike[0].Truth
            let compareAll = if truth.IsEven then compareEven else compareUneven
            Array.zip alike (compareAll alike[0].Model execution alike)

        tests
        |> Array.mapi trialsOf
        |> Array.concat
        |> Array.groupBy kind
        |> Array.collect (snd >> compare)
        |> Array.groupBy (fst >> _.Test)
        |> Array.iter (fun (index, outcomes) -> results[index] <- score outcomes)

        results
