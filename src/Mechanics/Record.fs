namespace LOpInf.Mechanics

open MathNet.Numerics.LinearAlgebra

/// Unit is empty where the file gives none.
type internal Channel =
    {
        Name: string
        Unit: string
    }

    member this.Label: string =
        if this.Unit = "" then
            this.Name
        else
            $"{this.Name} [{this.Unit}]"

/// What the channels measure. The number is the order of the derivative.
type internal Quantity =
    | Displacement = 0
    | Velocity = 1
    | Acceleration = 2

/// One unbroken history of some channels. Times ascend, and nothing changes the arrays once they are here.
[<Sealed>]
type internal Record(source: string, channels: Channel[], times: float[], values: Matrix<float>) =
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

    /// Where it came from, as messages name it.
    member _.Source: string = source

    member _.Channels: Channel[] = channels
    member _.Times: float[] = times

    /// Channels × samples, so that each sample is contiguous.
    member _.Values: Matrix<float> = values

    member _.Samples: int = times.Length
    member _.Duration: float = Array.last times - times[0]
    member _.IsEven: bool = fst spacing.Value

    /// The time step, or the median one where steps are uneven.
    member _.Step: float = snd spacing.Value

    member _.WithValues(other: Matrix<float>) : Record = Record(source, channels, times, other)

    member _.Slice(first: int, count: int) : Record =
        Record(source, channels, Array.sub times first count, values.SubMatrix(0, channels.Length, first, count))

    member _.Select(rows: int[]) : Record =
        let chosen =
            CreateMatrix.Dense(rows.Length, times.Length, (fun i k -> values.At(rows[i], k)))

        Record(source, rows |> Array.map (Array.get channels), times, chosen)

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
