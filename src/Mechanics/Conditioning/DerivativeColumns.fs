namespace LOpInf.Mechanics

open System
open System.Numerics.Tensors

/// A channel that is the first or second derivative in time of another.
type internal Derivative =
    {
        Channel: int
        Source: int
        Quantity: Quantity
    }

/// Finds columns that are derivatives of other columns. Both sides are smoothed by a Gaussian, whose own derivatives
/// then stand in for those of the noisy data (Shinbrot's modulating functions).
module internal DerivativeColumns =
    /// The work grows with the square of the channels, and files with more hold a field of one quantity.
    [<Literal>]
    let private MaxChannels = 48

    /// The Gaussian's standard deviation in periods. It passes the first few harmonics.
    [<Literal>]
    let private Width = 0.05

    /// The Gaussian is cut off at so many standard deviations.
    [<Literal>]
    let private HalfSupport = 6.0

    /// The places in a record at which columns are compared.
    [<Literal>]
    let private MaxPlaces = 400

    /// A central difference at ten samples a period is off by 6%.
    [<Literal>]
    let private MaxMisfit = 0.1

    /// In one mode, a second derivative looks like any point that moves the other way. So it must leave no more than
    /// this part of the misfit that a multiple of the source leaves.
    [<Literal>]
    let private MaxMisfitRatio = 0.5

    /// A channel's smoothed value and its first three derivatives, at some places and about their means.
    type private Smoothed = float[][]

    /// Hermite's polynomial, by which a Gaussian is multiplied when it is differentiated.
    let rec private hermite (order: int) (x: float) : float =
        match order with
        | 0 -> 1.0
        | 1 -> x
        | _ -> x * hermite (order - 1) x - float (order - 1) * hermite (order - 2) x

    let private smoothed (record: Record) (period: float) : Smoothed[] option =
        let deviation = max 1.0 (Width * period / record.Step)
        let half = int (ceil (HalfSupport * deviation))
        let rows = record.Values.ToRowArrays() |> Array.map (Spectrum.evenly record)
        let room = rows[0].Length - 2 * half

        let kernel (order: int) =
            Array.init (2 * half + 1) (fun k ->
                let x = float (k - half) / deviation
                hermite order x * exp (-x * x / 2.0) / pown (deviation * record.Step) order)

        let convolved (row: float[]) (weights: float[]) =
            let values =
                [|
                    for first in 0 .. 1 + room / MaxPlaces .. room - 1 ->
                        TensorPrimitives.Dot<float>(ReadOnlySpan weights, ReadOnlySpan(row, first, weights.Length))
                |]

            let mean = Array.average values
            values |> Array.map (fun value -> value - mean)

        if room < Coverage.MinSamples then
            None
        else
            let kernels = Array.init 4 kernel
            Some(rows |> Array.map (fun row -> Array.map (convolved row) kernels))

    let private dot (left: float[]) (right: float[]) : float =
        TensorPrimitives.Dot<float>(ReadOnlySpan left, ReadOnlySpan right)

    /// The norm of what the best multiple of a regressor, up to a largest one, leaves of some values.
    let private leftBy (regressor: float[]) (maxFactor: float) (values: float[]) : float =
        let best = dot regressor values / (dot regressor regressor + Double.Epsilon)
        let factor = Math.Clamp(best, -maxFactor, maxFactor)
        let rest = Array.map2 (fun value part -> value - factor * part) values regressor
        sqrt (dot rest rest)

    /// One-sided differences lag or lead by half a step for each order. The next derivative takes that up.
    let private isDerivative (step: float) (order: int) (source: Smoothed) (channel: Smoothed) : bool =
        let values = channel[0]
        let maxLag = float order * step / 2.0
        let misfit = Array.map2 (-) values source[order] |> leftBy source[order + 1] maxLag

        misfit < MaxMisfit * sqrt (dot values values)
        && misfit < MaxMisfitRatio * leftBy source[0] infinity values

    /// A unit that says what a channel is, or that it shares with the other, settles the matter.
    let private mayDerive (source: Channel) (channel: Channel) : bool =
        channel.Quantity = Quantity.Displacement
        && (channel.Unit = "" || channel.Unit <> source.Unit)

    let private among (channels: Channel[]) (holds: int -> int -> int -> bool) : Derivative[] =
        let all = [| 0 .. channels.Length - 1 |]

        let derivativesOf (order: int) (source: int) =
            all
            |> Array.filter (fun i -> i <> source && mayDerive channels[source] channels[i] && holds order source i)

        let firsts = all |> Array.map (derivativesOf 1)
        let derived = Array.concat firsts

        [|
            for source in Array.except derived all do
                let seconds =
                    Array.append (firsts[source] |> Array.collect (Array.get firsts)) (derivativesOf 2 source)

                for order, found in [ 1, firsts[source]; 2, seconds ] do
                    let quantity: Quantity = enum (int channels[source].Quantity + order)

                    if quantity <= Quantity.Acceleration then
                        for i in found ->
                            {
                                Channel = i
                                Source = source
                                Quantity = quantity
                            }
        |]
        |> Array.distinctBy _.Channel

    /// The derivatives that hold in every record that swings.
    let find (records: Record[]) : Derivative[] =
        let channels = records[0].Channels

        let smoothedWithStep (record: Record) =
            Traces.ofRecord record
            |> Option.bind (fun traces -> smoothed record traces.Period)
            |> Option.map (fun rows -> record.Step, rows)

        if channels.Length < 2 || channels.Length > MaxChannels then
            [||]
        else
            let usable = records |> Seq.choose smoothedWithStep |> Seq.cache

            let holds (order: int) (source: int) (channel: int) =
                usable
                |> Seq.forall (fun (step, rows) -> isDerivative step order rows[source] rows[channel])

            if Seq.isEmpty usable then [||] else among channels holds

    /// The record, with the quantities of its derivatives.
    let apply (derivatives: Derivative[]) (record: Record) : Record =
        let quantities = record.Channels |> Array.map _.Quantity

        for derivative in derivatives do
            quantities[derivative.Channel] <- derivative.Quantity

        if derivatives.Length = 0 then
            record
        else
            record.Measuring quantities
