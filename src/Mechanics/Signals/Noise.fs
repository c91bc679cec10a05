module internal LOpInf.Mechanics.Noise

open System

[<Literal>]
let private Order = 8

[<Literal>]
let private MaxPlaces = 2000

/// The divided difference from sample `first` on, of each channel. It leaves white noise its variance, and removes smooth motion.
let private roughness (record: Record) (first: int) : float[] =
    let times =
        Array.init (Order + 1) (fun j -> (record.Times[first + j] - record.Times[first]) / record.Step)

    let weights =
        times
        |> Array.map (fun own ->
            1.0
            / (times
               |> Array.fold (fun product t -> if t = own then product else product * (own - t)) 1.0))

    let norm = sqrt (weights |> Array.sumBy (fun weight -> weight * weight))

    Array.init record.Channels.Length (fun i ->
        let mutable sum = 0.0

        for j in 0..Order do
            sum <- sum + weights[j] * record.Values.At(i, first + j)

        sum / norm)

/// The variance of each channel's white noise.
let variances (records: Record seq) : float[] =
    let places =
        [|
            for record in records do
                for first in 0 .. 1 + record.Samples / MaxPlaces .. record.Samples - Order - 1 -> roughness record first
        |]

    // The largest hundredth is left out, since an impact or a jump is not noise. That takes 7% from Gaussian noise.
    Array.init places[0].Length (fun i ->
        let squares = places |> Array.map (fun place -> place[i] * place[i]) |> Array.sort
        Array.average squares[.. squares.Length - 1 - squares.Length / 100] / 0.93)

/// The time of the sharpest break in a record, where it stands far out from the rest and from the motion's own size.
let jump (record: Record) : float option =
    let sizes =
        Array.init (record.Samples - Order) (roughness record >> Array.sumBy (fun x -> x * x))

    let peak = Array.max sizes

    let motion =
        record.Values.EnumerateRows()
        |> Seq.sumBy (fun row -> MathNet.Numerics.Statistics.Statistics.Variance row)

    let around = Array.IndexOf(sizes, peak)

    let elsewhere =
        sizes
        |> Array.indexed
        |> Array.filter (fun (k, _) -> abs (k - around) > Order)
        |> Array.map snd
        |> Array.sort

    if
        elsewhere.Length > 0
        && peak > 1e-4 * motion
        && peak > 100.0 * elsewhere[elsewhere.Length * 9 / 10]
    then
        Some record.Times[around + Order / 2]
    else
        None
