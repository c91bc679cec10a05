namespace LOpInf.Mechanics

open System

/// Follows how far positions go beyond the training range.
[<Sealed>]
type internal RangeWatch(model: Model) =
    /// Motion up to this multiple of the training range still counts as within it.
    static let margin = 1.15

    /// A weak coordinate may leave its own range by far without harm, so each range is at least this part of the largest.
    static let minRange = 0.25

    let limits =
        model.Range.Positions
        |> Array.map (max (minRange * Array.max model.Range.Positions))

    let mutable furthest = 0.0
    let mutable leftAt = nan

    member _.See(times: float[], positions: float[]) : unit =
        for k in 0 .. times.Length - 1 do
            for i in 0 .. limits.Length - 1 do
                furthest <- max furthest (abs positions[k * limits.Length + i] / limits[i])

            if furthest > margin && Double.IsNaN leftAt then
                leftAt <- times[k]

    member _.Report(warn: Action<string>) : unit =
        if furthest > margin then
            warn.Invoke
                $"The motion leaves the training range at t = {leftAt:G6}, and reaches {furthest:F1} times that range. The prediction is an extrapolation: fit on motion this large to trust it."
