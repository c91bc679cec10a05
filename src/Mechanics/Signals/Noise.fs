/// Tells the white noise of a record from its motion.
module internal LOpInf.Mechanics.Noise

open System
open MathNet.Numerics
open MathNet.Numerics.Distributions
open MathNet.Numerics.Statistics

/// Fewer samples have no spectrum to speak of.
[<Literal>]
let private MinSamples = 16

/// Segments of the longest kind leave clear bins between a dozen modes, and above a shaker's band.
/// The shortest are still wider than the window's main lobe.
[<Literal>]
let private MaxSegment = 512

[<Literal>]
let private MinSegment = 32

/// A record is this many segments long if it can be, so that a jump spoils only a few.
[<Literal>]
let private SegmentsEndToEnd = 4

/// Segments start this many to a length. The window is so narrow that they are still all but independent.
[<Literal>]
let private StartsPerLength = 4

/// So many segments give the variance within 3%. More would only take time.
[<Literal>]
let private MaxSegments = 24

/// Half the main lobe of the Kaiser window, in bins. Its side lobes are then 145 dB down.
[<Literal>]
let private Lobe = 6.0

/// In a very short segment the lobe is at most this part of the length, so that some bins lie beyond it.
[<Literal>]
let private MaxLobePart = 0.2

/// A segment whose median bin is this multiple of the usual one holds a jump or a blow. Noise all but never does that.
[<Literal>]
let private Outlier = 6.0

/// The floor is first read at this quantile of the bins. A shaker may drive all the others.
[<Literal>]
let private FloorQuantile = 0.02

/// So many bins lie below that reading at least, since the very lowest are a matter of luck.
[<Literal>]
let private MinBinsBelow = 3

/// A bin belongs to the floor unless it exceeds this quantile of what noise gives.
[<Literal>]
let private NoiseQuantile = 0.999

/// The mean of those bins becomes the floor so many times. White noise has settled by then, and a slope is not climbed.
[<Literal>]
let private Passes = 3

/// Of the divided differences.
[<Literal>]
let private Order = 8

/// So many differences give the variance within 6%.
[<Literal>]
let private MaxPlaces = 2000

/// What is left of the mean square of Gaussian noise without its largest hundredth.
[<Literal>]
let private TrimmedPart = 0.93

/// A Kaiser window whose squares sum to one, so that white noise has its variance in each bin.
let private kaiser (length: int) (lobe: float) : float[] =
    let weight (k: int) =
        let place = (2.0 * float k + 1.0) / float length - 1.0
        SpecialFunctions.BesselI0(Math.PI * lobe * sqrt (1.0 - place * place))

    let weights = Array.init length weight
    let norm = sqrt (weights |> Array.sumBy (fun w -> w * w))
    weights |> Array.map (fun w -> w / norm)

let private withoutOutliers (periodograms: float[][]) : float[][] =
    let levels = periodograms |> Array.map (Array.copy >> ArrayStatistics.MedianInplace)
    let usual = (Array.sort levels)[(levels.Length - 1) / 2]

    Array.zip periodograms levels
    |> Array.filter (fun (_, level) -> not (level > Outlier * usual))
    |> Array.map fst

/// The level of the lowest bins of a mean of periodograms. Of noise alone, such a mean has a gamma distribution.
let private floorOfMean (periodograms: float[][]) : float =
    let count = float periodograms.Length
    let ofUnitNoise (quantile: float) = Gamma.InvCDF(count, count, quantile)

    let bins =
        Array.init periodograms[0].Length (fun k -> periodograms |> Array.averageBy (fun bins -> bins[k]))
        |> Array.sort

    let below = max MinBinsBelow (int (FloorQuantile * float bins.Length))

    let reading =
        bins[below] / ofUnitNoise (float (below + 1) / float (bins.Length + 1))

    let spread = ofUnitNoise NoiseQuantile

    let refine (level: float) _ =
        bins |> Array.takeWhile (fun bin -> not (bin > spread * level)) |> Array.average

    List.fold refine reading [ 1..Passes ]

/// The floor of each channel's spectrum by Welch's method, with the samples taken as evenly spaced.
let private spectralFloors (record: Record) : float[] =
    let fitting = 1 <<< Int32.Log2(record.Samples / SegmentsEndToEnd)
    let length = min record.Samples (Math.Clamp(fitting, MinSegment, MaxSegment))
    let room = record.Samples - length
    let count = min MaxSegments (1 + room / (length / StartsPerLength))

    let starts =
        Array.init count (fun k -> int (int64 room * int64 k / int64 (max 1 (count - 1))))

    let lobe = min Lobe (MaxLobePart * float length)
    let window = kaiser length lobe

    // The lobe about zero holds the offset and the drift.
    let padded = Euclid.CeilingToPowerOfTwo length
    let firstBin = int (ceil (lobe * float padded / float length))
    let channels = record.Channels.Length

    let segments =
        starts
        |> Array.map (fun start -> Operators.flat (record.Slice(start, length).Values))

    let periodogram (channel: int) (values: float[]) =
        let windowed = Array.zeroCreate length

        for k in 0 .. length - 1 do
            windowed[k] <- window[k] * (values[k * channels + channel] - values[channel])

        let bins = Spectrum.transform windowed
        Array.init (padded / 2 - firstBin) (fun k -> bins[firstBin + k].MagnitudeSquared())

    Array.init channels (fun channel -> segments |> Array.map (periodogram channel) |> withoutOutliers |> floorOfMean)

/// The divided difference from sample `first` on, of each channel.
/// It leaves white noise its variance, and removes smooth motion.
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

/// The mean square of each channel's divided differences. The largest hundredth is left out, since a jump is not noise.
let private meanRoughness (record: Record) : float[] =
    let stride = 1 + record.Samples / MaxPlaces

    let places =
        [| 0..stride .. record.Samples - Order - 1 |] |> Array.map (roughness record)

    Array.init record.Channels.Length (fun i ->
        let squares = places |> Array.map (fun place -> place[i] * place[i]) |> Array.sort

        Array.average squares[.. squares.Length - 1 - squares.Length / 100]
        / TrimmedPart)

/// Uneven steps spread the motion over the spectrum, and fast modes get into differences.
/// Either can only add to the noise.
let private ofRecord (record: Record) : float[] =
    if record.IsEven then
        spectralFloors record
    else
        Array.map2 min (spectralFloors record) (meanRoughness record)

/// The variance of each channel's white noise. It is zero where all records are too short to tell.
let variances (records: Record seq) : float[] =
    let all = Array.ofSeq records
    let usable = all |> Array.filter (fun record -> record.Samples >= MinSamples)
    let samples = usable |> Array.sumBy _.Samples

    let add (sums: float[]) (record: Record) =
        let share = float record.Samples / float samples
        Array.map2 (fun sum variance -> sum + share * variance) sums (ofRecord record)

    Array.fold add (Array.zeroCreate all[0].Channels.Length) usable
