/// Removes each record's own offset and slow drift, where the physics of the motion does not explain its mean.
module internal LOpInf.Mechanics.Baselines

open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra

/// A polynomial of this degree follows a sensor's recovery or warming, but no more than two swings.
[<Literal>]
let private MaxDegree = 5

/// A record needs this many windows end to end for each degree, or its baseline could follow the motion.
[<Literal>]
let private SpansPerDegree = 1.5

/// How far a local mean may stray without any baseline, in parts of the RMS in its window and in the strongest one.
type private Tolerance = { Local: float; Largest: float }

/// The causes below are a rough account of stops and asymmetric springs, and friction leaves a permanent set.
let private ofDisplacement = { Local = 0.03; Largest = 0.01 }

/// Velocities and accelerations have no mean, but for what leaks through the window.
let private ofRate = { Local = 0.004; Largest = 0.001 }

/// A mean that the motion causes is about this part of its RMS.
[<Literal>]
let private MeanShift = 0.5

/// A mean that moves by this part of the largest RMS from one window to the next is no drift, but a snap to another
/// well.
[<Literal>]
let private MinSnap = 0.3

/// Baselines that stay below this part of the RMS in every channel harm no fit, and are left in.
[<Literal>]
let private MinCorrection = 0.02

/// A model errs by a part of the largest channel, so it knows the level of a tiny one poorly. Beside a model, each
/// channel therefore counts as at least this part of the largest of its unit.
[<Literal>]
let private MinSizeBesideModel = 0.03

let private largest (size: LocalMeans -> float[]) (records: LocalMeans[]) : float =
    records |> Seq.collect size |> Seq.max

let private snaps (channel: int) (record: LocalMeans) : bool =
    let moments = record.Channels[channel]

    let steps =
        moments.Means
        |> Array.pairwise
        |> Array.map (fun (before, after) -> abs (after - before))

    steps |> Array.exists (fun step -> step > MinSnap * Array.max moments.Sizes)

/// The squared amplitude of all channels together in each window, in parts of its largest.
let private energies (records: LocalMeans[]) : float[][] =
    let ofRecord (record: LocalMeans) =
        record.Places
        |> Array.mapi (fun k _ -> record.Channels |> Array.sumBy (fun moments -> pown moments.Sizes[k] 2))

    let all = Array.map ofRecord records
    let peak = all |> Seq.concat |> Seq.max
    all |> Array.map (Array.map (fun energy -> energy / peak))

/// Any channel may follow the means of the inputs. A displacement also shifts with the amplitude and with its square.
let private seriesOf (isDisplacement: bool) (noise: float) (channel: int) (records: LocalMeans[]) energies =
    let size = records |> largest _.Channels[channel].Sizes
    let tolerance = if isDisplacement then ofDisplacement else ofRate

    let forced = records |> Array.filter (fun record -> record.Inputs.Length > 0)

    let inputGains =
        (records |> Array.maxBy _.Inputs.Length).Inputs
        |> Array.mapi (fun j _ -> forced |> largest _.Inputs[j].Sizes)
        |> Array.map (fun inputSize -> if inputSize > 0.0 then size / inputSize else 0.0)

    let ofRecord (record: LocalMeans) (energy: float[]) : MeanSeries =
        let own = record.Channels[channel]
        let shift = if isDisplacement then MeanShift else 0.0

        let toleranceAt (local: float) =
            sqrt (
                noise / record.Averaged
                + pown (tolerance.Local * local) 2
                + pown (tolerance.Largest * size) 2
            )

        {
            Places = record.Places
            Means = own.Means
            Tolerances = own.Sizes |> Array.map toleranceAt
            Causes =
                [|
                    own.Sizes |> Array.map (fun local -> shift * local)
                    own.Sizes |> Array.map (fun local -> shift * local * local / size)
                    energy |> Array.map (fun part -> shift * size * part)
                    for j, gain in Array.indexed inputGains do
                        match Array.tryItem j record.Inputs with
                        | Some input -> input.Means |> Array.map ((*) gain)
                        | None -> Array.zeroCreate record.Places.Length
                |]
            MaxDegree =
                List.min
                    [
                        MaxDegree
                        int (record.Spans / SpansPerDegree)
                        (record.Places.Length - 1) / 2
                    ]
        }

    Array.map2 ofRecord records energies

