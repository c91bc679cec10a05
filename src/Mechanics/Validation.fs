namespace LOpInf.Mechanics

open System
open LOpInf.Kernels

/// How well a model predicts one record.
[<NoComparison; NoEquality>]
type internal ValidatedRecord =
    {
        /// None of its samples count as training.
        Comparison: Comparison
        /// Over all channels.
        Total: Discrepancy
        OfChannels: Discrepancy[]
        BeyondNoise: ErrorsBeyondNoise
        /// What a prediction would warn of.
        Warnings: string[]
    }

    member this.Record: Record = this.Comparison.Recorded.Record

    /// The root mean square of one of the sums in `OfChannels`.
    member this.Rms(squares: float) : float =
        sqrt (squares / float this.Record.Samples)

/// How well a model predicts records, by record and by channel.
[<NoComparison; NoEquality>]
type internal Validation =
    {
        /// All records in their order, as they were prepared.
        Records: Record[]
        /// What was cut or removed, a sentence each.
        Notes: string[]
        Validated: ValidatedRecord[]
        /// The records through which the model cannot be simulated, each with the reason.
        Failed: (Record * string)[]
        /// Over all records. None where one has failed.
        BeyondNoise: ErrorsBeyondNoise option
    }

    member private this.Total: Discrepancy =
        if this.Failed.Length = 0 then
            Discrepancy.Total(this.Validated |> Seq.map _.Total)
        else
            Discrepancy.OfSample(nan, nan)

    /// Over all records, like the next. NaN where one has failed.
    member this.Error: float = this.Total.Error
    member this.PeakError: float = this.Total.PeakError

    /// Those of all records, each after its record's name.
    member this.Warnings: string[] =
        [|
            for one in this.Validated do
                for warning in one.Warnings -> $"{one.Record.Source}: {warning}"
        |]

    /// None where the model cannot be simulated through the record.
    member this.ResultOf(record: Record) : ValidatedRecord option =
        this.Validated |> Array.tryFind (fun one -> one.Record = record)

    /// Why it cannot.
    member this.FailureOf(record: Record) : string option =
        this.Failed |> Array.tryFind (fst >> (=) record) |> Option.map snd

module internal Validations =
    let ofChannels (model: Model) (comparison: Comparison) : Discrepancy[] =
        let rest = model.For(comparison.Recorded.Record).Outputs.Offset.ToArray()
        let sums = Array.create rest.Length Discrepancy.Zero

        for recordedBlock, predictedBlock in Seq.zip comparison.Recorded.Record.Blocks comparison.Predicted.Blocks do
            let recorded = Operators.flat recordedBlock.Values
            let predicted = Operators.flat predictedBlock.Values

            for k in 0 .. recorded.Length - 1 do
                let channel = k % rest.Length
                let misfit = recorded[k] - predicted[k]
                let motion = recorded[k] - rest[channel]
                sums[channel] <- Discrepancy.Sum(sums[channel], Discrepancy.OfSample(misfit * misfit, motion * motion))

        sums

    let private requireMotion (record: Record) : unit =
        let first = record.Slice(0, 1).Values.Column 0

        let moves (block: Record) =
            block.Values.EnumerateColumns() |> Seq.exists (fun sample -> sample <> first)

        if not (Seq.exists moves record.Blocks) then
            raise (InputException $"{record.Source}: nothing moves in it, so it cannot test a model. Leave it out.")

    let private ofRecord (model: Model) (sampled: int[]) (record: Record) : ValidatedRecord =
        let run = Prediction.follow model record
        let comparison = Scores.ofTrajectory model { Record = record; Training = 0 } run
        let warnings = ResizeArray()
        Prediction.watchRange model record run (Action<string> warnings.Add)

        {
            Comparison = comparison
            Total = Discrepancy.Total(Seq.zip comparison.Misfit comparison.Motion |> Seq.map Discrepancy.OfSample)
            OfChannels = ofChannels model comparison
            BeyondNoise = BeyondNoise.errors sampled [| comparison |]
            Warnings = warnings.ToArray()
        }

    let private score (model: Model) (prepared: Conditioned) : Validation =
        let records = prepared.Records
        Array.iter requireMotion records
        let sampled = ChannelChoice.subsample (Array.init model.Channels.Length id)

        let attempt (record: Record) =
            try
                Ok(ofRecord (model.For(record).Measuring record.Channels) sampled record)
            with :? RunException as failure ->
                Error(record, failure.Message)

        let outcomes = Concurrent.Map(records, Environment.ProcessorCount, attempt)
        let validated = outcomes |> Array.choose Result.toOption

        let failed =
            outcomes
            |> Array.choose (function
                | Error failure -> Some failure
                | Ok _ -> None)

        {
            Records = records
            Notes = prepared.Notes
            Validated = validated
            Failed = failed
            BeyondNoise =
                match validated with
                | _ when failed.Length > 0 -> None
                | [| only |] -> Some only.BeyondNoise
                | _ -> Some(validated |> Array.map _.Comparison |> BeyondNoise.errors sampled)
        }

    /// Prepares raw records as for a fit, and simulates each from its opening and its inputs. The records have the
    /// model's channels. `note` is told what was cut before anything is simulated.
    let run (model: Model) (cuts: UserCuts) (records: Record[]) (note: Action<string>) : Validation =
        let prepared =
            Conditioning.forModel cuts (model.Measuring records[0].Channels) records

        Array.iter note.Invoke prepared.Notes
        score model prepared
