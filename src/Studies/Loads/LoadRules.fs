/// What the keys of [simulate] must meet together, and with a model. Each rule is tried on the extremes of the axes, so
/// that it holds for every case.
module internal LOpInf.Studies.LoadRules

open System
open System.Collections.Generic
open LOpInf.Mechanics

/// A case of a small model then takes some seconds.
[<Literal>]
let private MaxRows = 1e7

/// A pulse must last so many time steps, so that one sample at least lies well within it.
[<Literal>]
let private MinStepsInPulse = 2.0

/// A band may fall short of the spacing of its lines by this part, which is rounding.
[<Literal>]
let private Rounding = 1e-9

let private least (section: Section) (key: string) : Entry option =
    section.Extremes key |> List.sortBy _.Number |> List.tryHead

let private most (section: Section) (key: string) : Entry option =
    section.Extremes key |> List.sortBy _.Number |> List.tryLast

let private loadEntry (section: Section) : Entry = (section.Extremes "load").Head

let private requireUsage (section: Section) : unit =
    let loads = section.Extremes "load"
    let usages = loads |> List.map (fun load -> LoadKeys.usageOf load.Value.Text)

    for load, usage in List.zip loads usages do
        for key in List.except section.Keys usage.Needs do
            let meaning =
                (LoadKeys.numbers |> List.find (fun number -> number.Name = key)).Meaning

            load.Refuse $"the load '{load.Value.Text}' needs {key}, {meaning}. Add it to [simulate], or to its grid."

    let keysOf (usage: LoadKeys.Usage) = usage.Needs @ usage.Takes
    let used = usages |> List.collect keysOf |> List.distinct

    for key in LoadKeys.formulas |> List.collect (snd >> keysOf) |> List.except used do
        for entry in section.Extremes key do
            let takes = String.concat ", " used
            entry.Refuse $"no load of this study uses {key}. Remove it: the keys of its loads are {takes}."

let private requireResolved (section: Section) (step: Entry) : unit =
    let highest = 0.5 / step.Number

    for key in [ "frequency"; "start_frequency"; "end_frequency"; "max_frequency" ] do
        for entry in Option.toList (most section key) do
            if entry.Number >= highest then
                entry.Refuse
                    $"{key} is {entry.Number} Hz, but a dt of {step.Number} s shows only what is below {highest:G6} Hz. Make dt smaller."

    for width in Option.toList (least section "width") do
        if width.Number < MinStepsInPulse * step.Number then
            width.Refuse
                $"width is {width.Number} s, which a dt of {step.Number} s cannot show. Make dt at most {width.Number / MinStepsInPulse:G6} s."

let private requireBand (section: Section) (highest: Entry) (duration: Entry) : unit =
    let lowest =
        most section "min_frequency" |> Option.fold (fun _ entry -> entry.Number) 0.0

    if highest.Number <= lowest then
        highest.Refuse $"max_frequency is {highest.Number}, but must be above min_frequency, which is {lowest}."

    if (highest.Number - lowest) * duration.Number < 1.0 - Rounding then
        highest.Refuse
            $"the band from {lowest} to {highest.Number} Hz is narrower than 1 / duration, which is {1.0 / duration.Number:G6} Hz. Widen it, or simulate for longer."

let private requireRows (blamed: Entry) (durations: float list) (steps: float list) : int =
    if List.min durations < List.max steps then
        blamed.Refuse
            $"the duration of {List.min durations:G6} s is less than the dt of {List.max steps:G6} s. Make dt smaller."

    blamed.Blaming(fun () -> Integration.rowsIn (List.min steps) (List.max durations) 1 MaxRows)

