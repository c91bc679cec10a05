/// Counts and times the swings of a signal by its turning points. Unlike a spectrum, those are not misled by quiet
/// stretches, holds and drift.
module internal LOpInf.Mechanics.Swings

open MathNet.Numerics.Statistics

/// Noise alone does not span so many of its standard deviations.
[<Literal>]
let NoiseSpan = 10.0

/// The heights that count as a swing, in parts of the range. The lower ones serve where a blow dwarfs the motion.
let private heights = [ 0.2; 0.1; 0.05; 0.02; 0.01 ]

/// So many turning points give a median that a pull or a blow does not upset.
[<Literal>]
let private AmpleTurns = 12

/// Two periods.
[<Literal>]
let MinTurns = 4

let range (values: float[]) : float = Array.max values - Array.min values

/// The samples at which the values turn, and then go back by more than a height.
let turningPoints (height: float) (values: float[]) : int[] =
    let turns = ResizeArray<int>()
    let mutable highest = 0
    let mutable lowest = 0
    let mutable direction = 0

    for k in 1 .. values.Length - 1 do
        if values[k] > values[highest] then
            highest <- k

        if values[k] < values[lowest] then
            lowest <- k

        if direction >= 0 && values[highest] - values[k] > height then
            turns.Add highest
            lowest <- k
            direction <- -1
        elif direction <= 0 && values[k] - values[lowest] > height then
            turns.Add lowest
            highest <- k
            direction <- 1

    // The first is only where the values began.
    turns
    |> Seq.indexed
    |> Seq.filter (fun (i, _) -> i > 0)
    |> Seq.map snd
    |> Array.ofSeq

/// The period of the largest swings in samples, or None where the values do not swing beyond their noise.
let period (noiseVariance: float) (values: float[]) : float option =
    let span = range values

    // The noise may be overrated where modes lie near half the sampling rate, so it never rules out the largest swings.
    let minHeight = min (NoiseSpan * sqrt noiseVariance) (span / 2.0)

    let turnsByHeight =
        heights
        |> Seq.map (fun part -> turningPoints (max minHeight (part * span)) values)
        |> Seq.cache

    let turns =
        turnsByHeight
        |> Seq.tryFind (fun turns -> turns.Length >= AmpleTurns)
        |> Option.defaultWith (fun () -> Seq.last turnsByHeight)

    if turns.Length < MinTurns then
        None
    else
        Some(Statistics.Median(Array.init (turns.Length - 2) (fun k -> float (turns[k + 2] - turns[k]))))
