namespace LOpInf.Studies

/// Of some errors. What failed counts as infinitely wrong, so that a failure never flatters a model.
type internal Spread =
    {
        Lowest: float
        Median: float
        Highest: float
    }

    static member Of(errors: float seq) : Spread =
        let sorted = errors |> Array.ofSeq |> Array.sort

        {
            Lowest = sorted[0]
            Median = (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2.0
            Highest = Array.last sorted
        }

/// How one model of a study did.
type internal ModelScore =
    {
        /// Its value on each axis.
        Cells: string[]
        ValidationError: float
        /// The larger of those in training and in validation.
        ErrorBeyondNoise: float
        /// Over its cases.
        Errors: Spread
    }

/// The models that differ only in their seed.
type internal SeedGroup =
    {
        /// The value on each axis but the seed.
        Cells: string[]
        Seeds: int
        ValidationError: Spread
        ErrorBeyondNoise: Spread
        /// Of the models' median errors.
        Error: Spread
    }

module internal Aggregates =
    let withoutSeed (axes: string[]) (cells: string[]) : string[] =
        [|
            for axis, cell in Array.zip axes cells do
                if axis <> "seed" then
                    cell
        |]

    let overSeeds (axes: string[]) (scores: ModelScore[]) : SeedGroup[] =
        [|
            for cells, models in scores |> Array.groupBy (fun model -> withoutSeed axes model.Cells) ->
                {
                    Cells = cells
                    Seeds = models.Length
                    ValidationError = Spread.Of(models |> Seq.map _.ValidationError)
                    ErrorBeyondNoise = Spread.Of(models |> Seq.map _.ErrorBeyondNoise)
                    Error = Spread.Of(models |> Seq.map _.Errors.Median)
                }
        |]

    /// The model with the least error beyond the noise, or -1 if none has one. The validation error decides a tie, as
    /// between models that are within the noise. The cases have no say.
    let best (scores: ModelScore[]) : int =
        let index, model =
            scores
            |> Array.indexed
            |> Array.minBy (fun (_, model) -> model.ErrorBeyondNoise, model.ValidationError)

        if System.Double.IsFinite model.ErrorBeyondNoise then
            index
        else
            -1
