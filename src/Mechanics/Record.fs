namespace LOpInf.Mechanics

open MathNet.Numerics.LinearAlgebra

/// Unit is empty where the file gives none. Channels are equal where their names and units are.
[<Sealed>]
type internal Channel(name: string, measure: string, place: float[]) =
    new(name, measure) = Channel(name, measure, null)

    member _.Name: string = name
    member _.Unit: string = measure

    /// Its coordinates on the structure, or null where they are not known.
    member _.Place: float[] = place

    member _.Label: string = if measure = "" then name else $"{name} [{measure}]"

    override _.Equals(other: obj) =
        match other with
        | :? Channel as channel -> channel.Name = name && channel.Unit = measure
        | _ -> false

    override _.GetHashCode() = name.GetHashCode()
    override this.ToString() = this.Label

/// What the channels measure. The number is the order of the derivative.
type internal Quantity =
    | Displacement = 0
    | Velocity = 1
    | Acceleration = 2

module internal Quantities =
    /// What the unit of the first channel suggests.
    let ofUnits (channels: Channel[]) : Quantity =
        match channels[0].Unit with
        | "g"
        | "G" -> Quantity.Acceleration
        | measure when [ "/s2"; "/s^2"; "/s²" ] |> List.exists measure.EndsWith -> Quantity.Acceleration
        | measure when measure.EndsWith "/s" -> Quantity.Velocity
        | _ -> Quantity.Displacement

/// Makes the channels × samples of some channels, from a first sample on.
type internal SampleSource = delegate of rows: int[] * first: int * count: int -> Matrix<float>

/// One unbroken history of some channels. Times ascend, and nothing changes the arrays once they are here.
[<Sealed>]
type internal Record
    private (source: string, channels: Channel[], times: float[], read: SampleSource, values: Lazy<Matrix<float>>) =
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
                abs (time - times[0] - float k * mean) <= 1e-4 * mean

            if times |> Array.mapi onGrid |> Array.forall id then
                true, mean
            else
                let steps = Array.init (times.Length - 1) (fun k -> times[k + 1] - times[k])
                false, (Array.sort steps)[steps.Length / 2]

    new(source, channels, times, values: Matrix<float>)= Record(source, channels, times, picking values, Lazy<_> values)

    /// A record whose values stay where they are, in a file or in a model, until they are asked for.
    new(source, channels: Channel[], times: float[], read: SampleSource) =
        Record(source, channels, times, read, lazy read.Invoke(Array.init channels.Length id, 0, times.Length))

    /// About how many numbers a block holds.
    static member BlockValues: int = 1 <<< 22

    /// Where it came from, as messages name it.
    member _.Source: string = source

    member _.Channels: Channel[] = channels
    member _.Times: float[] = times

    /// Channels × samples, so that each sample is contiguous. Where there may be very many channels, take Blocks.
    member _.Values: Matrix<float> = values.Value

    member _.Samples: int = times.Length
    member _.Duration: float = Array.last times - times[0]
    member _.IsEven: bool = fst spacing.Value

    /// The time step, or the median one where steps are uneven.
    member _.Step: float = snd spacing.Value

    member _.WithValues(other: Matrix<float>) : Record = Record(source, channels, times, other)

    member _.Named(other: string) : Record =
        Record(other, channels, times, read, values)

    member _.Slice(first: int, count: int) : Record =
        Record(
            source,
            channels,
            Array.sub times first count,
            SampleSource(fun rows from n -> read.Invoke(rows, first + from, n))
        )

    member this.Select(chosen: int[]) : Record =
        if chosen = Array.init channels.Length id then
            this
        else
            let select rows from n =
                read.Invoke(rows |> Array.map (Array.get chosen), from, n)

            Record(source, chosen |> Array.map (Array.get channels), times, SampleSource select)

    /// Consecutive parts that are small enough to hold, however large the whole.
    member this.Blocks: Record seq =
        let length = max 1 (Record.BlockValues / channels.Length)

        if times.Length <= length then
            [ this ]
        else
            seq { for first in 0..length .. times.Length - 1 -> this.Slice(first, min length (times.Length - first)) }

    /// The number of samples up to a time, allowing for rounding in the stamps.
    member this.SamplesUntil(time: float) : int =
        let slack = if times.Length > 1 then 1e-6 * this.Step else 0.0

        times
        |> Array.tryFindIndex (fun t -> t > time + slack)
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

/// A record that is made block by block while it is written. Its blocks can be gone through once.
[<NoComparison; NoEquality>]
type internal RecordStream =
    {
        Channels: Channel[]
        Samples: int
        From: float
        Until: float
        Step: float
        Blocks: Record seq
    }

    static member Of(record: Record) : RecordStream =
        {
            Channels = record.Channels
            Samples = record.Samples
            From = record.Times[0]
            Until = Array.last record.Times
            Step = if record.Samples > 1 then record.Step else 0.0
            Blocks = record.Blocks
        }

    member this.ToRecord() : Record =
        let blocks = Array.ofSeq this.Blocks
        let values = blocks |> Array.collect (fun block -> Operators.flat block.Values)

        Record(
            blocks[0].Source,
            this.Channels,
            blocks |> Array.collect _.Times,
            Operators.columns this.Channels.Length values
        )
