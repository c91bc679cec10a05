namespace LOpInf.Mechanics

open System
open MathNet.Numerics.Statistics

/// A record's strongest channels at even steps, thinned to a few dozen points a period: what its cuts are decided on.
[<NoComparison; NoEquality>]
type internal Traces =
    {
        /// The strongest first, about their means. The largest of each unit has an RMS of one.
        Rows: float[][]
        /// The variance of each row's noise.
        Noise: float[]
        /// Whether each point lies in a gap of the record.
        Missing: bool[]
        /// The points in a period, or in a few where one has too few.
        Window: int
        /// Of the largest swings, in the record's time.
        Period: float
        Start: float
        Step: float
    }

    member this.Length: int = this.Missing.Length

    /// The time of the first sample that a point stands for.
    member this.TimeOf(point: int) : float = this.Start + float point * this.Step

module internal Traces =
    /// Of more channels than this, only so many are read.
    [<Literal>]
    let private MaxRead = 32

    /// A few sensors see every blow, and every mode that matters.
    [<Literal>]
    let private MaxRows = 6

    /// Averaging down to this many points a period, or up to twice as many, lowers the noise and still times a blow.
    [<Literal>]
    let private PointsPerPeriod = 24.0

    /// The variance of fewer points is too erratic.
    [<Literal>]
    let private MinWindow = 12.0

    /// A channel with more of its variance in noise shows no motion.
    [<Literal>]
    let private MaxNoiseShare = 0.7

    /// Interpolation bridges a gap of this part of a period.
    [<Literal>]
    let private BridgedPeriods = 0.2

    /// The fractional parts of its multiples spread evenly, and fall in step with no numbering of a mesh.
    let private goldenRatio = (sqrt 5.0 - 1.0) / 2.0

    let private someChannels (record: Record) : Record =
        let count = record.Channels.Length

        if count <= MaxRead then
            record
        else
            Array.init MaxRead (fun k -> int (float k * goldenRatio % 1.0 * float count))
            |> Array.distinct
            |> Array.sort
            |> record.Select

    /// The values and the noise variance of the channels that move most, scaled so that units do not matter.
    /// Among equals a displacement comes first, since its derivatives may be mostly noise.
    let private strongest (record: Record) : (float[] * float)[] =
        let rows = record.Values.ToRowArrays()
        let noise = Noise.variances [ record ]
        let variances = rows |> Array.map ArrayStatistics.PopulationVariance

        let scaled (largest: float) (i: int) =
            let mean = Array.average rows[i]
            let scale = 1.0 / sqrt largest
            let even = Spectrum.evenly record rows[i]
            even |> Array.map (fun value -> (value - mean) * scale), noise[i] / largest

        [| 0 .. rows.Length - 1 |]
        |> Array.filter (fun i -> Swings.range rows[i] > 0.0 && noise[i] < MaxNoiseShare * variances[i])
        |> Array.groupBy (fun i -> record.Channels[i].Kind)
        |> Array.collect (fun (_, alike) ->
            let largest = alike |> Seq.map (Array.get variances) |> Seq.max
            alike |> Array.map (fun i -> largest, i))
        |> Array.sortBy (fun (largest, i) -> -variances[i] / largest, record.Channels[i].Quantity)
        |> Array.truncate MaxRows
        |> Array.map (fun (largest, i) -> scaled largest i)

    let private averaged (stride: int) (values: float[]) : float[] =
        Array.init (values.Length / stride) (fun point ->
            Numerics.Tensors.TensorPrimitives.Sum<float>(ReadOnlySpan(values, point * stride, stride))
            / float stride)

    /// Whether each of some even points lies in a gap that is too long to bridge, for motion of a period.
    let missing (period: float) (step: float) (count: int) (record: Record) : bool[] =
        let flags = Array.create count false
        let longest = max (BridgedPeriods * period) (1.5 * record.Step)

        let pointOf (sample: int) =
            min (count - 1) (int ((record.Times[sample] - record.Times[0]) / step))

        for k in 1 .. record.Samples - 1 do
            if record.Times[k] - record.Times[k - 1] > longest then
                Array.fill flags (pointOf (k - 1)) (pointOf k - pointOf (k - 1) + 1) true

        flags

    let private thinned (record: Record) (channels: (float[] * float)[]) (period: float) : Traces =
        let stride = max 1 (int (period / PointsPerPeriod))
        let points = period / float stride
        let step = float stride * record.Step
        let rows = channels |> Array.map (fst >> averaged stride)

        {
            Rows = rows
            Noise = channels |> Array.map (fun (_, noise) -> noise / float stride)
            Missing = missing (period * record.Step) step rows[0].Length record
            Window = int (round (points * ceil (MinWindow / points)))
            Period = period * record.Step
            Start = record.Times[0]
            Step = step
        }

    /// None where nothing in the record swings.
    let ofRecord (record: Record) : Traces option =
        if record.Samples < Coverage.MinSamples || Coverage.isMostlyGaps record then
            None
        else
            let channels = strongest (someChannels record)

            channels
            |> Array.tryPick (fun (values, noise) -> Swings.period noise values)
            |> Option.map (thinned record channels)
            |> Option.filter (fun traces -> traces.Length > traces.Window)

    /// The mean of the window that begins at each point.
    let movingMean (window: int) (values: float[]) : float[] =
        let sums = Array.scan (+) 0.0 values
        Array.init (values.Length - window + 1) (fun k -> (sums[k + window] - sums[k]) / float window)

    /// The variance of the window that begins at each point.
    let movingVariance (window: int) (values: float[]) : float[] =
        let squares = values |> Array.map (fun value -> value * value) |> movingMean window
        Array.map2 (fun square mean -> max 0.0 (square - mean * mean)) squares (movingMean window values)

    /// The same, summed over the rows. It stands for the energy of the motion.
    let activity (traces: Traces) : float[] =
        traces.Rows
        |> Array.map (movingVariance traces.Window)
        |> Array.reduce (Array.map2 (+))
