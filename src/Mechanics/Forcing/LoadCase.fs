namespace LOpInf.Mechanics

open System.Collections.Generic
open LOpInf.Kernels

/// A model's motion from rest under one load.
[<NoComparison; NoEquality>]
type internal LoadCase =
    {
        Waveform: Waveform
        Amplitude: float
        /// The input, or the channel where the force acts.
        At: string option
        /// In kg. It gives forces their scale where the model has no inputs.
        Mass: float option
        /// Places among the model's channels.
        Observed: int[]
        Duration: float
        /// The time between the rows that are observed.
        Step: float
        /// A value of each of the model's parameters.
        Setting: ParameterValue[]
    }

    member this.Rows: int =
        Integration.rowsIn this.Step this.Duration 1 Integration.MaxHeld

    member this.Observing(channel: int) : LoadCase = { this with Observed = [| channel |] }

/// A load case as the kernels take it.
[<NoComparison; NoEquality>]
type internal PreparedCase =
    {
        /// At the case's parameters, with inputs that carry the load.
        Model: Model
        /// To the observed channels.
        Outputs: OutputMap
        /// The input that the load's first column drives.
        FirstInput: int
        Stepping: Stepping
        Case: Case
    }

/// Prepares load cases of one model. What several have in common is worked out once, and is then one object.
[<Sealed>]
type internal LoadPreparation(family: Model) =
    static let remembered (make: 'Key -> 'Value) : 'Key -> 'Value =
        let known = Dictionary HashIdentity.Structural

        fun key ->
            if not (known.ContainsKey key) then
                known[key] <- make key

            known[key]

    let ports = ModelPorts.Of family
    let modelAt = remembered family.At
    let placementOf = remembered (fun (at, file) -> Placements.resolve ports at file)

    let drivenModel =
        remembered (fun (setting, placement: Channel[], mass: float option) ->
            let model = modelAt setting

            match mass with
            | _ when model.Inputs.Length > 0 -> model
            | None -> raise (InputException "The model has no inputs, so forces need a mass to give them their scale.")
            | Some total ->
                let none = Operators.columns placement.Length (Array.zeroCreate placement.Length)
                Loads.drivenBy model (Loads.gainOfMass model total) (Record("The load", placement, [| 0.0 |], none)))

    let steppingOf =
        remembered (fun (setting, step) -> Simulation.stepping (modelAt setting) step)

    let outputsOf =
        remembered (fun (outputs: OutputMap, observed) -> outputs.Select observed)

    let signalOf =
        remembered (fun (waveform, duration) -> Waveforms.signal waveform duration family.Range.Period)

    let rest = State(Array.zeroCreate family.Rank, Array.zeroCreate family.Rank)

    member _.Prepare(load: LoadCase) : PreparedCase =
        let file =
            match load.Waveform with
            | Recorded record -> Some record
            | _ -> None

        let placement = placementOf (load.At, file)
        let model = drivenModel (load.Setting, placement.Targets, load.Mass)

        let waveform =
            placement.Columns
            |> Option.fold (fun _ columns -> Recorded columns) load.Waveform

        let first =
            model.Inputs
            |> Array.findIndex (fun input -> input.Name = placement.Targets[0].Name)

        let input =
            InputHistory(signalOf (waveform, load.Duration), load.Amplitude, first, model.Inputs.Length)

        {
            Model = model
            Outputs = outputsOf (model.Outputs, load.Observed)
            FirstInput = first
            Stepping = steppingOf (load.Setting, load.Step)
            Case = Case(rest, load.Rows, Input = input)
        }
