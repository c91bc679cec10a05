namespace LOpInf.Mechanics

open System
open System.Numerics
open LOpInf.Kernels

/// Is shown each row of one case in turn, and keeps what it needs.
type internal IRowObserver =
    /// `channels` is used again for the next row.
    abstract See: row: int * channels: float[] -> unit

/// The largest departure from rest among some channels, and their largest root mean square about rest.
[<Sealed>]
type internal Extremes(rest: float[], rows: int) =
    let mutable peaks = Array.zeroCreate<float> rest.Length
    let mutable squares = Array.zeroCreate<float> rest.Length

    member val Peak: float = nan with get, set
    member val Rms: float = nan with get, set

    /// The place of the channel that has the peak.
    member val Channel: int = 0 with get, set

    /// A model may have very many channels, so their sums are not held until the whole batch has ended.
    member private this.Finish() : unit =
        this.Peak <- Array.max peaks
        this.Channel <- Array.IndexOf(peaks, this.Peak)
        this.Rms <- sqrt (Array.max squares / float rows)
        peaks <- [||]
        squares <- [||]

    interface IRowObserver with
        member this.See(row, channels) =
            let width = Vector<float>.Count
            let mutable i = 0

            while i + width <= rest.Length do
                let departure = Vector<float>(channels, i) - Vector<float>(rest, i)
                Vector.MaxNative(Vector<float>(peaks, i), Vector.Abs departure).CopyTo(peaks, i)
                (Vector<float>(squares, i) + departure * departure).CopyTo(squares, i)
                i <- i + width

            for j in i .. rest.Length - 1 do
                let departure = channels[j] - rest[j]
                peaks[j] <- Double.MaxNative(peaks[j], abs departure)
                squares[j] <- squares[j] + departure * departure

            if row = rows - 1 then
                this.Finish()

/// One channel's departure from rest, thinned as it comes to about so many points. Those are the lowest and the highest
/// of each stretch of rows, so that peaks survive.
[<Sealed>]
type internal Envelope(channel: int, rest: float, rows: int, points: int) =
    let stretch =
        if rows <= points then
            1
        else
            int (ceil (2.0 * float rows / float points))

    let kept = ResizeArray<int * float>()
    let mutable lowest = 0, 0.0
    let mutable highest = 0, 0.0

    /// The row and the value of each point.
    member _.Points: (int * float)[] = kept.ToArray()

    interface IRowObserver with
        member _.See(row, channels) =
            let value = channels[channel] - rest
            let begins = row % stretch = 0

            if begins || value < snd lowest then
                lowest <- row, value

            if begins || value > snd highest then
                highest <- row, value

            if (row + 1) % stretch = 0 || row = rows - 1 then
                kept.AddRange([ lowest; highest ] |> List.distinct |> List.sort)

/// Shows the observed channels of each case to an observer as the integration runs, and keeps no history.
[<Sealed>]
type internal ObservingRecorder<'Observer when 'Observer :> IRowObserver>
    (cases: PreparedCase[], hasOwnInputs: bool, observerOf: PreparedCase -> 'Observer) =
    let observers = Array.zeroCreate<'Observer> cases.Length
    let watches = Array.zeroCreate<RangeWatch> cases.Length

    let wanted =
        cases
        |> Array.distinctBy _.Outputs
        |> Array.fold (fun all case -> all ||| case.Outputs.Signals) Signals.Positions

    /// A force at a channel has no D u.
    let inputsAt (case: PreparedCase) (firstRow: int) (count: int) : float[] =
        if hasOwnInputs then
            let inputs = Array.zeroCreate (count * case.Model.Inputs.Length)
            case.Case.Input.Sample(0.0, case.Stepping.Interval, firstRow, case.Model.Dynamics.InputDelay, Span inputs)
            inputs
        else
            [||]

    member _.Observers: 'Observer[] = observers
    member _.Watches: RangeWatch[] = watches

    interface IRecorder with
        member _.Wanted = wanted

        member _.Take(index, firstRow, count, rows) =
            let case = cases[index]

            if firstRow = 0 then
                observers[index] <- observerOf case
                watches[index] <- RangeWatch case.Model

            watches[index].See(ReadOnlySpan(rows.Positions, 0, count * case.Model.Rank))
            let observer = observers[index] :> IRowObserver
            let inputs = inputsAt case firstRow count
            let width = inputs.Length / count
            let channels = Array.zeroCreate case.Outputs.Channels.Length

            for row in 0 .. count - 1 do
                case.Outputs.Write(rows, row, ReadOnlySpan(inputs, row * width, width), Span channels)
                observer.See(firstRow + row, channels)
