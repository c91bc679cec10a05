namespace LOpInf.Studies

open System

/// The values that a key takes.
[<NoComparison; NoEquality>]
type internal Domain =
    | Listed of Entry[]
    /// From a part of the way along a range, from 0 to 1, to the entry there.
    | Along of (float -> Entry)

    /// All of a list, or the ends of a range.
    member this.Extremes: Entry list =
        match this with
        | Listed entries -> List.ofArray entries
        | Along at -> [ at 0.0; at 1.0 ]

/// Keys that vary together: one of a grid, or all of a sample.
[<NoComparison; NoEquality>]
type internal Axis =
    {
        Keys: string list
        Domains: Domain list
        Count: int
        At: int -> Entry list
    }

/// A table of a study, with its grid and its sample.
[<NoComparison; NoEquality>]
type internal Section =
    {
        Fixed: Entry list
        Axes: Axis list
    }

    static member Empty: Section = { Fixed = []; Axes = [] }

    member this.Varied: string list = this.Axes |> List.collect _.Keys

    member this.Keys: string list = (this.Fixed |> List.map _.Key) @ this.Varied

    /// One for each varied key.
    member this.Domains: Domain list = this.Axes |> List.collect _.Domains

    /// All values of a key, of which a range gives only its ends. Empty where the key is not set.
    member this.Extremes(key: string) : Entry list =
        this.Fixed @ List.collect (fun (domain: Domain) -> domain.Extremes) this.Domains
        |> List.filter (fun entry -> entry.Key = key)

    /// A float, since a careless grid overflows any integer.
    member this.Count: float =
        this.Axes |> List.fold (fun count axis -> count * float axis.Count) 1.0

    /// The varied entries of a point. The last axis runs fastest.
    member this.At(point: int) : Entry list =
        (this.Axes, (point, []))
        ||> List.foldBack (fun axis (rest, entries) -> rest / axis.Count, axis.At(rest % axis.Count) @ entries)
        |> snd

module internal Sections =
    let designKeys: string list = [ "design"; "count"; "seed"; "logarithmic" ]

    /// From a seed, the dimensions and the count to the points of a Latin hypercube.
    type Hypercube = int -> int -> int -> int -> float[]

    let private grid (keyOf: Entry -> Key) (entry: Entry) : Axis =
        let key = keyOf entry

        match entry.Value with
        | Items(_ :: _ as items) ->
            let entries = [| for item in items -> Keys.check key { entry with Value = item } |]

            for value, _ in items |> List.countBy id |> List.filter (fun (_, times) -> times > 1) do
                entry.Refuse $"{entry.Key} has '{value.Text}' more than once. Remove the repeats."

            {
                Keys = [ entry.Key ]
                Domains = [ Listed entries ]
                Count = entries.Length
                At = fun k -> [ entries[k] ]
            }
        | _ -> entry.Refuse $"{entry.Key} is an axis, so it must be a list of at least one value, as in [1, 2]."

    /// From a part of the way along a range to the entry there. Eight digits keep tables readable.
    let private range (key: Key) (logarithmic: bool) (entry: Entry) : float -> Entry =
        match entry.Value with
        | Items [ Number low; Number high ] when low < high && (low > 0.0 || not logarithmic) ->
            let at number = { entry with Value = Number number }
            [ low; high ] |> List.iter (at >> Keys.check key >> ignore)
            let whole = Keys.isWhole key
            let top = if whole then high + 1.0 else high

            fun part ->
                let number =
                    if logarithmic then
                        low * (top / low) ** part
                    else
                        low + (top - low) * part

                at (Math.Clamp((if whole then floor number else float (number.ToString "G8")), low, high))
        | _ ->
            entry.Refuse
                $"{entry.Key} is a range, so it must be [lowest, highest], and above zero if it is logarithmic."

    /// A single seed is that of the design, and a list is the range of a key of that name.
    let private isOfDesign (entry: Entry) : bool =
        List.contains entry.Key designKeys
        && not (entry.Key = "seed" && entry.Value.IsItems)

    let private sample (hypercube: Hypercube) (keyOf: string list -> Entry -> Key) (entries: Entry list) : Axis =
        let design, ranges = List.partition isOfDesign entries

        let keys = ranges |> List.map (keyOf designKeys)

        let find name kind =
            design
            |> List.tryFind (fun entry -> entry.Key = name)
            |> Option.map (Keys.check (Own kind))

        let whole name =
            find name Kind.Whole |> Option.map (fun entry -> int entry.Value.Text)

        let count = defaultArg (whole "count") 0
        let seed = defaultArg (whole "seed") 0

        if count < 1 || ranges.IsEmpty || ranges.Length > Sampling.MaxDimensions then
            entries.Head.Refuse
                $"a sample needs a count of at least 1, and from 1 to {Sampling.MaxDimensions} ranges such as nu1 = [0.05, 0.125]."

        let logarithmic =
            [
                for entry in Option.toList (find "logarithmic" Kind.Several) do
                    for name in entry.Value.Text.Replace('-', '_').Split ',' do
                        if ranges |> List.exists (fun range -> range.Key = name) then
                            name
                        else
                            Keys.unknown (ranges |> List.map _.Key) "among the ranges" { entry with Key = name }
            ]

        let points =
            match find "design" Kind.Text with
            | None
            | Some { Value = Word "sobol" } -> lazy Sampling.sobol seed ranges.Length
            | Some { Value = Word "latin-hypercube" } -> lazy hypercube seed ranges.Length count
            | Some other -> other.Refuse $"design is '{other.Value.Text}', but must be sobol or latin-hypercube."

        let along =
            (keys, ranges)
            ||> List.map2 (fun key entry -> range key (List.contains entry.Key logarithmic) entry)

        {
            Keys = ranges |> List.map _.Key
            Domains = List.map Along along
            Count = count
            At = fun k -> List.map2 (<|) along (List.ofArray (points.Value k))
        }

    /// Checks the entries of a section against the keys that it may have.
    let readWith (hypercube: Hypercube) (name: string) (valid: Map<string, Key>) (entries: Entry list) : Section =
        let keyOf others (entry: Entry) =
            match valid.TryFind entry.Key with
            | Some key -> key
            | None -> Keys.unknown (Seq.append valid.Keys others) $"in [{name}]" entry

        let within tables =
            entries |> List.filter (fun entry -> entry.Tables = name :: tables)

        {
            Fixed = [ for entry in within [] -> Keys.check (keyOf [] entry) entry ]
            Axes =
                [
                    yield! within [ "grid" ] |> List.map (grid (keyOf []))

                    match within [ "sample" ] with
                    | [] -> ()
                    | ranges -> sample hypercube keyOf ranges
                ]
        }

    let read (name: string) (valid: Map<string, Key>) (entries: Entry list) : Section =
        readWith Sampling.latinHypercube name valid entries
