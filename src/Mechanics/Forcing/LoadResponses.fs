namespace LOpInf.Mechanics

open System
open LOpInf.Kernels

/// What a load does to a model. Where that could not be found, the numbers are NaN and Failure says why.
[<NoComparison; NoEquality>]
type internal LoadResponse =
    {
        /// The largest departure from rest in any observed channel.
        Peak: float
        /// The largest root mean square about rest of any observed channel.
        Rms: float
        /// Where the peak is, as a place among the model's channels.
        Channel: int
        /// How far the motion goes, as a multiple of the training range.
        RangeRatio: float
        IsWithinRange: bool
        Failure: exn
    }

/// Some rows of a signal, for a chart.
[<NoComparison; NoEquality>]
type internal ThinnedSignal =
    {
        Channel: Channel
        /// The time between two rows.
        Step: float
        Points: (int * float)[]
    }

/// The course of one case. The response ends early where the model diverges.
[<NoComparison; NoEquality>]
type internal LoadMotion =
    {
        Load: ThinnedSignal
        Response: ThinnedSignal
    }

/// Integrates batches of load cases, each in a lane with its own load and coefficients.
module internal LoadResponses =
    /// Where each case may have a model or a table of samples of its own, only so many are prepared at once.
    [<Literal>]
    let MaxOwnCases = 256

    /// The kernels are faster where all lanes have the same coefficients. So many cases with the same ones fill enough
    /// vectors to be integrated apart.
    [<Literal>]
    let private MinSharers = 64

    let private isHeavy (load: LoadCase) : bool =
        load.Setting.Length > 0 || load.Waveform.IsNoise

    /// Cases of one stepping, and with as many inputs.
    let private integrateAlike (execution: Integration.ExecutionOptions) (recorder: IRecorder) (cases: PreparedCase[]) =
        let shared = cases[0].Model.Dynamics

        let withCoefficients (one: PreparedCase) =
            if obj.ReferenceEquals(one.Model.Dynamics, shared) then
                one.Case
            else
                one.Case.With one.Model.Dynamics

        let stepping = execution.ApplyTo cases[0].Stepping
        Newmark.Integrate(CompiledSystem shared, Array.map withCoefficients cases, stepping, recorder)

    /// For each case its observer, its range and its ending.
    let private integrate
        (model: Model)
        (execution: Integration.ExecutionOptions)
        (observerOf: PreparedCase -> 'Observer)
        (cases: PreparedCase[])
        : ('Observer * RangeWatch * Ending)[] =
        let results = Array.zeroCreate cases.Length

        let sharers = cases |> Array.countBy _.Model.Dynamics |> dict

        let kind (place: int) =
            let dynamics = cases[place].Model.Dynamics

            let shared =
                if sharers[dynamics] >= MinSharers then
                    Some dynamics
                else
                    None

            cases[place].Stepping, dynamics.Inputs, shared

        for _, places in Array.groupBy kind [| 0 .. cases.Length - 1 |] do
            let alike = places |> Array.map (Array.get cases)
            let recorder = ObservingRecorder(alike, model.Inputs.Length > 0, observerOf)
            let endings = integrateAlike execution recorder alike

            for k, place in Array.indexed places do
                results[place] <- recorder.Observers[k], recorder.Watches[k], endings[k]

        results

    let private failed (failure: exn) : LoadResponse =
        {
            Peak = nan
            Rms = nan
            Channel = 0
            RangeRatio = nan
            IsWithinRange = false
            Failure = failure
        }

    let private responseOf (load: LoadCase) (extremes: Extremes, watch: RangeWatch, ending: Ending) : LoadResponse =
        try
            Integration.requireFinished "The model" "It is unstable under this load: make the load smaller." 0.0 ending

            {
                Peak = extremes.Peak
                Rms = extremes.Rms
                Channel = load.Observed[extremes.Channel]
                RangeRatio = watch.Furthest
                IsWithinRange = watch.IsWithin
                Failure = null
            }
        with :? RunException as failure ->
            failed failure

    let private respond (model: Model) (execution: Integration.ExecutionOptions) (loads: LoadCase[]) : LoadResponse[] =
        let responses = Array.zeroCreate loads.Length
        let preparation = LoadPreparation model

        let tryPrepare (place: int, load: LoadCase) =
            try
                Some(place, preparation.Prepare load)
            with :? InputException as failure ->
                responses[place] <- failed failure
                None

        let extremesOf (case: PreparedCase) =
            Extremes(case.Outputs.Offset.ToArray(), case.Case.Rows)

        let places, cases = loads |> Array.indexed |> Array.choose tryPrepare |> Array.unzip

        for place, result in Array.zip places (integrate model execution extremesOf cases) do
            responses[place] <- responseOf loads[place] result

        responses

    /// A case's response does not depend on the others, and neither does its failure.
    let run (model: Model) (loads: LoadCase[]) (execution: Integration.ExecutionOptions) : LoadResponse[] =
        let size =
            if Array.exists isHeavy loads then
                MaxOwnCases
            else
                max 1 loads.Length

        let parts = Array.chunkBySize size loads

        let respondTo (number: int, part: LoadCase[]) =
            let progress (share: float) =
                if not (isNull execution.Progress) then
                    execution.Progress.Invoke((float number + share) / float parts.Length)

            respond
                model
                { execution with
                    Progress = Action<float> progress
                }
                part

        parts |> Array.indexed |> Array.collect respondTo

    let private thinnedLoad (points: int) (case: PreparedCase) : ThinnedSignal =
        let envelope = Envelope(case.FirstInput, 0.0, case.Case.Rows, points)
        let inputs = Array.zeroCreate case.Model.Inputs.Length

        for row in 0 .. case.Case.Rows - 1 do
            case.Case.Input.Sample(0.0, case.Stepping.Interval, row, 0.0, Span inputs)
            (envelope :> IRowObserver).See(row, inputs)

        {
            Channel = case.Model.Inputs[case.FirstInput]
            Step = case.Stepping.Interval
            Points = envelope.Points
        }

    /// Of each case, the first column of its load and its first observed channel, in about so many points each.
    let motions (model: Model) (loads: LoadCase[]) (points: int) : LoadMotion[] =
        let cases = Array.map (LoadPreparation model).Prepare loads

        let envelopeOf (case: PreparedCase) =
            Envelope(0, case.Outputs.Offset[0], case.Case.Rows, points)

        let motionOf (case: PreparedCase) (envelope: Envelope, _, _) =
            {
                Load = thinnedLoad points case
                Response =
                    {
                        Channel = case.Outputs.Channels[0]
                        Step = case.Stepping.Interval
                        Points = envelope.Points
                    }
            }

        integrate model Integration.quietly envelopeOf cases
        |> Array.map2 motionOf cases
