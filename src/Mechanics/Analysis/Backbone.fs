namespace LOpInf.Mechanics

open System
open System.Numerics

/// The dominant mode of a record around one time.
type internal Swing =
    {
        Time: float
        /// Of the first harmonic.
        Amplitude: float
        /// In Hz.
        Frequency: float
        /// The rate at which the amplitude's logarithm falls, over the angular frequency.
        DampingRatio: float
    }

/// Frequency and damping against amplitude, from the analytic signal of a free decay.
module internal Backbone =
    [<Literal>]
    let private FewestCycles = 4.0

    [<Literal>]
    let private MostPoints = 150

    /// A window widens until its damping ratio is known to this part.
    [<Literal>]
    let private Accuracy = 0.03

    /// The band of the strongest peak, wide enough for its frequency to drift and narrow enough to leave harmonics out.
    let private band (step: float) (values: float[]) : (float * float) option =
        Spectrum.peaks step values
        |> Array.tryHead
        |> Option.map (fun peak ->
            let bins = Spectrum.power values
            let width = 1.0 / (2.0 * float bins.Length * step)
            let first = int (peak / 1.6 / width)
            let sums = bins[first .. int (1.6 * peak / width) + 1] |> Array.scan (+) 0.0

            let quantile part =
                float (first + Array.findIndex (fun sum -> sum >= part * Array.last sums) sums - 1)
                * width

            0.6 * min peak (quantile 0.1), 1.4 * max peak (quantile 0.9))

    let private unwrapped (signal: Complex[]) : float[] =
        Array.pairwise signal
        |> Array.scan (fun phase (before, after) -> phase + (after * Complex.Conjugate before).Phase) 0.0

    /// The value, the slope and the RMS departure of a parabola through `half` samples on each side, under a Hann window.
    let private parabola (values: float[]) (centre: int) (half: int) : float * float * float =
        let sum (term: float -> float -> float) =
            let mutable total = 0.0

            for j in -half .. half do
                total <-
                    total
                    + (1.0 + cos (Math.PI * float j / float (half + 1)))
                      * term (float j) (values[centre + j] - values[centre])

            total / float (2 * half + 2)

        let second, mean = sum (fun x _ -> x * x), sum (fun _ y -> y)

        let slope, bend =
            sum (fun x y -> x * y) / second,
            sum (fun x y -> (x * x - second) * y) / sum (fun x _ -> (x * x - second) ** 2.0)

        values[centre] + mean - bend * second,
        slope,
        sqrt (sum (fun x y -> (y - mean - slope * x - bend * (x * x - second)) ** 2.0))

    /// The swings of an analytic signal, for as long as it stays above a floor.
    let private swings (origin: float) (step: float) (floor: float) (signal: Complex[]) : Swing[] =
        let size = signal |> Array.map (fun z -> log (z.Magnitude + 1e-300))
        let phase, top = unwrapped signal, Array.max size

        let isAlive value =
            value > max (log floor) (top + log 0.005)

        let peak = Array.IndexOf(size, top)

        let first =
            size[..peak]
            |> Array.tryFindIndexBack (isAlive >> not)
            |> Option.defaultValue -1
            |> (+) 1

        let last =
            size[peak..]
            |> Array.tryFindIndex (isAlive >> not)
            |> Option.defaultValue (size.Length - peak)
            |> (+) (peak - 1)

        let cycles =
            if last > first then
                (phase[last] - phase[first]) / (2.0 * Math.PI)
            else
                0.0

        let period = float (last - first) / cycles

        // Noise, and the ripple of other modes, call for a wider window. Where the record ends first, the point is left out.
        let rec measure (centre: int) (half: int) =
            if
                centre - half < first + int (period / 2.0)
                || centre + half > last - int (period / 2.0)
            then
                None
            else
                let (level, decay, scatter), (_, turn, _) =
                    parabola size centre half, parabola phase centre half

                let uncertainty =
                    2.5 * max scatter (floor / 4.0 / exp level)
                    / (float half * sqrt (float half / period))

                if
                    uncertainty > Accuracy * abs decay + 1e-6 * turn
                    && abs decay * float half < 0.35
                    && half < (last - first) / 12
                then
                    measure centre (half * 3 / 2 + 1)
                else
                    Some
                        {
                            Time = origin + float centre * step
                            Amplitude = exp level
                            Frequency = turn / (2.0 * Math.PI * step)
                            DampingRatio = -decay / turn
                        }

        if cycles < FewestCycles then
            [||]
        else
            [|
                first .. max (int (ceil (period / 2.0))) ((last - first) / MostPoints) .. last
            |]
            |> Array.choose (fun centre -> measure centre (int (ceil period)))

    /// Of one channel's values in a record. Empty where they show no vibration of a few cycles.
    let ofValues (record: Record) (values: float[]) : Swing[] =
        if record.Samples < 32 then
            [||]
        else
            let even, step = Spectrum.evenly record values, record.Step

            match band step even with
            | None -> [||]
            | Some(low, high) ->
                let noise =
                    sqrt
                        (Noise.variances
                            [
                                Record(record.Source, record.Channels[..0], record.Times, Operators.columns 1 values)
                            ]).[0]

                let stride = max 1 (int (1.0 / (8.0 * high * step)))

                Filter.analytic (low * step) (high * step) even
                |> Array.chunkBySize stride
                |> Array.map Array.head
                |> swings record.Times[0] (float stride * step) (4.0 * noise * sqrt (4.0 * (high - low) * step))

    let ofChannel (record: Record) (channel: int) : Swing[] =
        ofValues record (Operators.flat (record.Select [| channel |]).Values)

    /// A curve's value at a time, or NaN beyond its ends.
    let at (swings: Swing[]) (value: Func<Swing, float>) (time: float) : float =
        match
            swings
            |> Array.pairwise
            |> Array.tryFind (fun (before, after) -> before.Time <= time && time <= after.Time)
        with
        | Some(before, after) ->
            value.Invoke before
            + (value.Invoke after - value.Invoke before) * (time - before.Time)
              / (after.Time - before.Time)
        | None -> nan