/// What to take from each record, so that all lie at the given level or else at the mean of their own.
let private aboutLevel (level: float option) (baselines: Polynomial[]) : Polynomial[] =
    let mean (baseline: Polynomial) =
        let integral = baseline.Integrate()
        (integral.Evaluate 1.0 - integral.Evaluate -1.0) / 2.0

    let common = level |> Option.defaultWith (fun () -> Array.averageBy mean baselines)
    baselines |> Array.map (fun baseline -> baseline - common)

let private squares (values: float[]) : float =
    values |> Array.sumBy (fun value -> value * value)

/// For each channel, the squared motion that its baselines are held against.
let private motions (levels: float option[]) (channels: Channel[]) (records: LocalMeans[]) : float[] =
    let own =
        Array.init channels.Length (fun i -> records |> Array.sumBy (fun record -> squares record.Channels[i].Sizes))

    let largestOfKind =
        Array.init channels.Length id
        |> Array.groupBy (fun i -> channels[i].Kind)
        |> Array.map (fun (kind, places) -> kind, places |> Seq.map (Array.get own) |> Seq.max)
        |> dict

    own
    |> Array.mapi (fun i motion ->
        if levels[i].IsSome then
            max motion (pown MinSizeBesideModel 2 * largestOfKind[channels[i].Kind])
        else
            motion)

let private matters (motion: float) (records: LocalMeans[]) (baselines: Polynomial[]) : bool =
    let taken (record: LocalMeans) (baseline: Polynomial) =
        squares (record.Places |> Array.map baseline.Evaluate)

    Array.sum (Array.map2 taken records baselines) > pown MinCorrection 2 * motion

/// For each channel, what to take from each record.
let private corrections (levels: float option[]) (records: Record[]) (means: LocalMeans[]) : Polynomial[] option[] =
    let noise = Noise.variances records
    let energy = energies means

    let isDisplacement (i: int) =
        records[0].Channels[i].Quantity = Quantity.Displacement

    let sizes = noise |> Array.mapi (fun i _ -> means |> largest _.Channels[i].Sizes)

    // A snap moves the rest position of every displacement, but only the largest is sure to show it.
    let hasWells =
        [ 0 .. sizes.Length - 1 ]
        |> List.filter isDisplacement
        |> List.sortByDescending (Array.get sizes)
        |> List.tryHead
        |> Option.exists (fun i -> means |> Array.exists (snaps i))

    let found =
        levels
        |> Array.mapi (fun i level ->
            if sizes[i] = 0.0 || (hasWells && isDisplacement i) then
                None
            else
                seriesOf (isDisplacement i) noise[i] i means energy
                |> BaselineFit.baselines level
                |> Option.map (aboutLevel level))

    let anyMatters =
        (motions levels records[0].Channels means, found)
        ||> Array.exists2 (fun motion own -> Option.exists (matters motion means) own)

    if anyMatters then found else Array.create found.Length None

let private subtract (baselines: Polynomial option[]) (record: Record) : Record =
    let corrected (i: int) (k: int) (value: float) =
        match baselines[i] with
        | Some baseline ->
            value
            - baseline.Evaluate(2.0 * (record.Times[k] - record.Times[0]) / record.Duration - 1.0)
        | None -> value

    record.WithValues(record.Values.MapIndexed(corrected, Zeros.Include))

/// Brings records to each channel's level, or to a common one where it has none. Each comes with its period, if it
/// swings. Returns them with the channels that were changed. A record that is too short to show its mean stays as it
/// is.
let remove (levels: float option[]) (records: (Record * float option)[]) : Record[] * int[] =
    let usable, means =
        records
        |> Array.choose (fun (record, period) ->
            period
            |> Option.bind (fun period -> LocalMeans.ofRecord period record)
            |> Option.map (fun means -> record, means))
        |> Array.unzip

    let found =
        if usable.Length = 0 then
            [||]
        else
            corrections levels usable means

    let changed = [| 0 .. found.Length - 1 |] |> Array.filter (fun i -> found[i].IsSome)

    let levelled (record: Record, _) =
        match System.Array.IndexOf(usable, record) with
        | r when r >= 0 && changed.Length > 0 -> subtract (found |> Array.map (Option.map (Array.item r))) record
        | _ -> record

    Array.map levelled records, changed
