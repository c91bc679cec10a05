/// Checks the text of a study file, as docs/studies.md describes it.
module internal LOpInf.Studies.StudyFile

open LOpInf.Mechanics

/// Models times cases.
[<Literal>]
let MaxRuns = 1e6

/// The same for loads, whose cases are not listed anywhere. Their results.csv then takes some 15 GB.
[<Literal>]
let MaxLoadRuns = 1e8

/// Each table, with those that it may hold.
let private subtables =
    Map
        [
            "data", [ "grid"; "sample"; "parameters" ]
            "fit", [ "grid"; "sample" ]
            "evaluate", [ "grid"; "sample"; "parameters" ]
            "model", [ "grid" ]
            "simulate", [ "grid"; "sample" ]
        ]

/// Each of the first takes the place of the second.
let private replacements =
    [ "model", "data"; "model", "fit"; "simulate", "evaluate" ]

/// These cut the training data, so cases do not inherit them.
let private cuts = [ "from"; "until"; "records" ]

/// A study's file, with its patterns expanded.
[<NoComparison; NoEquality>]
type private Written =
    {
        Source: string
        Vocabulary: Vocabulary
        /// All but the parameters.
        Entries: Entry list
        /// Those of [data.parameters] and [evaluate.parameters].
        Parameters: Entry list
        /// Where each table begins.
        Starts: Map<string, Entry>
    }

    member this.ParametersIn(table: string) : Entry list =
        this.Parameters |> List.filter (fun entry -> entry.Tables.Head = table)

let private checkTable (tables: string list) (entry: Entry) : unit =
    match tables with
    | section :: _ when not (subtables.ContainsKey section) ->
        Keys.unknown subtables.Keys "as a table" { entry with Key = section }
    | []
    | [ _ ] -> ()
    | [ section; inner ] when List.contains inner subtables[section] -> ()
    | section :: _ -> Keys.unknown subtables[section] $"as a table in [{section}]" { entry with Key = List.last tables }

let private nameOf (source: string) (top: Entry list) : string =
    (System.IO.Path.GetFileNameWithoutExtension source, top)
    ||> List.fold (fun _ entry ->
        if entry.Key = "name" then
            (Keys.check (Own Kind.Text) entry).Value.Text
        else
            Keys.unknown [ "name" ] "above the tables" entry)

let private requireOneOfEach (starts: Map<string, Entry>) : unit =
    for table, replaced in replacements do
        if starts.ContainsKey table && starts.ContainsKey replaced then
            starts[table].Refuse $"[{table}] takes the place of [{replaced}]. Remove one of them."

/// The keys of a sample's design may be those of something else too.
let private refuseTwins (isOption: Entry -> bool) (entries: Entry list) : unit =
    let isOfCases (entry: Entry) =
        entry.Tables.Head = "evaluate" || entry.Tables.Head = "simulate"

    let setsValue (entry: Entry) =
        List.last entry.Tables <> "sample"
        || entry.Value.IsItems && entry.Key <> "logarithmic"

    for _, twins in
        entries
        |> List.groupBy (fun entry -> isOfCases entry, isOption entry, entry.Key) do
        match List.filter setsValue twins with
        | first :: second :: _ -> second.Refuse $"{second.Key} is also set at {first.Place}. Remove one of them."
        | _ -> ()

let private loadsOf (written: Written) (parameters: Parameter seq) : LoadCases option =
    let read (start: Entry) =
        let entries =
            written.Entries |> List.filter (fun entry -> entry.Tables.Head = "simulate")

        let loads =
            LoadCases(entries, [ for one in parameters -> LoadKeys.ofParameter one.Name ])

        LoadRules.requireSound start.Place loads.Section
        loads

    written.Starts.TryFind "simulate" |> Option.map read

let private ofSavedModels (written: Written) : StudyTables =
    let start = written.Starts["model"]
    let models = Sections.read "model" (Map [ "files", Own Kind.Text ]) written.Entries

    let parametersOf (file: Entry) =
        file.Blaming(fun () -> written.Vocabulary.ParametersOf.Invoke file.Value.Text)

    if (models.Extremes "files").IsEmpty then
        start.Refuse "[model] names no model. Add files = [\"out/strip/model.npz\"]."

    if not (written.Starts.ContainsKey "simulate") then
        start.Refuse
            "saved models need loads to be run under. Add a table [simulate], or score them with lopinf validate."

    refuseTwins (fun _ -> false) written.Entries

    {
        Data = models
        AreSaved = true
        Fit = Section.Empty
        Parameters = []
        Evaluate = None
        Simulate = loadsOf written (models.Extremes "files" |> Seq.collect parametersOf)
        IsOption = fun _ -> false
        Inherits = fun _ -> false
        CaseParameters = fun _ -> []
    }

