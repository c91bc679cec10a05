/// Writes a small model out, as one would on paper.
module internal LOpInf.Mechanics.Equations

open LOpInf.Kernels

[<Literal>]
let private HighestRank = 3

[<Literal>]
let private MostSummands = 14

/// A summand is left out where it stays below this part of the largest in its equation, over the training range.
[<Literal>]
let private Negligible = 1e-4

let private sum (summands: (float * string) seq) : string =
    summands
    |> Seq.mapi (fun k (coefficient, factor) ->
        let sign =
            if coefficient < 0.0 then (if k = 0 then "-" else " - ")
            elif k = 0 then ""
            else " + "

        let number = (abs coefficient).ToString("G5").ToLowerInvariant()

        sign
        + (if number = "1" && factor <> "" then
               factor
           else
               $"{number} {factor}".TrimEnd()))
    |> String.concat ""

/// The equations of motion, then those of the channels if they are few. Empty where that would be too long to read.
let ofModel (model: Model) : string[] =
    let dynamics, extent, rows = model.Dynamics, model.Extent, [| 0 .. model.Rank - 1 |]

    let names order =
        rows
        |> Array.map (fun i -> (if model.Rank = 1 then "q" else $"q{i + 1}") + String.replicate order "'")

    let ranges =
        [|
            extent.Positions
            extent.Velocities
            Array.map2 (fun q v -> v * v / q) extent.Positions extent.Velocities
        |]

    let linear order (matrix: BandMatrix) =
        [|
            for i, j in Array.allPairs rows rows -> Summand(i, matrix[i, j], (names order)[j], ranges[order][j])
        |]

    let nonlinear =
        [|
            for term in dynamics.Terms -> term.Summands(names (int term.ActsOn), ranges[int term.ActsOn])
        |]

    if model.Rank > HighestRank || Array.exists isNull nonlinear then
        [||]
    else
        let all =
            Seq.concat
                [
                    linear 2 dynamics.Mass
                    linear 1 dynamics.Damping
                    linear 0 dynamics.Stiffness
                    yield! nonlinear
                ]

        let size (summand: Summand) = abs summand.Coefficient * summand.Size

        let equations =
            [|
                for _, row in Seq.groupBy (fun (summand: Summand) -> summand.Row) all ->
                    let least = Negligible * (row |> Seq.map size |> Seq.max)

                    [|
                        for summand in row do
                            if size summand > least then
                                summand.Coefficient, summand.Factor
                    |]
            |]

        let channel i (channel: Channel) =
            let summands = Array.zip (model.Basis.Row(i).ToArray()) (names (int model.Quantity))

            let motion =
                Seq.map2 (fun (shape, _) range -> abs shape * range) summands ranges[int model.Quantity]
                |> Seq.max

            let offset =
                [
                    if abs model.Offset[i] > Negligible * motion then
                        model.Offset[i], ""
                ]

            $"channel {channel.Name} = {sum (Seq.append summands offset)}"

        if equations |> Array.exists (fun row -> row.Length > MostSummands) then
            [||]
        else
            [|
                for row in equations -> sum row + " = 0"
                if model.Channels.Length <= 4 then
                    yield! Array.mapi channel model.Channels
            |]
