namespace LOpInf.Mechanics

open System

/// A steady force at one input or channel, near one mode, and the channel whose response is taken.
[<NoComparison; NoEquality>]
type internal Excitation =
    {
        Response: Response
        Driven: Channel
        Observed: Channel
        /// Of the force's amplitude. It is empty for an input whose unit is not known.
        Unit: string
    }

/// What turns newtons into the right side of a model's equations.
type internal ForceScale =
    {
        /// A force times this is a drive.
        Gain: float
        /// A sentence on where the gain comes from.
        Explanation: string
    }

/// A frequency sweep that was measured at one level of force.
[<NoComparison; NoEquality>]
type internal MeasuredResponse =
    {
        Label: string
        /// In Hz.
        Frequencies: float[]
        Amplitudes: float[]
        /// In degrees. Null where they were not measured.
        Phases: float[]
    }

    /// The place of the largest amplitude.
    member this.Highest: int = Array.IndexOf(this.Amplitudes, Array.max this.Amplitudes)

/// Free decay shows the ratio of stiffness to mass, but neither alone. These give forces their scale.
module internal Calibration =
    /// The sine of a phase 60° from resonance. Further off, an error in the phase outweighs one in the frequency.
    let private minPhaseSine = 0.5

    let private inputNamed (model: Model) (name: string) : int =
        let names = model.Inputs |> Array.map _.Name
        let listed = String.Join(", ", names)

        match name, Array.IndexOf(names, name) with
        | null, _ when names.Length = 1 -> 0
        | null, _ -> raise (InputException $"The model has the inputs {listed}. Choose the one to drive with --at.")
        | _, -1 ->
            let suggestion = Spelling.suggestion names name
            raise (InputException $"--at: the model has no input '{name}'.{suggestion} Name one of its own: {listed}.")
        | _, found -> found

    let private modeNumbered (model: Model) (mode: Nullable<int>) (usual: unit -> int) : int =
        match Option.ofNullable mode with
        | None -> usual ()
        | Some number when number >= 1 && number <= model.Rank -> number - 1
        | Some number -> raise (InputException $"--mode is {number}, but must be from 1 to {model.Rank}.")

    let private channelNamed (model: Model) (option: string) (name: string) (usual: int) : int =
        if isNull name then usual else model.IndexOf(name, option)

    /// The mode counts from 1, and defaults to the dominant one. A model with inputs is driven by one of them, and by
    /// default observed where the mode shows most. On any other the force acts at a channel, by default where the mode
    /// moves most, and by default the response is taken there.
    let excitation
        (model: Model)
        (mode: Nullable<int>)
        (driven: string)
        (observed: string)
        (shaken: bool)
        : Excitation =
        let modes = Loads.modes model

        if model.Inputs.Length > 0 then
            let input = inputNamed model driven
            let index = modeNumbered model mode (fun () -> Loads.dominantUnder model input)
            let largest = (Loads.swing model modes[index]).MaximumIndex()
            let output = channelNamed model "--observe" observed largest

            {
                Response = Response(model, index, input, output, shaken)
                Driven = model.Inputs[input]
                Observed = model.Channels[output]
                Unit = model.Inputs[input].Unit
            }
        else
            let index = modeNumbered model mode (fun () -> Loads.dominant model)
            let largest = (model.Outputs.Shape(snd modes[index])).AbsoluteMaximumIndex()
            let input = channelNamed model "--at" driven largest
            let output = channelNamed model "--observe" observed input

            {
                Response = Response(model, index, input, output, shaken)
                Driven = model.Channels[input]
                Observed = model.Channels[output]
                Unit = "N"
            }

    let missingScale () : InputException =
        InputException(
            "Free decay does not reveal the scale of forces. "
            + "Give the structure's mass with --mass, or one measured point with --calibrate."
        )

    /// For a model with inputs, whose records gave them their scale.
    let ofInput (excitation: Excitation) : ForceScale =
        {
            Gain = 1.0
            Explanation =
                $"Forces are amplitudes of the input {excitation.Driven.Label}, "
                + "whose scale the model learned from its records."
        }

    /// From the structure's mass in kg.
    let ofMass (model: Model) (mass: float) : ForceScale =
        let hasUnit (channel: Channel) = (Energies.toMetres channel.Unit).IsSome

        let assumption =
            if Array.forall hasUnit model.Channels then
                ""
            else
                " Channels without a known unit are taken as metres."

        {
            Gain = Loads.gainOfMass model mass
            Explanation =
                $"Forces are scaled by a mass of {mass} kg, shared equally by the measured points.{assumption}"
        }

    /// From one point of steady response: a frequency in Hz, the observed amplitude and the force in N.
    let ofPoint (excitation: Excitation) (frequency: float) (amplitude: float) (force: float) : ForceScale =
        {
            Gain = excitation.Response.DriveFor(frequency, amplitude) / force
            Explanation =
                $"Forces are scaled by one measured point: {force} N at {excitation.Driven.Name} gives {excitation.Observed.Name} an amplitude of {amplitude} at {frequency} Hz."
        }

    /// The drive whose resonance has about an amplitude, and the amplitude that it has. None where there is no backbone.
    let resonantDrive (response: Response) (amplitude: float) : (float * float) option =
        response.Backbone amplitude
        |> Array.tryLast
        |> Option.map (fun peak -> response.DriveFor(peak.Frequency, peak.Amplitude), peak.Amplitude)

    /// The drive that explains the highest measured point. Near resonance, its work must equal what the damping takes.
    /// Given the phase, that holds whatever the error in the model's frequency, to which the amplitude is very sensitive.
    let driveOfMeasured (response: Response) (measured: MeasuredResponse) : float =
        let highest = measured.Highest
        let amplitude = measured.Amplitudes[highest]

        // The sine of the lag of the mode's displacement, whatever the channel measures.
        let phaseSine =
            match measured.Phases with
            | null -> 0.0
            | phases -> abs (cos (Double.DegreesToRadians(phases[highest] - response.ResonantPhase)))

        let resonance =
            if phaseSine > minPhaseSine then
                resonantDrive response amplitude
            else
                None

        match resonance with
        | Some(drive, reached) -> drive * amplitude / reached / phaseSine
        | None -> response.DriveFor(measured.Frequencies[highest], amplitude)
