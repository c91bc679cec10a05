/// The keys of [simulate].
module internal LOpInf.Studies.LoadKeys

open System
open LOpInf.Mechanics

/// What a kind of load is told, beside where it acts and what is observed.
type Usage =
    {
        Needs: string list
        Takes: string list
    }

let private timed (needs: string list) (takes: string list) : Usage =
    {
        Needs = "amplitude" :: needs @ [ "duration"; "dt" ]
        Takes = takes
    }

/// The loads that are formulas. Any other is a file.
let formulas: (string * Usage) list =
    [
        "sine", timed [ "frequency" ] []
        "sweep", timed [ "start_frequency"; "end_frequency" ] []
        "half-sine", timed [ "width" ] []
        "random", timed [ "max_frequency" ] [ "min_frequency"; "seed" ]
    ]

let isFile (load: string) : bool =
    formulas |> List.forall (fun (name, _) -> name <> load)

let usageOf (load: string) : Usage =
    match formulas |> List.tryFind (fun (name, _) -> name = load) with
    | Some(_, usage) -> usage
    | None ->
        {
            Needs = []
            Takes = [ "amplitude"; "duration"; "dt" ]
        }

/// Each with its meaning, for the message that asks for it.
let numbers: Setting list =
    [
        Settings.any "amplitude" 1.0 "the size of the load, in N or in the unit of the input"
        Settings.positive "frequency" 1.0 "in Hz"
        Settings.notNegative "start_frequency" 0.0 "in Hz"
        Settings.notNegative "end_frequency" 0.0 "in Hz"
        Settings.positive "width" 1.0 "how long the pulse lasts, in seconds"
        Settings.notNegative "min_frequency" 0.0 "the lower end of its band, in Hz"
        Settings.positive "max_frequency" 1.0 "the upper end of its band, in Hz"
        Settings.count 0 Int32.MaxValue "seed" 0.0 "of its phases"
        Settings.positive "duration" 1.0 "the time to simulate, in seconds"
        Settings.positive "dt" 1.0 "the time between the samples of the response, in seconds"
        Settings.positive "mass" 1.0 "of the structure, in kg"
        Settings.positive "limit" 1.0 "on the peak"
    ]

let own: Map<string, Key> =
    Map
        [
            "load", Own Kind.Text
            "at", Own Kind.Text
            "observe", Own Kind.Several
            for number in numbers do
                number.Name, SystemSetting number
        ]

/// The key that sets a parameter of the model. It is the parameter's name, unless that means something else here.
let ofParameter (name: string) : string =
    if own.ContainsKey name || List.contains name Sections.designKeys then
        $"parameter_{name}"
    else
        name
