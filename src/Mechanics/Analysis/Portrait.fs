module internal LOpInf.Mechanics.Portrait

[<Literal>]
let MostPoints = 3000

/// The times, values and rates of a channel, smoothed. A long record gives its beginning, so that each cycle stays round.
let ofChannel (record: Record) (channel: int) : float[] * float[] * float[] =
    let own = record.Select [| channel |]

    if own.Samples < 16 then
        [||], [||], [||]
    else
        let fastest =
            Spectrum.evenly own (Operators.flat own.Values)
            |> Spectrum.peaks own.Step
            |> Array.truncate 2
            |> Array.fold max (4.0 / own.Duration)

        let step = own.Step * max 1.0 (floor (1.0 / (32.0 * fastest * own.Step)))

        let motion =
            Smoothing.onGrid step (own.Slice(0, own.SamplesUntil(own.Times[0] + float MostPoints * step)))

        motion.Samples |> Array.map (fun node -> own.Times[0] + float node * step),
        Operators.flat motion.Positions,
        Operators.flat motion.Velocities
