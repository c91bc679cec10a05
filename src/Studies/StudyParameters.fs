/// [data.parameters] and [evaluate.parameters].
module internal LOpInf.Studies.StudyParameters

open LOpInf.Mechanics

let private requireValues (entry: Entry) : unit =
    if entry.Value.Listed.IsEmpty then
        entry.Refuse $"{entry.Key} is an empty list. Give one value for each record."

let private valuesOf (entry: Entry) : Entry list =
    requireValues entry
    [ for value in entry.Value.Listed -> { entry with Value = value } ]

let private listOf (entry: Entry) : ParameterList =
    requireValues entry
    entry.AsParameter

/// Checks [data.parameters], and gives the range of each. Those of a system are some of its settings.
let ranges (origin: Entry) (parameters: Entry list) : Parameter[] =
    if origin.Key = "system" then
        let settings = Origins.settingsOf origin

        for entry in parameters do
            match settings |> List.tryFind (fun setting -> setting.Name = entry.Key) with
            | Some setting -> valuesOf entry |> List.iter (Keys.check (SystemSetting setting) >> ignore)
            | None -> Keys.unknown (settings |> List.map _.Name) "as a setting of the system" entry

    match parameters with
    | [] -> [||]
    | first :: _ ->
        let lists = parameters |> List.map listOf |> Array.ofList
        let records = lists[0].Values.Length

        for entry, list in Seq.zip parameters lists do
            entry.Blaming(fun () -> ParameterLists.settings [| list |] records) |> ignore

        let settings = ParameterLists.settings lists records
        first.Blaming(fun () -> ParameterLists.requireLearnable settings)
        ParameterLists.ranges settings

/// What the cases of [evaluate] are, as far as their parameters go.
[<NoComparison; NoEquality>]
type CaseSource =
    {
        Section: Section
        Origin: Entry
        /// Whether each case is the records that its model was trained on.
        IsTrainingData: bool
        /// The entries of [evaluate.parameters].
        Given: Entry list
    }

/// One parameter over all cases: the values that it takes, and how a case's follows from that case's entries.
type private Supply = Entry list * (Entry list -> Entry)

let private fromSetting (source: CaseSource) (setting: Setting) : Supply =
    let usual =
        { source.Origin with
            Key = setting.Name
            Value = Number setting.Default
        }

    let ofCase (entries: Entry list) =
        entries
        |> List.tryFind (fun entry -> entry.Key = setting.Name && entry.Tables.Head = "evaluate")
        |> Option.defaultValue usual

    match source.Section.Extremes setting.Name with
    | [] -> [ usual ], ofCase
    | taken -> taken, ofCase

let private fromList (source: CaseSource) (given: Entry) : Supply =
    let values = valuesOf given
    let files = source.Section.Extremes "files" |> List.map _.Value

    let ofFile (entries: Entry list) =
        let file = entries |> List.find (fun entry -> entry.Key = "files")
        values[files |> List.findIndex ((=) file.Value)]

    match values with
    | [ only ] -> values, (fun _ -> only)
    | _ when values.Length = files.Length -> values, ofFile
    | _ ->
        given.Refuse
            $"{given.Key} has {values.Length} values, but [evaluate] has {files.Length} file(s). Give one value for each file, or one for all."

let private supplyOf (source: CaseSource) (trained: Entry) : Supply =
    let given = source.Given |> List.tryFind (fun entry -> entry.Key = trained.Key)

    let setting =
        Origins.settingsOf source.Origin
        |> List.tryFind (fun own -> own.Name = trained.Key)

    match given, setting with
    | Some entry, Some _ ->
        entry.Refuse
            $"{entry.Key} is a setting of the system, whose value each case gives its model. Move it to [evaluate]."
    | Some entry, None -> fromList source entry
    | None, Some own -> fromSetting source own
    | None, None when source.IsTrainingData -> [], (fun _ -> trained)
    | None, None ->
        source.Origin.Refuse
            $"the cases have no value of the parameter '{trained.Key}'. Add a table [evaluate.parameters] with one for each file."

/// From the entries of a case to its values of the parameters. A system's case has its own settings of those names.
let ofCases
    (vocabulary: Vocabulary)
    (source: CaseSource)
    (trained: Entry list)
    (ranges: Parameter[])
    : Entry list -> Entry list =
    for entry in source.Given do
        if trained.IsEmpty then
            entry.Refuse $"the models have no parameter '{entry.Key}'. Add it to [data.parameters], or remove it here."
        elif trained |> List.forall (fun known -> known.Key <> entry.Key) then
            Keys.unknown (trained |> List.map _.Key) "as a parameter" entry

    let supplies = List.map (supplyOf source) trained

    for (taken, _), range in Seq.zip supplies ranges do
        ParameterRanges.warnOutside vocabulary.Warn range taken

    fun entries -> supplies |> List.map (fun (_, ofCase) -> ofCase entries)
