namespace LOpInf.Mechanics

/// Records that are ready to be fitted or scored.
[<NoComparison; NoEquality>]
type internal Conditioned =
    {
        Records: Record[]
        /// What was cut, removed or recognised, a sentence each.
        Notes: string[]
        /// Whether any baseline was removed. Other records of these sensors may then have zeros of their own too.
        HasOwnZeros: bool
        /// The channels that were found to be derivatives of others.
        Derivatives: Derivative[]
    }

/// From files as they were recorded to records that a model can follow.
/// A record that needs nothing stays the same object.
module internal Conditioning =
    /// More channels come from a solver or a camera, and may not fit in memory. Such records are only cut.
    [<Literal>]
    let private MaxCorrectedChannels = 400

    let private isCorrected (record: Record) : bool =
        record.Channels.Length <= MaxCorrectedChannels

    /// A record on its way through the stages. Its traces are None where nothing swings.
    [<NoComparison; NoEquality>]
    type private Part =
        {
            Record: Record
            Traces: Traces option
            Origin: Mended
        }

        member this.With(record: Record) : Part =
            if obj.ReferenceEquals(record, this.Record) then
                this
            else
                { this with
                    Record = record
                    Traces = Traces.ofRecord record
                }

    let private mend (record: Record) : Part =
        let traces = Traces.ofRecord record

        let mended =
            match traces with
            | Some found when isCorrected record -> Clipping.mend found.Period record
            | _ -> Clipping.untouched record

        let part =
            {
                Record = record
                Traces = traces
                Origin = mended
            }

        part.With mended.Record

    /// The traces to cut a part by, unless it is forced or the user has made that cut.
    let private cutBy (isUsers: bool) (part: Part) : Traces option =
        part.Traces |> Option.filter (fun _ -> not isUsers && isNull part.Record.Inputs)

    let private recordsOf (parts: Part[]) : Record[] = parts |> Array.map _.Record

    let private splitAtOnsets (cuts: UserCuts) (part: Part) : Part[] =
        match cutBy (cuts.HasFlag UserCuts.From) part with
        | Some traces -> FreeMotion.split part.Record traces |> Array.map part.With
        | None -> [| part |]

    let private cutTail (cuts: UserCuts) (part: Part) : Part =
        match cutBy (cuts.HasFlag UserCuts.Until) part with
        | Some traces -> part.With(Tail.cut part.Record traces)
        | None -> part

    /// Records whose channels have one level at rest. A displacement's may move with the parameters.
    let private sharingLevels (part: Part) : ParameterValue[] =
        let isDisplacement (channel: Channel) =
            channel.Quantity = Quantity.Displacement

        if Array.exists isDisplacement part.Record.Channels then
            part.Record.Parameters
        else
            [||]

    /// Also returns the channels that were changed.
    let private removeBaselines (levelsOf: Record -> float option[]) (parts: Part[]) : Part[] * Channel[] =
        let withPeriod (part: Part) =
            let traces = part.Traces |> Option.filter (fun _ -> isCorrected part.Record)
            part.Record, traces |> Option.map _.Period

        let levelled = Array.copy parts
        let changed = System.Collections.Generic.SortedSet<int>()

        for _, places in Array.init parts.Length id |> Array.groupBy (Array.get parts >> sharingLevels) do
            let records, channels =
                places
                |> Array.map (Array.get parts >> withPeriod)
                |> Baselines.remove (levelsOf parts[places[0]].Record)

            changed.UnionWith channels

            for place, record in Array.zip places records do
                levelled[place] <- parts[place].With record

        levelled, [| for i in changed -> parts[0].Record.Channels[i] |]

    let private leaveOutClipped (parts: Part[]) : Record[] * string option =
        let records =
            parts |> Array.map (fun part -> Clipping.leaveOut part.Origin part.Record)

        let leftOut (part: Part) (kept: Record) =
            if kept.Samples = part.Record.Samples then
                [||]
            else
                Array.except kept.Times part.Record.Times

        let channels =
            [|
                for part in parts do
                    for i, times in Array.indexed part.Origin.Clipped do
                        if times.Length > 0 then
                            part.Record.Channels[i]
            |]

        records, ConditioningNotes.clipping channels (Array.concat (Array.map2 leftOut parts records))

    let private condition (cuts: UserCuts) (levelsOf: Record -> float option[]) (records: Record[]) : Conditioned =
        let mended = records |> Array.collect Pauses.split |> Array.map mend
        let stretches = mended |> Array.map (splitAtOnsets cuts)
        let free = Array.concat stretches

        let levelled, drifting =
            free |> Array.map (cutTail cuts) |> removeBaselines levelsOf

        // A drift may have passed for motion in the tail.
        let moving =
            if drifting.Length > 0 then
                Array.map (cutTail cuts) levelled
            else
                levelled

        let unclipped, clippingNote = leaveOutClipped moving

        let notes =
            [|
                ConditioningNotes.onsets (Array.zip (recordsOf mended) (Array.map recordsOf stretches))
                ConditioningNotes.tails (Array.zip (recordsOf free) (recordsOf moving))
                ConditioningNotes.baselines drifting
                clippingNote
            |]

        {
            Records = unclipped
            Notes = Array.choose id notes
            HasOwnZeros = drifting.Length > 0
            Derivatives = [||]
        }

    /// Records to learn from, all with the same channels.
    let forFit (cuts: UserCuts) (records: Record[]) : Conditioned =
        condition cuts (fun record -> Array.create record.Channels.Length None) records

    /// The same, after columns that are the derivatives of others have been given their quantities.
    let forFitWithRates (cuts: UserCuts) (records: Record[]) : Conditioned =
        let derivatives = DerivativeColumns.find records

        let conditioned =
            records |> Array.map (DerivativeColumns.apply derivatives) |> forFit cuts

        let note = ConditioningNotes.derivatives records[0].Channels derivatives

        { conditioned with
            Notes = Array.append (Option.toArray note) conditioned.Notes
            Derivatives = derivatives
        }

    /// Records in a model's channels, to compare it with.
    let forModel (cuts: UserCuts) (model: Model) (records: Record[]) : Conditioned =
        condition cuts (fun record -> model.For(record).Outputs.Offset.ToArray() |> Array.map Some) records

    /// A whole record from where a fitted part of it begins, with the same corrections.
    let continuing (model: Model) (fitted: Record) (whole: Record) : Record =
        let first = whole.SamplesBefore fitted.Times[0]
        let rest = whole.Slice(first, whole.Samples - first)

        let measured =
            rest.Measuring(fitted.Channels |> Array.map _.Quantity).At fitted.Parameters

        (forModel (UserCuts.From ||| UserCuts.Until) model [| measured |]).Records[0]
