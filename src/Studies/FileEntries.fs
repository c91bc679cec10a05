/// Expands the names and patterns of files in a study.
module internal LOpInf.Studies.FileEntries

open System

let private expanded (find: Func<string, string[]>) (missing: string -> string) (entry: Entry) : Value list =
    let rec expand value =
        match value with
        | Items inner -> [ Items(List.collect expand inner) ]
        | name ->
            match find.Invoke name.Text with
            | [||] -> entry.Refuse $"{missing name.Text}. Names are relative to the study file."
            | found -> [ for path in found -> Word path ]

    List.collect expand entry.Value.Listed

let private asAxis (values: Value list) (entry: Entry) : Entry =
    { entry with
        Tables =
            if entry.Tables.Length = 1 then
                entry.Tables @ [ "grid" ]
            else
                entry.Tables
        Value = Items values
    }

let private axisIfSeveral (values: Value list) (entry: Entry) : Entry =
    match values, entry.Tables with
    | [ only ], [ _ ] -> { entry with Value = only }
    | _ -> asAxis values entry

let private noFile (name: string) : string = $"there is no file '{name}'"

let private noLoad (name: string) : string =
    let names = LoadKeys.formulas |> List.map fst |> String.concat ", "
    $"the load '{name}' is none of {names}, and there is no such file"

/// The files of [evaluate] are an axis, each being a case. So are several models, and several loads.
let expand (vocabulary: Vocabulary) (entry: Entry) : Entry =
    let loadsNamed (name: string) =
        if LoadKeys.isFile name then
            vocabulary.Files.Invoke name
        else
            [| name |]

    match entry.Tables, entry.Key with
    | [ _; "parameters" ], _ -> entry
    | "model" :: _, "files" -> axisIfSeveral (expanded vocabulary.Models noFile entry) entry
    | "simulate" :: _, "load" -> axisIfSeveral (expanded (Func<_, _> loadsNamed) noLoad entry) entry
    | "evaluate" :: _, "files" -> asAxis (expanded vocabulary.Files noFile entry) entry
    | ("data" | "fit") :: _, "files" ->
        { entry with
            Value = Items(expanded vocabulary.Files noFile entry)
        }
    | _ -> entry
