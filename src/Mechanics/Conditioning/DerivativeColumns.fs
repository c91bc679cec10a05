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

    /// An acceleration, and the two derivatives after it.
    [<Literal>]
    let private MaxOrder = 4

    /// In parts of the column's RMS. A column that was filtered, or has a sensor of its own, matches no better.
    [<Literal>]
    let private MaxMisfit = 0.1

    /// In one mode, a second derivative looks like any point that moves the other way. So it must leave no more than
    /// this part of the misfit that a multiple of the source leaves.
    [<Literal>]
    let private MaxMisfitRatio = 0.5

    /// Hermite's polynomial, by which a Gaussian is multiplied when it is differentiated.
    let rec private hermite (order: int) (x: float) : float =
        match order with
        | 0 -> 1.0
        | 1 -> x
        | _ -> x * hermite (order - 1) x - float (order - 1) * hermite (order - 2) x

    let private dot (left: float[]) (right: float[]) : float =
        TensorPrimitives.Dot<float>(ReadOnlySpan left, ReadOnlySpan right)

    let private norm (values: float[]) : float = sqrt (dot values values)

    /// A derivative of a smoothed row at some places, about its mean. The deviation is in steps.
    let private smoothed (step: float) (deviation: float) (order: int) (row: float[]) : float[] =
        let half = int (HalfSupport * deviation)
        let room = row.Length - 2 * half

        let weights =
            Array.init (2 * half + 1) (fun k ->
                let x = float (k - half) / deviation
                hermite order x * exp (-x * x / 2.0) / pown (deviation * step) order)

        let values =
            [|
                for first in 0 .. 1 + room / MaxPlaces .. room - 1 ->
                    TensorPrimitives.Dot<float>(ReadOnlySpan weights, ReadOnlySpan(row, first, weights.Length))
            |]

        let mean = Array.average values
        values |> Array.map (fun value -> value - mean)

    /// What the best multiple of a regressor, within bounds, leaves of some values.
    let private without (regressor: float[]) (low: float, high: float) (values: float[]) : float[] =
        let best = dot regressor values / (dot regressor regressor + Double.Epsilon)
        let factor = Math.Clamp(best, low, high)
        Array.map2 (fun value part -> value - factor * part) values regressor

    /// The next two derivatives take up the truncation error of finite differences: the lag of one-sided ones, and the
    /// loss of central ones.
    let private isDerivative (step: float) (order: int) (source: float[][]) (values: float[]) : bool =
        let maxLag = float order * step / 2.0
        let maxLoss = float order * step * step / 6.0

        let misfit =
            Array.map2 (-) values source[order]
            |> without source[order + 1] (-maxLag, maxLag)
            |> without source[order + 2] (0.0, maxLoss)
            |> norm

        misfit < MaxMisfit * norm values
        && misfit < MaxMisfitRatio * norm (without source[0] (-infinity, infinity) values)

    /// Tells whether a channel is a derivative of a source in a record. None where the source does not swing.
    let private comparison (record: Record) (rows: float[][]) (source: int) : (int -> int -> bool) option =
        Traces.ofRecord (record.Select [| source |])
        |> Option.map (fun traces -> max 1.0 (Width * traces.Period / record.Step))
        |> Option.filter (fun deviation ->
            rows[source].Length > int (2.0 * HalfSupport * deviation) + Coverage.MinSamples)
        |> Option.map (fun deviation ->
            let smooth = smoothed record.Step deviation
            let derivatives = Array.init (MaxOrder + 1) (fun order -> smooth order rows[source])
            fun order channel -> isDerivative record.Step order derivatives (smooth 0 rows[channel]))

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

        if channels.Length < 2 || channels.Length > MaxChannels then
            [||]
        else
            let usable =
                records
                |> Seq.filter (fun record ->
                    record.Samples >= Coverage.MinSamples && not (Coverage.isMostlyGaps record))
                |> Seq.map (fun record -> comparison record (Spectrum.evenRows record))
                |> Seq.cache

            // Most pairs fail in the first record, so the others are seldom read.
            let comparisons =
                Array.init channels.Length (fun source ->
                    usable |> Seq.choose (fun compare -> compare source) |> Seq.cache)

            let holds (order: int) (source: int) (channel: int) =
                not (Seq.isEmpty comparisons[source])
                && comparisons[source]
                   |> Seq.forall (fun isDerivative -> isDerivative order channel)

            among channels holds

    /// The record, with the quantities of its derivatives.
    let apply (derivatives: Derivative[]) (record: Record) : Record =
        let quantities = record.Channels |> Array.map _.Quantity

        for derivative in derivatives do
            quantities[derivative.Channel] <- derivative.Quantity

        if derivatives.Length = 0 then
            record
        else
            record.Measuring quantities
