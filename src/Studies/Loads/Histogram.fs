namespace LOpInf.Studies

open System

/// The distribution of any number of values between two bounds, in a fixed memory.
[<Sealed>]
type internal Histogram(lowest: float, highest: float) =
    /// A quantile errs by one of so many parts of the span. Each count of bars that a chart may have divides it.
    static let bins = 4800

    /// Over a wider ratio of the bounds, even bars would put nearly all values into the first.
    static let maxEvenRatio = 30.0

    let isLogarithmic = lowest > 0.0 && highest > maxEvenRatio * lowest

    let scaled (value: float) =
        if isLogarithmic then log value else value

    let origin = scaled lowest
    let span = scaled highest - origin
    let counts = Array.zeroCreate<int> bins
    let largest = Array.create bins -infinity

    member _.IsLogarithmic: bool = isLogarithmic

    member _.Add(value: float) : unit =
        let part = if span > 0.0 then (scaled value - origin) / span else 0.0
        let bin = Math.Clamp(int (part * float bins), 0, bins - 1)
        counts[bin] <- counts[bin] + 1
        largest[bin] <- max largest[bin] value

    /// A value that at least this share of all do not exceed. NaN without any.
    member _.Quantile(share: float) : float =
        let rank = max 1 (int (ceil (decimal share * decimal (Array.sum counts))))

        Seq.scan (+) 0 counts
        |> Seq.tryFindIndex (fun upTo -> upTo >= rank)
        |> Option.fold (fun _ after -> largest[after - 1]) nan

    /// The counts of so many bars.
    member _.Counts(bars: int) : int[] =
        counts |> Array.splitInto bars |> Array.map Array.sum

    /// One more than there are bars.
    member _.Edges(bars: int) : float[] =
        Array.init (bars + 1) (fun k ->
            let edge = origin + span * float k / float bars
            if isLogarithmic then exp edge else edge)
