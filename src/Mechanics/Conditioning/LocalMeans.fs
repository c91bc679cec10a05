namespace LOpInf.Mechanics

open System
open System.Numerics.Tensors

/// One channel's mean and RMS about it, in each window of a record.
[<NoComparison; NoEquality>]
type internal Moments = { Means: float[]; Sizes: float[] }

/// The slow part of a record: its moments in overlapping windows, each several periods long.
[<NoComparison; NoEquality>]
type internal LocalMeans =
    {
        /// The middle of each window, from -1 at the record's start to 1 at its end.
        Places: float[]
        /// The samples that a window averages, in effect.
        Averaged: float
        /// The windows that the record would hold end to end.
        Spans: float
        Channels: Moments[]
        Inputs: Moments[]
    }

module internal LocalMeans =
    /// The window is a squared Hann window. Over so many periods it passes under 0.1% of a swing.
    [<Literal>]
    let private MinPeriods = 4.0

    /// A long record gets longer windows, which also average out weak modes far below the strongest.
    [<Literal>]
    let private MaxSpans = 12.0

    /// Windows begin this part of their length apart. Their means are then nearly independent.
    [<Literal>]
    let private Hop = 0.4

    let private window (length: int) : float[] =
        let shape =
            Array.init length (fun k -> pown (sin (Math.PI * (float k + 0.5) / float length)) 4)

        let total = Array.sum shape
        shape |> Array.map (fun weight -> weight / total)

    let private moments (weights: float[]) (starts: int[]) (values: float[]) : Moments =
        let averages (signal: float[]) =
            starts
            |> Array.map (fun start ->
                TensorPrimitives.Dot<float>(ReadOnlySpan weights, ReadOnlySpan(signal, start, weights.Length)))

        // Squares of a large offset would round the motion away.
        let centred = values |> Array.map (fun value -> value - values[0])
        let means = averages centred
        let squares = averages (centred |> Array.map (fun value -> value * value))

        {
            Means = means |> Array.map ((+) values[0])
            Sizes = Array.map2 (fun square mean -> sqrt (max 0.0 (square - mean * mean))) squares means
        }

    /// None where the record has no window that is long enough and free of gaps.
    let ofRecord (period: float) (record: Record) : LocalMeans option =
        let rows = Spectrum.evenRows record
        let count = rows[0].Length
        let length = int (max (MinPeriods * period / record.Step) (float count / MaxSpans))
        let hops = int (ceil (float (count - length) / (Hop * float length)))
        let missing = Traces.missing period record.Step count record

        let starts =
            [|
                for k in 0..hops -> int (float k * float (count - length) / float (max 1 hops))
            |]
            |> Array.filter (fun start -> length <= count && Array.IndexOf(missing, true, start, length) < 0)

        if starts.Length = 0 then
            None
        else
            let weights = window length

            let inputs =
                if isNull record.Inputs then
                    [||]
                else
                    Spectrum.evenRows record.Inputs

            Some
                {
                    Places =
                        starts
                        |> Array.map (fun start -> float (2 * start + length - count) / float (count - 1))
                    Averaged = 1.0 / (weights |> Array.sumBy (fun weight -> weight * weight))
                    Spans = float count / float length
                    Channels = rows |> Array.map (moments weights starts)
                    Inputs = inputs |> Array.map (moments weights starts)
                }
