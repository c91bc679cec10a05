namespace LOpInf.Studies

/// The rows in each cell of two axes. The levels of `Across` run fastest.
[<NoComparison; NoEquality>]
type internal ResponseMap =
    { Across: int; Up: int; Cells: Tally[] }

/// Sums up the rows of a load sweep: in all, along each axis, and over each pair of axes that vary.
[<Sealed>]
type internal ResponseMaps(axes: AxisLevels[]) =
    let tallies (count: int) = Array.init count (fun _ -> Tally())
    let sizes = axes |> Array.map _.Labels.Length
    let total = Tally()
    let alongAxes = Array.map tallies sizes
    let places = Array.zeroCreate axes.Length

    let maps =
        [|
            for across in 0 .. axes.Length - 1 do
                for up in across + 1 .. axes.Length - 1 do
                    if sizes[across] > 1 && sizes[up] > 1 then
                        {
                            Across = across
                            Up = up
                            Cells = tallies (sizes[across] * sizes[up])
                        }
        |]

    /// Peaks that differ by less than this part of their mean are equal but for rounding.
    let minSpread = 1e-12

    member _.Axes: AxisLevels[] = axes
    member _.Total: Tally = total
    member _.Maps: ResponseMap[] = maps

    /// One for each level.
    member _.Along(axis: int) : Tally[] = alongAxes[axis]

    /// `values` has the row's value on each axis.
    member _.Add(values: Value[], seen: Observation) : unit =
        total.Add seen

        for axis in 0 .. axes.Length - 1 do
            places[axis] <- axes[axis].Of values[axis]
            alongAxes.[axis].[places[axis]].Add seen

        for map in maps do
            map.Cells[places[map.Across] + sizes[map.Across] * places[map.Up]].Add seen

    /// Sobol's first-order index Var(E[peak | axis]) / Var(peak), as the correlation ratio over the axis's levels.
    /// NaN where the peak does not vary.
    member _.FirstOrderIndex(axis: int) : float =
        let between (level: Tally) =
            float level.Finite * (level.MeanPeak - total.MeanPeak) ** 2.0

        if total.SumOfSquares > float total.Finite * (minSpread * total.MeanPeak) ** 2.0 then
            (alongAxes[axis]
             |> Array.filter (fun level -> level.Finite > 0)
             |> Array.sumBy between)
            / total.SumOfSquares
        else
            nan
