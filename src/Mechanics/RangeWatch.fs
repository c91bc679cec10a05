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

    /// How large each coordinate can get within the range.
    member _.Bounds: float[] = Array.map ((*) margin) limits

    /// As a multiple of the range.
    member _.Furthest: float = furthest

    member _.IsWithin: bool = not (furthest > margin)

    /// Takes rows × coordinates.
    member _.See(positions: ReadOnlySpan<float>) : unit =
        for i in 0 .. limits.Length - 1 do
            let mutable largest = 0.0

            for k in 0 .. positions.Length / limits.Length - 1 do
                largest <- Double.MaxNative(largest, abs positions[k * limits.Length + i])

            furthest <- max furthest (largest / limits[i])

    /// The same, noting when the motion leaves the range.
    member this.See(times: float[], positions: float[]) : unit =
        for k in 0 .. times.Length - 1 do
            this.See(ReadOnlySpan(positions, k * limits.Length, limits.Length))

            if not this.IsWithin && Double.IsNaN leftAt then
                leftAt <- times[k]

    member this.Report(warn: Action<string>) : unit =
        if not this.IsWithin then
            warn.Invoke
                $"The motion leaves the training range at t = {leftAt:G6}, and reaches {furthest:F1} times that range. The prediction is an extrapolation: fit on motion this large to trust it."
