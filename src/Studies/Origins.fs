/// An origin is the entry that says where the motion of [data] or [evaluate] comes from: a built-in system, or files.
module internal LOpInf.Studies.Origins

open System.Collections.Generic
open LOpInf.Mechanics

let private ownKeys = [ "system", Own Kind.Text; "files", Own Kind.Several ]

let options (kinds: IReadOnlyDictionary<string, Kind>) : (string * Key) list =
    [ for KeyValue(key, kind) in kinds -> key, FitOption kind ]

/// The settings that all the named systems have. Files have none.
let settingsOf (origin: Entry) : Setting list =
    let kindOf (name: Value) =
        match BuiltIn.kinds |> Array.tryFind (fun kind -> kind.Name = name.Text) with
        | Some kind -> kind
        | None -> Keys.unknown (BuiltIn.kinds |> Seq.map _.Name) "as a system" { origin with Key = name.Text }

    let has (setting: Setting) (kind: SystemKind) =
        kind.Settings |> List.exists (fun own -> own.Name = setting.Name)

    match
        (if origin.Key = "system" then
             List.map kindOf origin.Value.Listed
         else
             [])
    with
    | [] -> []
    | first :: others -> first.Settings |> List.filter (fun setting -> List.forall (has setting) others)

let private asKeys (settings: Setting seq) : (string * Key) list =
    [ for setting in settings -> setting.Name, SystemSetting setting ]

/// Those of the table that has this origin.
let keysOf (vocabulary: Vocabulary) (origin: Entry) : (string * Key) list =
    ownKeys
    @ if origin.Key = "system" then
          asKeys (settingsOf origin)
      else
          options vocabulary.DataOptions

let tryFind (table: string) (entries: Entry list) : Entry option =
    let isOrigin (entry: Entry) =
        entry.Tables.Head = table && (entry.Key = "system" || entry.Key = "files")

    match List.filter isOrigin entries with
    | _ :: second :: _ -> second.Refuse $"[{table}] takes either one system or files. Remove one of them."
    | found -> List.tryHead found

/// That of [data]. Where there is none, a misspelt key is the likelier cause, so those are looked for first.
let ofData (vocabulary: Vocabulary) (source: string) (entries: Entry list) : Entry =
    match tryFind "data" entries with
    | Some found -> found
    | None ->
        let settings = BuiltIn.kinds |> Seq.collect _.Settings
        let known = Map(ownKeys @ options vocabulary.DataOptions @ asKeys settings)
        Sections.read "data" known entries |> ignore

        raise (
            InputException
                $"{source}: it names no data. Add a table [data] with system = \"rod\" or files = [\"run1.csv\"], or a table [model] with saved models."
        )
