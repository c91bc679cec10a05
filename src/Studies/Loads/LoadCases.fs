namespace LOpInf.Studies

open System
open System.Collections.Generic
open System.Text.Json
open System.Text.Json.Nodes
open LOpInf.Mechanics

/// What the cases of [simulate] leave to a model and to the store.
[<NoComparison; NoEquality>]
type internal LoadContext =
    {
        Parameters: Parameter[]
        /// The record of each load file, by its name in the study.
        File: Func<string, Record>
        /// The places of the channels that a value of `observe` means. Null means all.
        Observed: Func<string, int[]>
    }

/// The cases of [simulate]. Each follows from its number, so none is ever listed.
[<Sealed>]
type internal LoadCases(entries: Entry list, parameterKeys: string seq) =
    let valid =
        parameterKeys
        |> Seq.fold (fun (known: Map<string, Key>) key -> known.Add(key, Own Kind.Real)) LoadKeys.own

    let section = Sections.readWith Sampling.hashedHypercube "simulate" valid entries

    static let rec jsonOf (value: Value) : JsonNode =
        match value with
        | Number number -> JsonValue.Create number
        | Flag on -> JsonValue.Create on
        | Word word -> JsonValue.Create word
        | Items items -> JsonArray([| for item in items -> jsonOf item |])

    static let rec valueOf (json: JsonNode) : Value =
        match json.GetValueKind() with
        | JsonValueKind.Number -> Number(json.GetValue<float>())
        | JsonValueKind.String -> Word(json.GetValue<string>())
        | JsonValueKind.Array -> Items [ for item in json.AsArray() -> valueOf item ]
        | _ -> Flag(json.GetValue<bool>())

    member _.Section: Section = section
    member _.Count: int = int section.Count

    member _.Limit: Nullable<float> =
        section.Extremes "limit"
        |> List.tryHead
        |> Option.map _.Number
        |> Option.toNullable

    /// The entries that name a load file.
    member _.Files: Entry[] =
        [|
            for entry in section.Extremes "load" do
                if LoadKeys.isFile entry.Value.Text then
                    entry
        |]

    /// A case's value on each axis.
    member _.ValuesAt(index: int) : Value[] =
        [| for entry in section.At index -> entry.Value |]

    /// All that decides the responses of the first so many cases, and no more. So their runs keep their names when the
    /// limit changes, the first axis of the grid gains values at its end, or a lone Sobol sample gains points.
    member _.Leading(count: int) : LoadCases =
        let first = List.tryHead section.Axes

        let casesOfPoint =
            int section.Count / (first |> Option.fold (fun _ axis -> axis.Count) 1)

        let points = (count - 1) / casesOfPoint + 1
        let inGrid (entry: Entry) = List.last entry.Tables = "grid"
        let slowest = entries |> List.tryFind inGrid

        let isSobol =
            entries
            |> List.forall (fun entry -> entry.Key <> "design" || entry.Value = Word "sobol")

        let shortened (entry: Entry) =
            if slowest = Some entry then
                { entry with
                    Value = Items(List.take points entry.Value.Listed)
                }
            elif slowest.IsNone && isSobol && entry.Key = "count" then
                { entry with Value = Number points }
            else
                entry

        LoadCases(entries |> List.filter (fun entry -> entry.Key <> "limit") |> List.map shortened, parameterKeys)

    /// Each value under its path in the study file, in the file's order.
    member _.ToJson() : JsonObject =
        JsonObject
            [
                for entry in entries ->
                    KeyValuePair(String.concat "." (entry.Tables @ [ entry.Key ]), jsonOf entry.Value)
            ]

    /// They were checked before they were stored, so any key that is not a load's is a parameter's.
    static member OfJson(json: JsonObject) : LoadCases =
        let entryOf (KeyValue(path: string, value)) =
            let names = List.ofArray (path.Split '.')

            {
                Tables = List.take (names.Length - 1) names
                Key = List.last names
                Value = valueOf value
                Place = "The stored study"
            }

        let entries = json |> Seq.map entryOf |> List.ofSeq
        LoadCases(entries, entries |> List.map _.Key |> List.filter (LoadKeys.own.ContainsKey >> not))

    member _.At(index: int, context: LoadContext) : LoadCase =
        let given = section.At index @ section.Fixed

        let find (key: string) =
            given |> List.tryFind (fun entry -> entry.Key = key)

        let text key = find key |> Option.map _.Value.Text
        let optional key = find key |> Option.map _.Number
        let number key = Option.get (optional key)
        let numberOr usual key = defaultArg (optional key) usual

        let waveform =
            match Option.get (text "load") with
            | "sine" -> Sine(number "frequency")
            | "sweep" -> Sweep(number "start_frequency", number "end_frequency")
            | "half-sine" -> HalfSine(number "width")
            | "random" -> Noise(numberOr 0.0 "min_frequency", number "max_frequency", int (numberOr 0.0 "seed"))
            | file -> Recorded(context.File.Invoke file)

        let duration, step =
            match waveform with
            | Recorded file -> numberOr file.Duration "duration", numberOr file.Step "dt"
            | _ -> number "duration", number "dt"

        let valueOf (parameter: Parameter) : ParameterValue =
            {
                Name = parameter.Name
                Value = number (LoadKeys.ofParameter parameter.Name)
            }

        {
            Waveform = waveform
            Amplitude = numberOr 1.0 "amplitude"
            At = text "at"
            Mass = optional "mass"
            Observed = context.Observed.Invoke(Option.toObj (text "observe"))
            Duration = duration
            Step = step
            Setting = Array.map valueOf context.Parameters
        }
