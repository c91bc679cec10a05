/// Fills short runs of missing samples.
module internal LOpInf.Mechanics.Dropouts

open System
open MathNet.Numerics.Interpolation

/// The most samples in a row that are bridged.
[<Literal>]
let Longest = 25

/// Over a longer run a spline would miss the swing, or magnify the noise.
[<Literal>]
let private LongestBySpline = 2

/// Missing values are NaN, and the first and the last are not missing. A longer run is predicted from both sides.
let bridge (times: float[]) (values: float[]) : float[] =
    let known =
        [| 0 .. values.Length - 1 |]
        |> Array.filter (fun k -> not (Double.IsNaN values[k]))

    let spline =
        CubicSpline.InterpolateNatural(known |> Array.map (Array.get times), known |> Array.map (Array.get values))

    let filled =
        values
        |> Array.mapi (fun k value ->
            if Double.IsNaN value then
                spline.Interpolate times[k]
            else
                value)

    for before, after in Array.pairwise known do
        let count = after - before - 1

        if count > LongestBySpline then
            // Each side ends at the next long run, whose filling may still be poor.
            let side (first: int) (direction: int) =
                let isLong k =
                    Seq.forall
                        (fun j -> Array.tryItem (k + direction * j) values |> Option.forall Double.IsNaN)
                        (seq { 0..LongestBySpline })

                Seq.init (24 * Longest) (fun j -> first + direction * j)
                |> Seq.takeWhile (isLong >> not)
                |> Seq.map (Array.get filled)
                |> Array.ofSeq
                |> Array.rev

            let predicted (history: float[]) =
                let mean = Array.average history

                if history.Length < 3 * count then
                    None
                else
                    Some(
                        history
                        |> Array.map (fun value -> value - mean)
                        |> Filter.extrapolate (2 * Longest) count
                        |> Array.map ((+) mean)
                    )

            match predicted (side before -1), predicted (side after 1) |> Option.map Array.rev with
            | None, None -> ()
            | forward, backward ->
                for j in 0 .. count - 1 do
                    let part = (float j + 1.0) / (float count + 1.0)

                    filled[before + 1 + j] <-
                        (1.0 - part) * (Option.orElse backward forward).Value[j]
                        + part * (Option.orElse forward backward).Value[j]

    filled
