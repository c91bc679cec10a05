namespace LOpInf.Studies

/// A row of a load sweep that has ended, as aggregates count it.
[<Struct>]
type internal Observation =
    {
        /// Its number in results.csv, from 1.
        Row: int
        /// Infinite where the model diverged, so that a failure never looks safe.
        Peak: float
        Rms: float
        IsAboveLimit: bool
        IsWithinRange: bool
    }

/// Sums over some rows. Those that diverged count in the shares, and in nothing else.
[<Sealed>]
type internal Tally() =
    let mutable rows = 0
    let mutable finite = 0
    let mutable aboveLimit = 0
    let mutable outsideRange = 0
    let mutable mean = 0.0
    let mutable squares = 0.0
    let mutable highestPeak = nan
    let mutable highestRms = nan
    let mutable highestRow = 0

    member _.Rows: int = rows

    /// The rows that did not diverge.
    member _.Finite: int = finite

    member _.AboveLimit: int = aboveLimit
    member _.OutsideRange: int = outsideRange
    member _.MeanPeak: float = if finite = 0 then nan else mean

    /// Of the peaks' deviations from their mean.
    member _.SumOfSquares: float = squares

    member _.HighestPeak: float = highestPeak
    member _.HighestRms: float = highestRms

    /// The first row with the highest peak, or one that diverged where all did. Zero without rows.
    member _.HighestRow: int = highestRow

    /// The mean and the squares are updated by Welford's method.
    member _.Add(seen: Observation) : unit =
        rows <- rows + 1
        aboveLimit <- aboveLimit + (if seen.IsAboveLimit then 1 else 0)
        outsideRange <- outsideRange + (if seen.IsWithinRange then 0 else 1)

        if rows = 1 then
            highestRow <- seen.Row

        if seen.Peak < infinity then
            finite <- finite + 1
            let deviation = seen.Peak - mean
            mean <- mean + deviation / float finite
            squares <- squares + deviation * (seen.Peak - mean)

            if finite = 1 || seen.Rms > highestRms then
                highestRms <- seen.Rms

            if finite = 1 || seen.Peak > highestPeak then
                highestPeak <- seen.Peak
                highestRow <- seen.Row
