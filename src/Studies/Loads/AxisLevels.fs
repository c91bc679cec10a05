namespace LOpInf.Studies

open System
open System.Collections.Generic

/// The values of an axis in a few ordered groups, over which responses are summed up.
[<NoComparison; NoEquality>]
type internal AxisLevels =
    {
        Labels: string[]
        /// The place of a value among the labels.
        Of: Value -> int
    }

module internal Binning =
    /// A finer map is no clearer on a screen, and a coarser one shows no resonance.
    [<Literal>]
    let private MaxLevels = 64

    [<Literal>]
    let private MinLevels = 8

    /// Over the maps of all pairs of axes. A page then holds about a megabyte of them.
    [<Literal>]
    let private MaxCells = 30_000.0

    /// A map of two sampled axes has about so many cases in each cell, so that few cells are empty.
    [<Literal>]
    let private CasesPerCell = 4.0

    /// How many levels each of so many axes may have.
    let affordable (axes: int) : int =
        let pairs = max 1 (axes * (axes - 1) / 2)
        Math.Clamp(int (sqrt (MaxCells / float pairs)), MinLevels, MaxLevels)

    /// To the fewest digits that tell them apart, from three up to the eight that a sample's values have.
    let private shortLabels (edges: Value[]) : string[] =
        let rounded (digits: int) (edge: Value) =
            (Number(float ((float edge.Text).ToString $"G{digits}"))).Text

        [ 3..8 ]
        |> Seq.map (fun digits -> Array.map (rounded digits) edges)
        |> Seq.tryFind (fun labels -> (Array.distinct labels).Length = labels.Length)
        |> Option.defaultValue (edges |> Array.map _.Text)

    /// Numbers are sorted, and words keep their order. Where there are too many, neighbours share a level.
    let ofValues (most: int) (values: Value seq) : AxisLevels =
        let distinct = values |> Seq.distinct |> Array.ofSeq

        let ordered =
            if distinct |> Array.forall _.IsNumber then
                Array.sort distinct
            else
                distinct

        let groups = Array.chunkBySize ((ordered.Length - 1) / most + 1) ordered
        let places = Dictionary()

        for place, group in Array.indexed groups do
            for value in group do
                places[value] <- place

        let labelOf (group: Value[]) =
            match group with
            | [| only |] -> only.Text
            | _ -> $"{group[0].Text} to {(Array.last group).Text}"

        {
            Labels = Array.map labelOf groups
            Of = fun value -> places[value]
        }

    /// Slices of a range that are equally likely, each named by its lower edge.
    let private ofRange (slices: int) (at: float -> Entry) : AxisLevels =
        let edges =
            Array.init slices (fun slice -> (at (float slice / float slices)).Value)
            |> Array.distinct

        let placeOf (value: Value) =
            match Array.BinarySearch(edges, value, LanguagePrimitives.FastGenericComparer) with
            | found when found >= 0 -> found
            | missed -> max 0 (~~~missed - 1)

        {
            Labels = shortLabels edges |> Array.map ((+) "≥")
            Of = placeOf
        }

    /// For each varied key of a table.
    let ofSection (most: int) (section: Section) : AxisLevels[] =
        [|
            for axis in section.Axes do
                let slices = Math.Clamp(int (sqrt (float axis.Count / CasesPerCell)), 2, most)

                for domain in axis.Domains do
                    match domain with
                    | Listed entries -> ofValues most (entries |> Seq.map _.Value)
                    | Along at -> ofRange slices at
        |]
