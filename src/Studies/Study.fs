namespace LOpInf.Studies

open System
open System.Collections.Generic
open LOpInf.Mechanics

/// What a study file may name, which the caller knows.
[<NoComparison; NoEquality>]
type internal Vocabulary =
    {
        FitOptions: IReadOnlyDictionary<string, Kind>
        /// The options of every command that reads data.
        DataOptions: IReadOnlyDictionary<string, Kind>
        /// The files that a name or a pattern stands for.
        Files: Func<string, string[]>
        /// The same for saved models, each of which may be named by its folder.
        Models: Func<string, string[]>
        /// Those of a saved model.
        ParametersOf: Func<string, Parameter[]>
        Warn: Action<string>
    }

/// One model to train or to read, or one case to try it on.
[<Sealed>]
type internal Point(varied: Entry list, entries: Entry list, parameters: Entry list, isOption: Entry -> bool) =
    let options, others = List.partition isOption entries

    let find key =
        others |> List.tryFind (fun entry -> entry.Key = key)

    /// Its value on each axis.
    member _.Cells: string[] = [| for entry in varied -> entry.Value.Text |]

    /// Null where its data is in files.
    member _.System: string = find "system" |> Option.map _.Value.Text |> Option.toObj

    member _.Settings: SortedDictionary<string, float> =
        let settings = SortedDictionary StringComparer.Ordinal

        for entry in others do
            match entry.Value with
            | Number number when entry.Key <> "score_from" -> settings[entry.Key] <- number
            | _ -> ()

        settings

    member _.Files: string[] =
        match find "files" |> Option.map _.Value with
        | Some(Items names) -> [| for name in names -> name.Text |]
        | name -> name |> Option.map _.Text |> Option.toArray

    /// The values of each parameter: one for each record, or in a case one for all.
    member _.Parameters: ParameterList[] =
        [| for entry in parameters -> entry.AsParameter |]

    member _.ScoreFrom: Nullable<float> =
        find "score_from"
        |> Option.map (fun entry -> float entry.Value.Text)
        |> Option.toNullable

    /// The options of fitting and of reading data that it sets. "auto" sets none, but is also the name of a method.
    member _.Options: Entry[] =
        [|
            for entry in options do
                if entry.Value <> Keys.automatic || entry.Key = "method" then
                    entry
        |]

    /// Puts before a complaint the line of the key that it names first, or else of the data.
    member _.WithPlace(complaint: string) : string =
        let position (entry: Entry) =
            let found =
                Text.RegularExpressions.Regex.Match(
                    complaint,
                    if isOption entry then
                        $"--{entry.Key.Replace('_', '-')}\\b"
                    else
                        $"\\b{entry.Key}\\b"
                )

            (if found.Success then found.Index else Int32.MaxValue), isOption entry

        $"{(entries @ parameters |> List.minBy position).Place}: {complaint}"

/// The checked tables of a study.
[<NoComparison; NoEquality>]
type internal StudyTables =
    {
        /// [data], or [model] where the models are saved.
        Data: Section
        AreSaved: bool
        Fit: Section
        /// The entries of [data.parameters].
        Parameters: Entry list
        Evaluate: Section option
        Simulate: LoadCases option
        /// Whether an entry is an option of fitting or of reading data.
        IsOption: Entry -> bool
        /// Whether a model's cases have an entry of its data too.
        Inherits: Entry -> bool
        /// From the entries of a case to its values of the parameters.
        CaseParameters: Entry list -> Entry list
    }

/// A checked study. Its models are the points of [data] times those of [fit], or the files of [model]. Each is tried on
/// every case of [evaluate], or of [simulate].
[<Sealed>]
type internal Study(name: string, tables: StudyTables) =
    let data = tables.Data
    let fit = tables.Fit

    let caseTable, cases =
        match tables.Simulate with
        | Some loads -> "simulate", Some loads.Section
        | None -> "evaluate", tables.Evaluate

    let model (index: int) =
        data.At(index / int fit.Count) @ fit.At(index % int fit.Count)

    let inherited index =
        data.Fixed @ fit.Fixed @ model index |> List.filter tables.Inherits

    let columns (own: string) (section: Section) =
        let others =
            data.Varied
            @ fit.Varied
            @ (cases |> Option.map _.Varied |> Option.defaultValue [])

        [|
            for key in section.Varied ->
                if (others |> List.filter ((=) key)).Length > 1 then
                    $"{own}.{key}"
                else
                    key
        |]

    member _.Name: string = name
    member _.Models: float = data.Count * fit.Count

    /// Whether the models are files, and need no training.
    member _.AreSaved: bool = tables.AreSaved

    /// Zero without [evaluate] and [simulate].
    member _.Cases: float = cases |> Option.map _.Count |> Option.defaultValue 0.0

    member _.Loads: LoadCases option = tables.Simulate

    member _.ModelAxes: string[] = Array.append (columns "data" data) (columns "fit" fit)

    member _.CaseAxes: string[] =
        cases |> Option.map (columns caseTable) |> Option.defaultValue [||]

    member _.Model(index: int) : Point =
        Point(model index, data.Fixed @ fit.Fixed @ model index, tables.Parameters, tables.IsOption)

    /// Models of one family have the same cases.
    member _.Family(index: int) : string =
        inherited index
        |> List.map (fun entry -> $"{entry.Key}={entry.Value.Text}")
        |> String.concat "\n"

    /// Those of [evaluate].
    member _.CasesOf(index: int) : Point seq =
        let common = inherited index

        seq {
            for section in Option.toList tables.Evaluate do
                for case in 0 .. int section.Count - 1 do
                    let varied = section.At case
                    let entries = varied @ section.Fixed @ common
                    Point(varied, entries, tables.CaseParameters entries, tables.IsOption)
        }
