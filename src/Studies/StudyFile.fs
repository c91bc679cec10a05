/// Checks the text of a study file, as docs/studies.md describes it.
module internal LOpInf.Studies.StudyFile

open System.Collections.Generic
open LOpInf.Mechanics

/// Models times cases.
[<Literal>]
let MaxRuns = 1e6

let private sections = [ "data"; "fit"; "evaluate" ]

/// These cut the training data, so cases do not inherit them.
let private cuts = [ "from"; "until"; "records" ]

let private checkTable (tables: string list) (entry: Entry) : unit =
    match tables with
    | section :: _ when not (List.contains section sections) ->
        Keys.unknown sections "as a table" { entry with Key = section }
    | []
    | [ _ ]
    | [ _; ("grid" | "sample") ] -> ()
    | _ -> Keys.unknown [ "grid"; "sample" ] $"as a table in [{tables.Head}]" { entry with Key = List.last tables }

let private values (entry: Entry) : Value list =
    match entry.Value with
    | Items items -> items
    | single -> [ single ]

/// Expands patterns. The files of [evaluate] are an axis, each being a case.
let private withFiles (vocabulary: Vocabulary) (entry: Entry) : Entry =
    let rec expand value =
        match value with
        | Items inner -> [ Items(List.collect expand inner) ]
        | name ->
            match vocabulary.Files.Invoke name.Text with
            | [||] -> entry.Refuse $"there is no file '{name.Text}'. Names are relative to the study file."
            | found -> [ for path in found -> Word path ]

    if entry.Key <> "files" then
        entry
    else
        { entry with
            Tables =
                if entry.Tables = [ "evaluate" ] then
                    [ "evaluate"; "grid" ]
                else
                    entry.Tables
            Value = Items(List.collect expand (values entry))
        }

/// The settings that all the named systems have.
let private settingsOf (systems: Entry) : (string * Key) list =
    let kinds =
        [
            for name in values systems ->
                match BuiltIn.kinds |> Array.tryFind (fun kind -> kind.Name = name.Text) with
                | Some kind -> kind
                | None -> Keys.unknown (BuiltIn.kinds |> Seq.map _.Name) "as a system" { systems with Key = name.Text }
        ]

    [
        for kind in List.truncate 1 kinds do
            for setting in kind.Settings do
                if
                    kinds
                    |> List.forall (fun other -> other.Settings |> List.exists (fun s -> s.Name = setting.Name))
                then
                    setting.Name, SystemSetting setting
    ]

let parse (vocabulary: Vocabulary) (source: string) (text: string) : Study =
    let headers, written = Document.read source text

    headers
    |> List.iter (fun header -> checkTable (header.Tables @ [ header.Key ]) header)

    written |> List.iter (fun entry -> checkTable entry.Tables entry)
    let top, inner = written |> List.partition _.Tables.IsEmpty
    let entries = inner |> List.map (withFiles vocabulary)

    let name =
        (System.IO.Path.GetFileNameWithoutExtension source, top)
        ||> List.fold (fun _ entry ->
            if entry.Key = "name" then
                (Keys.check (Own Kind.Text) entry).Value.Text
            else
                Keys.unknown [ "name" ] "above the tables" entry)

    let within section =
        entries |> List.filter (fun entry -> entry.Tables.Head = section)

    let options (kinds: IReadOnlyDictionary<string, Kind>) =
        [ for KeyValue(key, kind) in kinds -> key, FitOption kind ]

    let origins = [ "system", Own Kind.Text; "files", Own Kind.Several ]

    let originOf section =
        match
            within section
            |> List.filter (fun entry -> entry.Key = "system" || entry.Key = "files")
        with
        | _ :: second :: _ -> second.Refuse $"[{section}] takes either one system or files. Remove one of them."
        | found -> List.tryHead found

    let keysOf (origin: Entry) =
        origins
        @ if origin.Key = "system" then
              settingsOf origin
          else
              options vocabulary.DataOptions

    let origin =
        match originOf "data", within "data" with
        | Some found, _ -> found
        | None, entries ->
            let known =
                Map(
                    origins
                    @ options vocabulary.DataOptions
                    @ [
                        for kind in BuiltIn.kinds do
                            for s in kind.Settings -> s.Name, SystemSetting s
                    ]
                )

            Sections.read "data" known entries |> ignore

            raise (
                InputException
                    $"{source}: it names no data. Add a table [data] with system = \"rod\" or files = [\"run1.csv\"]."
            )

    let data = Sections.read "data" (Map(keysOf origin)) entries

    let fit =
        Sections.read "fit" (Map(options vocabulary.FitOptions @ options vocabulary.DataOptions)) entries

    let caseOrigin = defaultArg (originOf "evaluate") origin

    let evaluate =
        if
            (within "evaluate").IsEmpty
            && headers
               |> List.forall (fun header -> (header.Tables @ [ header.Key ]).Head <> "evaluate")
        then
            None
        else
            Some(Sections.read "evaluate" (Map(("score_from", Own Kind.Real) :: keysOf caseOrigin)) entries)

    let isOption (entry: Entry) =
        match entry.Tables.Head with
        | "fit" -> true
        | section ->
            (if section = "data" then origin else caseOrigin).Key = "files"
            && vocabulary.DataOptions.ContainsKey entry.Key

    for _, twins in
        entries
        |> List.groupBy (fun entry -> entry.Tables.Head = "evaluate", isOption entry, entry.Key) do
        match
            twins
            |> List.filter (fun entry ->
                List.last entry.Tables <> "sample"
                || entry.Value.IsItems && entry.Key <> "logarithmic")
        with
        | first :: second :: _ -> second.Refuse $"{second.Key} is also set at {first.Place}. Remove one of them."
        | _ -> ()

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

    let study = Study(name, data, fit, evaluate, inherits, isOption)

    if study.Models * max 1.0 study.Cases > MaxRuns then
        raise (
            InputException
                $"{source}: {study.Models:N0} models on {max 1.0 study.Cases:N0} cases are over the limit of {MaxRuns:N0} runs. Shorten an axis, or take a sample in place of a grid."
        )

    study
