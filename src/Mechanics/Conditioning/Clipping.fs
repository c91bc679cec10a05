namespace LOpInf.Mechanics

open System
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra

/// A record whose clipped samples are filled in well enough to find its onsets and its baseline.
[<NoComparison; NoEquality>]
type internal Mended =
    {
        Record: Record
        /// The times of each channel's clipped samples.
        Clipped: float[][]
    }

/// Finds samples at the limit of a sensor or a converter. They pile up at a channel's extreme, far more than the peaks
/// of a smooth motion do.
module internal Clipping =
    /// The samples at the extreme are compared with those at so many levels below it.
    [<Literal>]
    let private Levels = 5

    /// The top level of a quantised parabola holds up to 3.5 times as many samples as the mean of those.
    [<Literal>]
    let private MinPileUp = 4.5

    /// Values within this part of the range are equal but for rounding.
    [<Literal>]
    let private Rounding = 1e-9

    /// Noise that is added after the limit spreads it over so many standard deviations, but no more than a part of
    /// the range.
    [<Literal>]
    let private NoisySpread = 6.0

    [<Literal>]
    let private MaxSpread = 0.03

    /// Under noise, only so many samples in a row show a flat top.
    [<Literal>]
    let private MinFlatSamples = 4

    /// At twice its width, a top with corners has dropped by so many spreads. A parabola has dropped by four.
    [<Literal>]
    let private MinDrop = 8.0

    /// Two modes may add up to a flat top once or twice by chance.
    [<Literal>]
    let private MinFlatTops = 3

    /// Consecutive samples.
    type private Run = { First: int; Count: int }

    /// The runs of samples from a level up. One that lasts a period is rest or a hold, and not the top of a swing.
    let private runsFrom (level: float) (period: float) (values: float[]) : Run[] =
        let runs = ResizeArray<Run>()
        let mutable count = 0

        for k in 0 .. values.Length do
            if k < values.Length && values[k] >= level then
                count <- count + 1
            elif count > 0 then
                runs.Add { First = k - count; Count = count }
                count <- 0

        runs.ToArray() |> Array.filter (fun run -> float run.Count < period)

    /// The runs of the highest value, where it is far more common than the values just below it.
    let private piledUp (period: float) (values: float[]) : Run[] =
        let rounding = Rounding * Swings.range values
        let top = Array.max values - rounding
        let runs = runsFrom top period values

        let outnumbers (below: int) =
            float (runs |> Array.sumBy _.Count) > MinPileUp * float below / float Levels

        let nextLevel (level: float) _ =
            let higher (highest: float) (value: float) =
                if value < level && value > highest then value else highest

            Array.fold higher -infinity values - rounding

        let countBelow () =
            let lowest = List.fold nextLevel top [ 1..Levels ]

            values
            |> Array.sumBy (fun value -> if value >= lowest && value < top then 1 else 0)

        if outnumbers Levels && outnumbers (countBelow ()) then
            runs
        else
            [||]

    /// The runs that are flat within the noise, where enough of them have corners.
    let private flatTops (period: float) (noise: float) (values: float[]) : Run[] =
        let top = Array.max values
        let spread = min (NoisySpread * sqrt noise) (MaxSpread * Swings.range values)
        let runs = runsFrom (top - spread) period values

        let hasCorners (run: Run) =
            let liesBelow (k: int) =
                values
                |> Array.tryItem k
                |> Option.exists (fun value -> value < top - MinDrop * spread)

            run.Count >= MinFlatSamples
            && liesBelow (run.First - run.Count / 2)
            && liesBelow (run.First + run.Count - 1 + run.Count / 2)

        if (Array.filter hasCorners runs).Length >= MinFlatTops then
            runs
        else
            [||]

    let private atUpperLimit (period: float) (noise: float) (values: float[]) : Run[] =
        match piledUp period values with
        | [||] -> flatTops period noise values
        | runs -> runs

    /// Fills runs at the upper limit with a parabola through the flanks on both sides.
    let private fill (times: float[]) (runs: Run[]) (values: float[]) : float[] =
        let filled = Array.copy values

        for run in runs do
            let flank = max 1 (run.Count / 4) + 1
            let last = run.First + run.Count - 1

            if run.First >= flank && last + flank < values.Length then
                let known =
                    Array.append [| run.First - flank .. run.First - 1 |] [| last + 1 .. last + flank |]

                let place (k: int) =
                    (times[k] - times[run.First]) / (times[last + 1] - times[run.First])

                let parabola =
                    Polynomial.Fit(Array.map place known, Array.map (Array.get values) known, 2)

                for k in run.First .. last do
                    filled[k] <- max values[k] (parabola.Evaluate(place k))

        filled

    /// The filled values, and the times of the clipped ones.
    let private mendChannel (times: float[]) (period: float) (noise: float) (values: float[]) : float[] * float[] =
        let negated = Array.map (fun (value: float) -> -value)
        let upper = atUpperLimit period noise values
        let lower = atUpperLimit period noise (negated values)
        let timesOf (run: Run) = Array.sub times run.First run.Count

        values |> fill times upper |> negated |> fill times lower |> negated,
        Array.collect timesOf (Array.append upper lower)

    let untouched (record: Record) : Mended = { Record = record; Clipped = [||] }

    /// The period is that of the largest swings.
    let mend (period: float) (record: Record) : Mended =
        let rows, clipped =
            (Noise.variances [ record ], record.Values.ToRowArrays())
            ||> Array.map2 (mendChannel record.Times (period / record.Step))
            |> Array.unzip

        if clipped |> Array.forall Array.isEmpty then
            untouched record
        else
            {
                Record = record.WithValues(CreateMatrix.DenseOfRowArrays rows)
                Clipped = clipped
            }

    /// Makes gaps of the clipped samples in a part of a mended record. Where too few would be left, the mended ones
    /// stay.
    let leaveOut (mended: Mended) (part: Record) : Record =
        let clipped = Collections.Generic.HashSet(Array.concat mended.Clipped)

        let kept =
            [| 0 .. part.Samples - 1 |]
            |> Array.filter (fun k -> not (clipped.Contains part.Times[k]))

        if
            kept.Length = part.Samples
            || kept.Length < max FreeMotion.MinSamples (part.Samples / 4)
        then
            part
        else
            part.Keeping kept