let private ofTrainings (written: Written) : StudyTables =
    let vocabulary = written.Vocabulary
    let entries = written.Entries
    let origin = Origins.ofData vocabulary written.Source entries
    let data = Sections.read "data" (Map(Origins.keysOf vocabulary origin)) entries

    let fitKeys =
        Origins.options vocabulary.FitOptions @ Origins.options vocabulary.DataOptions

    let fit = Sections.read "fit" (Map fitKeys) entries
    let caseOrigin = defaultArg (Origins.tryFind "evaluate" entries) origin

    let evaluateKeys =
        ("score_from", Own Kind.Real) :: Origins.keysOf vocabulary caseOrigin

    let evaluate =
        written.Starts.TryFind "evaluate"
        |> Option.map (fun _ -> Sections.read "evaluate" (Map evaluateKeys) entries)

    let isOption (entry: Entry) =
        match entry.Tables with
        | "fit" :: _ -> true
        | "simulate" :: _
        | [ _; "parameters" ] -> false
        | tables ->
            (if tables.Head = "data" then origin else caseOrigin).Key = "files"
            && vocabulary.DataOptions.ContainsKey entry.Key

    let parameters = written.ParametersIn "data"
    refuseTwins isOption (entries @ parameters)
    let ranges = StudyParameters.ranges origin parameters
    let caseKeys = evaluate |> Option.map _.Keys |> Option.defaultValue []

    let inherits (entry: Entry) =
        if isOption entry then
            vocabulary.DataOptions.ContainsKey entry.Key
            && not (List.contains entry.Key cuts)
            && not (caseOrigin.Key = "files" && List.contains entry.Key caseKeys)
        else
            caseOrigin.Key = origin.Key
            && (origin.Key = "files" || caseOrigin.Value = origin.Value)
            && not (List.contains entry.Key caseKeys)

    let caseParameters (section: Section) =
        let source: StudyParameters.CaseSource =
            {
                Section = section
                Origin = caseOrigin
                IsTrainingData = origin.Key = "files" && caseOrigin = origin
                Given = written.ParametersIn "evaluate"
            }

        StudyParameters.ofCases vocabulary source parameters ranges

    {
        Data = data
        AreSaved = false
        Fit = fit
        Parameters = parameters
        Evaluate = evaluate
        Simulate = loadsOf written ranges
        IsOption = isOption
        Inherits = inherits
        CaseParameters = evaluate |> Option.map caseParameters |> Option.defaultValue (fun _ -> [])
    }

let private requireSize (source: string) (study: Study) : unit =
    let limit = if study.Loads.IsSome then MaxLoadRuns else MaxRuns

    if study.Models * max 1.0 study.Cases > limit || study.Models > MaxRuns then
        raise (
            InputException
                $"{source}: {study.Models:N0} models on {max 1.0 study.Cases:N0} cases are over the limit of {limit:N0} runs. Shorten an axis, or take a sample in place of a grid."
        )

let parse (vocabulary: Vocabulary) (source: string) (text: string) : Study =
    let headers, pairs = Document.read source text

    let tableHeaders =
        headers
        |> List.map (fun header ->
            { header with
                Tables = header.Tables @ [ header.Key ]
            })

    tableHeaders @ pairs |> List.iter (fun entry -> checkTable entry.Tables entry)
    let top, inner = pairs |> List.partition _.Tables.IsEmpty

    let starts =
        tableHeaders @ inner
        |> List.distinctBy _.Tables.Head
        |> List.map (fun entry -> entry.Tables.Head, entry)
        |> Map

    requireOneOfEach starts

    let parameters, entries =
        inner
        |> List.map (FileEntries.expand vocabulary)
        |> List.partition (fun entry -> List.last entry.Tables = "parameters")

    let written =
        {
            Source = source
            Vocabulary = vocabulary
            Entries = entries
            Parameters = parameters
            Starts = starts
        }

    let name = nameOf source top

    let study =
        Study(
            name,
            (if starts.ContainsKey "model" then
                 ofSavedModels
             else
                 ofTrainings)
                written
        )

    requireSize source study
    study
