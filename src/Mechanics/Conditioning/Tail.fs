/// Cuts off the end of a ring-down, where the motion has sunk into the noise.
module internal LOpInf.Mechanics.Tail

open MathNet.Numerics.Statistics

/// The variance is taken over so many windows, which makes that of noise steady.
[<Literal>]
let private Windows = 4

/// Motion that is as large as the noise doubles the variance.
[<Literal>]
let private SunkVariance = 2.0

/// Hum and ambient motion are noise too, though not white. They show as a last half whose variance falls by less than
/// this factor from one quarter to the next, at an amplitude of under 3% of the largest.
[<Literal>]
let private SteadyVariance = 1.2

[<Literal>]
let private MaxAmbientVariance = 1e-3

/// A shorter tail than this part of the record does no harm.
[<Literal>]
let private MinTail = 0.2

/// However fast the motion dies, so many windows are kept. They show the rest position, and leave a part for
/// validation.
[<Literal>]
let private MinKept = 10

let private noiseFloor (white: float) (variances: float[]) : float =
    let quarter = variances.Length / 4
    let third = Statistics.Median variances[2 * quarter .. 3 * quarter - 1]
    let fourth = Statistics.Median variances[3 * quarter ..]

    if
        third < SteadyVariance * fourth
        && fourth < MaxAmbientVariance * Array.max variances
    then
        max white fourth
    else
        white

/// The point after which a row shows nothing but noise.
let private sinksAt (span: int) (row: float[]) (white: float) : int =
    let variances = Traces.movingVariance span row
    let sunk = SunkVariance * noiseFloor white variances

    match variances |> Array.tryFindIndexBack (fun variance -> variance > sunk) with
    | Some last -> last + span
    | None -> row.Length

/// The record itself where it moves to its end.
let cut (record: Record) (traces: Traces) : Record =
    let fewest = MinKept * traces.Window
    let most = int ((1.0 - MinTail) * float traces.Length)

    if fewest > most then
        record
    else
        let sunk = Array.map2 (sinksAt (Windows * traces.Window)) traces.Rows traces.Noise
        let kept = max fewest (Array.max sunk)
        let samples = record.SamplesBefore(traces.TimeOf kept)

        if kept > most || samples < FreeMotion.MinSamples then
            record
        else
            record.Slice(0, samples)