/// The rules that need neither a model nor a file. `place` is that of the table.
let requireSound (place: string) (section: Section) : unit =
    if (section.Extremes "load").IsEmpty then
        let names = LoadKeys.formulas |> List.map fst |> String.concat ", "

        raise (
            InputException $"{place}: [simulate] names no load. Add load = \"sine\", or another of {names}, or a file."
        )

    if List.contains "limit" section.Varied then
        (section.Extremes "limit").Head.Refuse
            "limit changes no motion, so it cannot be an axis. Give one in [simulate]."

    requireUsage section
    most section "dt" |> Option.iter (requireResolved section)

    match least section "max_frequency", least section "duration" with
    | Some highest, Some duration -> requireBand section highest duration
    | _ -> ()

/// The most rows that a case has. A file brings its own duration and step, where the study gives none.
let mostRows (section: Section) (files: IReadOnlyDictionary<string, Record>) : int =
    let rowsOf (load: Entry) =
        let givenOr (key: string) (ofFile: Record -> float) =
            match section.Extremes key with
            | [] -> [ ofFile files[load.Value.Text] ]
            | entries -> entries |> List.map _.Number

        let blamed = defaultArg (most section "duration") load
        requireRows blamed (givenOr "duration" _.Duration) (givenOr "dt" _.Step)

    section.Extremes "load" |> List.map rowsOf |> List.max

let private requirePlaces (section: Section) (ports: ModelPorts) (files: IReadOnlyDictionary<string, Record>) : unit =
    let places =
        match section.Extremes "at" with
        | [] -> [ None ]
        | entries -> List.map Some entries

    for load, at in List.allPairs (section.Extremes "load") places do
        let file =
            if LoadKeys.isFile load.Value.Text then
                Some files[load.Value.Text]
            else
                None

        (defaultArg at load).Blaming(fun () -> Placements.resolve ports (at |> Option.map _.Value.Text) file)
        |> ignore

        match file, most section "duration" with
        | Some force, Some duration when ports.Inputs.Length > 0 ->
            duration.Blaming(fun () -> Drive.duration force force.Times[0] duration.Number)
            |> ignore
        | _ -> ()

let private requireParameter (section: Section) (warn: Action<string>) (parameter: Parameter) : unit =
    let key = LoadKeys.ofParameter parameter.Name

    let entries = section.Extremes key
    ParameterRanges.warnOutside warn parameter entries

    if entries.IsEmpty then
        (loadEntry section).Refuse
            $"the model needs a value of its parameter '{parameter.Name}'. Add {key} to [simulate] or to its grid, from {parameter.Lowest:G6} to {parameter.Highest:G6}."

/// The rules that need to know what a model can be told. They hold before it is trained.
let requireFitting
    (section: Section)
    (ports: ModelPorts)
    (files: IReadOnlyDictionary<string, Record>)
    (warn: Action<string>)
    : unit =
    requirePlaces section ports files
    ports.Parameters |> Array.iter (requireParameter section warn)

    if ports.Inputs.Length = 0 && (section.Extremes "mass").IsEmpty then
        (loadEntry section).Refuse
            "the model was learned from free motion, which does not reveal the scale of forces. Add mass, the structure's mass in kg."

/// For a study whose models all have inputs.
let refuseMass (section: Section) : unit =
    for entry in section.Extremes "mass" do
        entry.Refuse "the model learned the scale of its inputs from its records, so it takes no mass. Remove it."

/// The rules that need the model itself: it holds at each corner of the parameters' values, and dt suits its motion.
let requireUsable (section: Section) (model: Model) : unit =
    let widened (corners: (ParameterValue * Entry) list list) (parameter: Parameter) =
        let key = LoadKeys.ofParameter parameter.Name

        [
            for entry in List.choose id [ least section key; most section key ] do
                for corner in corners do
                    ({
                        Name = parameter.Name
                        Value = entry.Number
                     },
                     entry)
                    :: corner
        ]

    for corner in
        model.Parameters
        |> Array.fold widened [ [] ]
        |> List.filter (List.isEmpty >> not) do
        (snd corner.Head).Blaming(fun () -> model.At(corner |> List.map fst |> Array.ofList))
        |> ignore

    for step in Option.toList (most section "dt") do
        step.Blaming(fun () -> Simulation.stepping model step.Number) |> ignore
