namespace LOpInf.Mechanics

/// The errors that the records' white noise cannot account for, relative to the motion about its mean.
/// Where channels have several units, each error is that of the unit which is predicted worst.
type internal ErrorsBeyondNoise =
    {
        Training: float
        Validation: float
        /// Over all samples.
        Whole: float
        /// Over all samples of each record.
        OfRecords: float[]
        /// The RMS of the noise, relative to that of the records.
        Noise: float
        /// The unit with the largest error over all samples. Null where there is only one.
        WorstUnit: string
    }

    /// What a fit is ranked by. Validation alone would favour any model where the motion has died away.
    member this.Larger: float = max this.Training this.Validation

    /// Words to follow an error, which say what channels it is of. Empty where all have one unit.
    member this.Scope: string =
        match this.WorstUnit with
        | null -> ""
        | "" -> " (channels without a unit)"
        | measure -> $" (channels in {measure})"

module internal BeyondNoise =
    /// Errors of motion that has all but died away are measured against this part of the typical motion.
    [<Literal>]
    let QuietMotion = 0.3

    /// Above this part of a signal, noise holds about half of its variance.
    [<Literal>]
    let MaxNoise = 0.7

    /// Noise may account for so many standard errors more than its expected sum of squares.
    [<Literal>]
    let private StandardErrors = 2.0

    /// The standard error of a variance that is read from the floor of a spectrum, relative to it.
    [<Literal>]
    let private FloorPrecision = 0.05

    /// However noisy a record is, this part of its squares counts as motion, so that an error stays finite.
    [<Literal>]
    let private MinMotion = 0.1

    /// Sums of squares over some samples of one channel.
    type private Squares =
        {
            Samples: int
            Misfit: float
            /// About the mean of all records.
            Motion: float
            /// As expected from its variance.
            Noise: float
        }

    /// Of each channel of one record.
    type private Parts =
        {
            Training: Squares[]
            Validation: Squares[]
        }

        member this.All: Squares[] = Array.append this.Training this.Validation

    let private means (channels: int[]) (comparisons: Comparison[]) : float[] =
        let records = comparisons |> Array.map _.Recorded.Record.Select(channels)

        let sums =
            records |> Seq.collect _.Blocks |> Seq.map _.Values.RowSums() |> Seq.reduce (+)

        (sums / float (records |> Array.sumBy _.Samples)).ToArray()

    /// The sum of each channel's squares about its centre, over some samples.
    let private squaresAbout (centres: float[]) (first: int) (count: int) (record: Record) : float[] =
        let sums = Array.zeroCreate centres.Length

        if count > 0 then
            for block in record.Slice(first, count).Blocks do
                let values = Operators.flat block.Values

                for sample in 0 .. block.Samples - 1 do
                    for i in 0 .. centres.Length - 1 do
                        let departure = values[sample * centres.Length + i] - centres[i]
                        sums[i] <- sums[i] + departure * departure

        sums

    let private partsOf (channels: int[]) (centres: float[]) (comparison: Comparison) : Parts =
        let recorded = comparison.Recorded.Record.Select channels
        let difference = Scores.difference channels comparison

        // Motion that fills the spectrum raises the record's floor, and a wrong model raises the difference's.
        let variances =
            Array.map2 min (Noise.variances [ recorded ]) (Noise.variances [ difference ])

        let squares (first: int) (count: int) =
            let misfits =
                difference |> squaresAbout (Array.zeroCreate channels.Length) first count

            let motions = recorded |> squaresAbout centres first count

            Array.init channels.Length (fun i ->
                {
                    Samples = count
                    Misfit = misfits[i]
                    Motion = motions[i]
                    Noise = float count * variances[i]
                })

        let training = comparison.Recorded.Training

        {
            Training = squares 0 training
            Validation = squares training (recorded.Samples - training)
        }

    /// The misfit that is too large to be noise. A sum of n squares of Gaussian noise has a relative variance of 2 / n.
    let private excess (parts: Squares[]) : float =
        let uncertainty (part: Squares) =
            let relative = 2.0 / float (max 1 part.Samples) + FloorPrecision * FloorPrecision
            relative * part.Noise * part.Noise

        let allowance = StandardErrors * sqrt (Array.sumBy uncertainty parts)
        max 0.0 (Array.sumBy _.Misfit parts - Array.sumBy _.Noise parts - allowance)

    let private samplesIn (parts: Squares[]) : float = float (Array.sumBy _.Samples parts)

    let private meanMotion (parts: Squares[]) : float =
        let motion = Array.sumBy _.Motion parts
        max (motion - Array.sumBy _.Noise parts) (MinMotion * motion) / samplesIn parts

    let private noiseShare (records: Parts[]) : float =
        let all = records |> Array.collect _.All
        sqrt (Array.sumBy _.Noise all / Array.sumBy _.Motion all)

    /// Of channels in one unit.
    let private errorsOf (records: Parts[]) : ErrorsBeyondNoise =
        let all = records |> Array.collect _.All
        let quiet = QuietMotion * QuietMotion * meanMotion all

        let error (parts: Squares[]) =
            sqrt (excess parts / samplesIn parts / max quiet (meanMotion parts))

        {
            Training = records |> Array.collect _.Training |> error
            Validation = records |> Array.collect _.Validation |> error
            Whole = error all
            OfRecords = records |> Array.map (_.All >> error)
            Noise = noiseShare records
            WorstUnit = null
        }

    /// Of some channels, which stand for all where there are very many. A unit that shows only noise has no say.
    let errors (sampled: int[]) (comparisons: Comparison[]) : ErrorsBeyondNoise =
        let channels = comparisons[0].Recorded.Record.Channels

        let units =
            sampled
            |> Array.groupBy (fun channel -> channels[channel].Kind)
            |> Array.map (fun (struct (measure, _), alike) ->
                measure, comparisons |> Array.map (partsOf alike (means alike comparisons)))

        let all = units |> Array.collect snd

        let ofUnits =
            units |> Array.map (fun (measure, records) -> measure, errorsOf records)

        let telling =
            match ofUnits |> Array.filter (fun (_, errors) -> errors.Noise <= MaxNoise) with
            | [||] -> ofUnits[..0]
            | some -> some

        let worst (error: ErrorsBeyondNoise -> float) =
            telling |> Array.map (snd >> error) |> Array.reduce max

        {
            Training = worst _.Training
            Validation = worst _.Validation
            Whole = worst _.Whole
            OfRecords = Array.init comparisons.Length (fun k -> worst _.OfRecords[k])
            Noise = noiseShare all
            WorstUnit =
                if units.Length > 1 then
                    telling |> Array.maxBy (snd >> _.Whole) |> fst
                else
                    null
        }
