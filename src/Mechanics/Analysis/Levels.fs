namespace LOpInf.Mechanics

open MathNet.Numerics.Interpolation
open MathNet.Numerics.Statistics

/// Some samples of one of several records, counted at even steps.
type internal Stretch = { Place: int; First: int; Count: int }

/// Stretches of records that were driven alike and about equally hard.
[<NoComparison; NoEquality>]
type internal Level =
    {
        /// Whether each stretch is a blow and the ringing after it. Otherwise it is a whole record.
        AreBlows: bool
        /// The places of the inputs that act.
        Acting: int[]
        /// For each of those, the mean peak of the blows or the mean RMS.
        Sizes: float[]
        Step: float
        Stretches: Stretch[]
    }

/// Sorts forced records by how they were driven.
module internal Levels =
    /// Inputs are blows where so small a part of their samples holds so large a part of their squares.
    /// In random noise that part holds 28%, and in a sine 10%.
    [<Literal>]
    let private BlowSamples = 0.05

    [<Literal>]
    let private BlowSquares = 0.8

    /// A blow reaches this part of the hardest one's peak.
    [<Literal>]
    let private MinBlow = 0.1

    /// Peaks that are closer than this part of the record are one blow, as a double hit is.
    [<Literal>]
    let private MinPause = 0.02

    /// A stretch begins this part of such a pause before its blow, to hold the foot of the pulse.
    [<Literal>]
    let private Lead = 0.25

    /// The hardest stretch of a level is at most this multiple of its softest. Tests step their levels by more.
    [<Literal>]
    let private LevelWidth = 1.2

    /// Steps that differ by less than this part are the same, but for rounding in the stamps.
    [<Literal>]
    let private StepTolerance = 1e-4

    /// Fewer samples have no spectrum to speak of.
    [<Literal>]
    let MinSamples = 64

    /// A hammer's zero is read in so many parts of a record. That follows its drift, and no blow fills half a part.
    [<Literal>]
    let private DriftParts = 16

    /// Less the line through the medians of the parts.
    let private withoutDrift (signal: float[]) : float[] =
        let parts = Array.splitInto DriftParts [| 0 .. signal.Length - 1 |]
        let centres = parts |> Array.map (Array.averageBy float)

        let medians =
            parts
            |> Array.map (Array.map (Array.get signal) >> ArrayStatistics.MedianInplace)

        let drift = LinearSpline.InterpolateSorted(centres, medians)
        signal |> Array.mapi (fun k value -> value - drift.Interpolate(float k))

    let private peak (signal: float[]) : float =
        ArrayStatistics.MaximumAbsolute signal |> abs

    let private isImpulsive (signal: float[]) : bool =
        let squares = signal |> Array.map (fun x -> x * x) |> Array.sortDescending
        let largest = squares[.. int (BlowSamples * float squares.Length)]
        Array.sum largest > BlowSquares * Array.sum squares

    let private loudSamples (pulse: float[]) : int[] =
        let threshold = MinBlow * peak pulse
        [| 0 .. pulse.Length - 1 |] |> Array.filter (fun k -> abs pulse[k] > threshold)

    /// The first sample of each blow's stretch.
    let private blowStarts (pulses: float[][]) : int[] =
        let pause = MinPause * float pulses[0].Length
        let loud = pulses |> Array.collect loudSamples |> Array.sort

        loud
        |> Array.indexed
        |> Array.filter (fun (k, sample) -> k = 0 || float (sample - loud[k - 1]) > pause)
        |> Array.map (fun (_, sample) -> max 0 (sample - int (ceil (Lead * pause))))

    /// A force window: between blows, a hammer records only noise.
    let private windowed (pulse: float[]) : float[] =
        let pause = int (ceil (MinPause * float pulse.Length))
        let kept = Array.zeroCreate pulse.Length

        let keepAround (copied: int) (loud: int) =
            let first = max copied (loud - pause)
            let next = min pulse.Length (loud + pause + 1)
            Array.blit pulse first kept first (next - first)
            next

        loudSamples pulse |> Array.fold keepAround 0 |> ignore
        kept

    /// The inputs of a record that act at a level, at even steps.
    let signals (level: Level) (record: Record) : float[][] =
        let acting = level.Acting |> Array.map (Array.get (Spectrum.evenRows record.Inputs))

        if level.AreBlows then
            Array.map (withoutDrift >> windowed) acting
        else
            acting

    /// A level for each blow of a record, or one for all of it.
    let private ofRecord (place: int) (record: Record) : Level[] =
        let all = Spectrum.evenRows record.Inputs

        let acting =
            [| 0 .. all.Length - 1 |]
            |> Array.filter (fun i -> Array.min all[i] < Array.max all[i])

        let recorded = acting |> Array.map (Array.get all)
        let pulses = Array.map withoutDrift recorded
        let areBlows = acting.Length > 0 && Array.forall isImpulsive pulses
        let signals = if areBlows then pulses else recorded

        let size =
            if areBlows then
                peak
            else
                ArrayStatistics.PopulationStandardDeviation

        let starts = if areBlows then blowStarts signals else [| 0 |]

        [|
            for first, next in Array.pairwise [| yield! starts; all[0].Length |] do
                if acting.Length > 0 && next - first >= MinSamples then
                    {
                        AreBlows = areBlows
                        Acting = acting
                        Sizes = signals |> Array.map (fun signal -> size signal[first .. next - 1])
                        Step = record.Step
                        Stretches =
                            [|
                                {
                                    Place = place
                                    First = first
                                    Count = next - first
                                }
                            |]
                    }
        |]

    /// The geometric mean of the sizes, whose ratios do not depend on the inputs' units.
    let private strength (level: Level) : float =
        level.Sizes
        |> Array.filter (fun size -> size > 0.0)
        |> ArrayStatistics.GeometricMean

    let private belongsWith (softest: Level) (other: Level) : bool =
        other.AreBlows = softest.AreBlows
        && other.Acting = softest.Acting
        && abs (other.Step / softest.Step - 1.0) < StepTolerance
        && strength other <= LevelWidth * strength softest

    let private joined (alike: Level list) : Level =
        { alike.Head with
            Sizes = alike.Head.Sizes |> Array.mapi (fun i _ -> alike |> List.averageBy _.Sizes[i])
            Stretches = alike |> Seq.collect _.Stretches |> Array.ofSeq
        }

    /// The levels of those records in which an input acts, the softest first.
    let ofRecords (records: Record[]) : Level[] =
        let rec group (ascending: Level list) =
            match ascending with
            | [] -> []
            | softest :: others ->
                let alike, harder = List.partition (belongsWith softest) others
                joined (softest :: alike) :: group harder

        [
            for place, record in Array.indexed records do
                if not (isNull record.Inputs) && record.Samples >= MinSamples then
                    yield! ofRecord place record
        ]
        |> List.sortBy strength
        |> group
        |> Array.ofList
