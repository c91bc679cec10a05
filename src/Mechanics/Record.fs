namespace LOpInf.Mechanics

open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// Makes the channels × samples of some channels, from a first sample on.
type internal SampleSource = delegate of rows: int[] * first: int * count: int -> Matrix<float>

/// One unbroken history of some channels, and of the inputs that drove them.
/// Times ascend, and nothing changes the arrays once they are here.
[<Sealed; AllowNullLiteral>]
type internal Record
    private
    (
        source: string,
        channels: Channel[],
        times: float[],
        read: SampleSource,
        values: Lazy<Matrix<float>>,
        inputs: Record,
        drive: Record,
        parameters: ParameterValue[]
    ) =
    /// Stamps that are this part of a step apart are the same time.
    static let rounding = 1e-6

    /// Steps are even where no stamp is further than this part of one from its place.
    static let jitter = 1e-4

    static let picking (values: Matrix<float>) : SampleSource =
        SampleSource(fun rows first count ->
            let all, part = Operators.flat values, Array.zeroCreate (rows.Length * count)

            for k in 0 .. count - 1 do
                for i in 0 .. rows.Length - 1 do
                    part[k * rows.Length + i] <- all[(first + k) * values.RowCount + rows[i]]

            Operators.columns rows.Length part)

    let spacing =
        lazy
            let mean = (Array.last times - times[0]) / float (times.Length - 1)

            let onGrid k time =
                abs (time - times[0] - float k * mean) <= jitter * mean

            if times |> Array.mapi onGrid |> Array.forall id then
                true, mean
            else
                let steps = Array.init (times.Length - 1) (fun k -> times[k + 1] - times[k])
                false, (Array.sort steps)[steps.Length / 2]

    new(source, channels, times, values: Matrix<float>) =
        Record(source, channels, times, picking values, Lazy<_> values, null, null, [||])

    /// A record whose values stay where they are, in a file or in a model, until they are asked for.
    new(source, channels: Channel[], times: float[], read: SampleSource) =
        let whole = lazy read.Invoke(Array.init channels.Length id, 0, times.Length)
        Record(source, channels, times, read, whole, null, null, [||])

    /// About how many numbers a block holds.
    static member BlockValues: int = 1 <<< 22

    /// Where it came from, as messages name it.
    member _.Source: string = source

    member _.Channels: Channel[] = channels
    member _.Times: float[] = times

    /// Channels × samples, so that each sample is contiguous. Where there may be very many channels, take Blocks.
    member _.Values: Matrix<float> = values.Value

    /// The inputs, as a record at the same times. Null for free motion.
    member _.Inputs: Record = inputs

    /// All that is known of the inputs: also before, after and between the samples, where the record is a part of a
    /// longer one. Simulations take this. Null for free motion.
    member _.Drive: Record = drive

    /// The values that the structure's parameters had throughout. Empty where none are known.
    member _.Parameters: ParameterValue[] = parameters

    member _.Samples: int = times.Length
    member _.Duration: float = Array.last times - times[0]
    member _.IsEven: bool = fst spacing.Value

    /// The time step, or the median one where steps are uneven.
    member _.Step: float = snd spacing.Value

    member _.WithValues(other: Matrix<float>) : Record =
        Record(source, channels, times, other).DrivenBy(inputs, drive).At parameters

    member _.At(setting: ParameterValue[]) : Record =
        Record(source, channels, times, read, values, inputs, drive, setting)

    member _.Named(other: string) : Record =
        Record(other, channels, times, read, values, inputs, drive, parameters)

    /// The same channels with these inputs, which may be null.
    member this.DrivenBy(others: Record) : Record = this.DrivenBy(others, others)

    /// The same, where the inputs are some samples of a whole history.
    member _.DrivenBy(others: Record, whole: Record) : Record =
        if not (isNull others) && others.Times <> times then
            invalidArg (nameof others) "Inputs must have the times of their record."

        Record(source, channels, times, read, values, others, whole, parameters)

    /// The same values, as measurements of a quantity.
    member this.Measuring(quantity: Quantity) : Record =
        this.Measuring(Array.create channels.Length quantity)

    /// The same, with a quantity for each channel.
    member _.Measuring(quantities: Quantity[]) : Record =
        let measuring (channel: Channel) (quantity: Quantity) = channel.Measuring quantity
        Record(source, Array.map2 measuring channels quantities, times, read, values, inputs, drive, parameters)

    /// Its channels as the inputs of a simulation whose clock starts at the given time.
    /// Even samples that are close enough to show a motion of the given period are a band-limited signal.
    /// Any others are the corners of straight lines.
    member this.AsInput(origin: float, period: float) : InputHistory =
        if times.Length < 2 then
            raise (InputException $"{source}: a force needs at least two samples. Give its first and its last.")

        let isSignal =
            this.IsEven
            && times.Length > BandLimitedSignal.HalfWidth
            && 2.0 * this.Step < period

        InputHistory(times |> Array.map (fun time -> time - origin), Operators.flat this.Values, isSignal)

    member _.Slice(first: int, count: int) : Record =
        let readSlice rows from n = read.Invoke(rows, first + from, n)

        let slice =
            Record(source, channels, Array.sub times first count, SampleSource readSlice).At parameters

        if isNull inputs then
            slice
        else
            slice.DrivenBy(inputs.Slice(first, count), drive)

    /// Only these samples, which ascend. The others become gaps, through which the inputs go on.
    member this.Keeping(samples: int[]) : Record =
        let all = this.Values

        let kept =
            CreateMatrix.Dense(channels.Length, samples.Length, fun i k -> all.At(i, samples[k]))

        let keptInputs = if isNull inputs then null else inputs.Keeping samples
        Record(source, channels, samples |> Array.map (Array.get times), kept).DrivenBy(keptInputs, drive).At parameters

    member this.Select(chosen: int[]) : Record =
        if chosen = Array.init channels.Length id then
            this
        else
            let select rows from n =
                read.Invoke(rows |> Array.map (Array.get chosen), from, n)

            Record(source, chosen |> Array.map (Array.get channels), times, SampleSource select)
                .DrivenBy(inputs, drive)
                .At
                parameters

    /// Consecutive parts that are small enough to hold, however large the whole.
    member this.Blocks: Record seq =
        let length = max 1 (Record.BlockValues / channels.Length)

        if times.Length <= length then
            [ this ]
        else
            seq { for first in 0..length .. times.Length - 1 -> this.Slice(first, min length (times.Length - first)) }

    member private this.Slack: float =
        if times.Length > 1 then rounding * this.Step else 0.0

    /// The number of samples up to a time, allowing for rounding in the stamps.
    member this.SamplesUntil(time: float) : int =
        let last = time + this.Slack

        times
        |> Array.tryFindIndex (fun t -> t > last)
        |> Option.defaultValue times.Length

    /// The same, without a sample at that time.
    member this.SamplesBefore(time: float) : int =
        let first = time - this.Slack

        times
        |> Array.tryFindIndex (fun t -> t >= first)
        |> Option.defaultValue times.Length

    /// The given channels in their order, matched by name. A record whose channels have other names throughout
    /// is taken in its own order if it has as many.
    member this.Matching(wanted: Channel[], owner: string, warn: System.Action<string>) : Record =
        let rows = channels |> Seq.mapi (fun row channel -> channel.Name, row) |> dict

        let missing =
            wanted |> Array.filter (fun channel -> not (rows.ContainsKey channel.Name))

        if missing.Length = wanted.Length && channels.Length = wanted.Length then
            warn.Invoke
                $"{source}: its channels are named differently from those of {owner}, so they are matched by position."

            this
        elif missing.Length > 0 then
            let names =
                missing
                |> Seq.truncate 8
                |> Seq.map (fun channel -> $"'{channel.Name}'")
                |> String.concat ", "

            let more =
                if missing.Length > 8 then
                    $" and {missing.Length - 8} more"
                else
                    ""

            raise (
                InputException
                    $"{source}: it lacks {names}{more}, which {owner} has. Give data with the same channels, or fit the shared ones with --channels."
            )
        else
            let matched = this.Select(wanted |> Array.map (fun channel -> rows[channel.Name]))

            for found, expected in Array.zip matched.Channels wanted do
                if found.Unit <> expected.Unit && found.Unit <> "" && expected.Unit <> "" then
                    raise (
                        InputException
                            $"{source}: '{found.Name}' is in {found.Unit}, but {owner} has it in {expected.Unit}. Convert it to {expected.Unit}."
                    )

            matched
