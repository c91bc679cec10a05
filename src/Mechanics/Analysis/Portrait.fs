module internal LOpInf.Mechanics.Portrait

/// About as many as a chart draws without thinning.
let private maxPoints = 3000

/// With these, a cycle looks round.
let private pointsPerCycle = 32.0

/// A record without a peak in its spectrum is drawn as if it had so many cycles.
let private minCycles = 4.0

/// The step suits the faster of so many of the strongest frequencies.
let private mainFrequencies = 2

/// The times, values and rates of a channel, smoothed. A long record gives its beginning, so that each cycle stays round.
let ofChannel (record: Record) (channel: int) : float[] * float[] * float[] =
    let own = record.Select [| channel |]

    if own.Samples < Coverage.MinSamples then
        [||], [||], [||]
    else
        let fastest =
            Spectrum.evenly own (Operators.flat own.Values)
            |> Spectrum.peaks own.Step
            |> Array.truncate mainFrequencies
            |> Array.fold max (minCycles / own.Duration)

        let step = own.Step * max 1.0 (floor (1.0 / (pointsPerCycle * fastest * own.Step)))

        let motion =
            Smoothing.onGrid step (own.Slice(0, own.SamplesUntil(own.Times[0] + float maxPoints * step)))

        motion.Samples |> Array.map (fun node -> own.Times[0] + float node * step),
        Operators.flat motion.Positions,
        Operators.flat motion.Velocities
