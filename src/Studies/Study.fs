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
    }

/// One model to train, or one case to try it on.
[<Sealed>]
type internal Point(varied: Entry list, entries: Entry list, isOption: Entry -> bool) =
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

        $"{(entries |> List.minBy position).Place}: {complaint}"

/// A checked study. Its models are the points of [data] times those of [fit], and each is tried on every case.
[<Sealed>]
type internal Study
    (
        name: string,
        data: Section,
        fit: Section,
        evaluate: Section option,
        inherits: Entry -> bool,
        isOption: Entry -> bool
    ) =
    let model (index: int) =
        data.At(index / int fit.Count) @ fit.At(index % int fit.Count)

    let inherited index =
        data.Fixed @ fit.Fixed @ model index |> List.filter inherits

    let columns (own: string) (section: Section) =
        let others =
            data.Varied
            @ fit.Varied
            @ (evaluate |> Option.map _.Varied |> Option.defaultValue [])

        [|
            for key in section.Varied ->
                if (others |> List.filter ((=) key)).Length > 1 then
                    $"{own}.{key}"
                else
                    key
        |]

    member _.Name: string = name
    member _.Models: float = data.Count * fit.Count

    /// Zero without [evaluate].
    member _.Cases: float = evaluate |> Option.map _.Count |> Option.defaultValue 0.0

    member _.ModelAxes: string[] = Array.append (columns "data" data) (columns "fit" fit)

    member _.CaseAxes: string[] =
        evaluate |> Option.map (columns "evaluate") |> Option.defaultValue [||]

    member _.Model(index: int) : Point =
        Point(model index, data.Fixed @ fit.Fixed @ model index, isOption)

    /// Models of one family have the same cases.
    member _.Family(index: int) : string =
        inherited index
        |> List.map (fun entry -> $"{entry.Key}={entry.Value.Text}")
        |> String.concat "\n"

    member _.CasesOf(index: int) : Point seq =
        let common = inherited index

        seq {
            for section in Option.toList evaluate do
                for case in 0 .. int section.Count - 1 do
                    let varied = section.At case
                    Point(varied, varied @ section.Fixed @ common, isOption)
        }
