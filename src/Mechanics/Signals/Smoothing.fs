/// Brings a record to an even grid by local polynomials, which also averages its noise and gives derivatives.
module internal LOpInf.Mechanics.Smoothing

open System
open System.Collections.Generic
open MathNet.Numerics.LinearAlgebra

/// Node k lies k steps after the record's first sample. Motion.Samples holds the nodes that are not in a gap.
/// The polynomials are of degree eight and span eight steps, so they pass up to one radian a step unchanged.
/// On a record's own even step, they are its eighth-order differences.
let onGrid (step: float) (record: Record) : Motion =
    let times, values =
        record.Times |> Array.map (fun time -> time - record.Times[0]), record.Values

    let half, slack = float Differences.HalfWidth * step, 1e-3 * record.Step
    let gap = max (Differences.Gap * record.Step) (1.5 * step)

    let breaks =
        [| 1 .. times.Length - 1 |]
        |> Array.filter (fun k -> times[k] - times[k - 1] > gap)

    let fewest = if record.IsEven then 9 else 13

    let firstFrom time =
        match Array.BinarySearch(times, time) with
        | found when found < 0 -> ~~~found
        | found -> found

    // Each node takes its window from one unbroken stretch, shifted where that ends.
    let windows =
        [|
            for first, stop in Array.pairwise (Array.concat [ [| 0 |]; breaks; [| times.Length |] ]) do
                if stop - first >= 5 then
                    for node in int (ceil ((times[first] - slack) / step)) .. int ((times[stop - 1] + slack) / step) do
                        let time = float node * step
                        let from = max times[first] (min (time - half) (times[stop - 1] - 2.0 * half))
                        let start = max first (firstFrom (from - slack))
                        let count = min stop (firstFrom (from + 2.0 * half + slack)) - start
                        let wider = min (max count fewest) (stop - first)
                        node, Math.Clamp(start - (wider - count) / 2, first, stop - wider), wider
        |]

    let known = Dictionary<struct (int * int), float[]>()

    let weightsOf (node, start, count) =
        let offsets () =
            Array.init count (fun j -> times[start + j] - float node * step)

        let fit () =
            Differences.weights (min 8 (count - if record.IsEven then 1 else 2)) (offsets ())
            |> Operators.flat

        let key =
            struct (int (Math.Round(100.0 * (times[start] - float node * step) / record.Step)), count)

        if record.IsEven && not (known.ContainsKey key) then
            known[key] <- fit ()

        if record.IsEven then known[key] else fit ()

    let weights, size, data =
        Array.map weightsOf windows, values.RowCount, Operators.flat values

    let derivative order =
        let result = Array.zeroCreate (size * windows.Length)

        for column in 0 .. windows.Length - 1 do
            let _, start, count = windows[column]

            for j in 0 .. count - 1 do
                let weight = weights[column][order * count + j]

                for i in 0 .. size - 1 do
                    result[column * size + i] <- result[column * size + i] + weight * data[(start + j) * size + i]

        Operators.columns size result

    {
        Samples = windows |> Array.map (fun (node, _, _) -> node)
        Positions = derivative 0
        Velocities = derivative 1
        Accelerations = derivative 2
    }
