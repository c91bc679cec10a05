/// Which few channels of a record to show or to examine.
module internal LOpInf.Mechanics.ChannelChoice

open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Statistics

/// A channel that adds less than this part of the largest channel's motion shows nothing new.
let private minNovelty = 1e-3

/// Up to this many channels are looked at whole. The work of a full SVD grows with their square.
[<Literal>]
let MaxSampled = 400

/// As many channels as can be looked at whole, drawn at random so that a mesh's numbering does not matter.
let subsample (channels: int[]) : int[] =
    let drawn = Array.copy channels

    if drawn.Length > MaxSampled then
        System.Random(0).Shuffle drawn

    drawn |> Array.truncate MaxSampled |> Array.sort

/// The candidates that move most, each as unlike those before it as may be: Gram-Schmidt with pivoting.
let mostDistinct (count: int) (record: Record) (candidates: int[]) : int[] =
    let centred =
        [|
            for row in (record.Select candidates).Values.EnumerateRows() -> row - Seq.average row
        |]

    let largest = centred |> Seq.map _.L2Norm() |> Seq.max

    let rec choose (chosen: int list) (remainders: Vector<float>[]) =
        let place, next =
            remainders |> Array.indexed |> Array.maxBy (fun (_, row) -> row.L2Norm())

        let isNovel = chosen.IsEmpty || next.L2Norm() > minNovelty * largest

        if chosen.Length < min count candidates.Length && isNovel then
            let direction = next.Normalize 2.0

            remainders
            |> Array.map (fun row -> row - row.DotProduct direction * direction)
            |> choose (candidates[place] :: chosen)
        else
            chosen

    choose [] centred |> List.rev |> Array.ofList

/// Channels in one unit, the largest first. Of many, they are spread over the largest third, since the rest are noisy.
let spreadBySize (count: int) (record: Record) (measure: string) : int[] =
    let bySize =
        [| 0 .. record.Channels.Length - 1 |]
        |> Seq.filter (fun channel -> record.Channels[channel].Unit = measure)
        |> Seq.sortByDescending (fun channel -> Statistics.Variance(record.Values.Row channel))
        |> Array.ofSeq

    if bySize.Length <= count then
        bySize
    else
        let third = bySize.Length / 3
        let stride = 1 + third / count
        [| for place in 0..stride..third -> bySize[place] |] |> Array.truncate count
