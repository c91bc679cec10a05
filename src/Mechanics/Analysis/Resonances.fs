/// Picks the peaks of a measured frequency response.
module internal LOpInf.Mechanics.Resonances

open MathNet.Numerics

/// A resonance has this multiple of the power of the valleys on both sides, up to any higher peak.
[<Literal>]
let private Prominence = 2.0

/// It does so even if it was measured so many standard errors too high, and the valleys as many too low.
[<Literal>]
let private StandardErrors = 4.0

/// A peak with less than this part of the highest one's power is not worth naming.
[<Literal>]
let private MinPower = 1e-4

/// The random error of a magnitude, relative to it (Bendat and Piersol).
let private randomError (averages: int) (coherence: float) : float =
    sqrt (max 0.0 (1.0 - coherence) / (2.0 * float averages * coherence))

/// The power of all responses together at each line, with each moved by so many standard errors.
/// Each is relative to its own total, so that units do not matter.
let private modeIndicator (response: FrequencyResponse) (shift: float) : float[] =
    let sums = Array.zeroCreate response.Lines.Length

    for channel in 0 .. response.Channels.Length - 1 do
        for input in 0 .. response.Inputs.Length - 1 do
            let powers =
                [|
                    for place, line in Array.indexed response.Lines do
                        let power = line.Response[channel, input].MagnitudeSquared()

                        if power > 0.0 && line.Coherence[channel] > 0.0 then
                            place, power, line.Coherence[channel]
                |]

            let total = powers |> Array.sumBy (fun (_, power, _) -> power)

            for place, power, coherence in powers do
                let factor = max 0.0 (1.0 + shift * randomError response.Averages coherence)
                sums[place] <- sums[place] + factor * factor * power / total

    sums

/// The frequencies in Hz of the highest peaks, ascending.
let highest (count: int) (response: FrequencyResponse) : float[] =
    let power = modeIndicator response 0.0
    let atLeast = modeIndicator response -StandardErrors
    let atMost = modeIndicator response StandardErrors
    let least = MinPower * Array.fold max 0.0 power

    let isProminent (peak: int) =
        let fallsAway (places: int seq) =
            places
            |> Seq.takeWhile (fun k -> power[k] <= power[peak])
            |> Seq.exists (fun k -> Prominence * atMost[k] < atLeast[peak])

        fallsAway (seq { peak - 1 .. -1 .. 0 })
        && fallsAway (seq { peak + 1 .. power.Length - 1 })

    [| 0 .. power.Length - 1 |]
    |> Array.filter (fun k -> atLeast[k] > least && isProminent k)
    |> Array.sortByDescending (Array.get power)
    |> Array.truncate count
    |> Array.map (fun k -> response.Lines[k].Frequency)
    |> Array.sort
