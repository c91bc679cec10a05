/// From forces at channels to the right side of a model's equations. Free decay does not reveal the scale of those.
module internal LOpInf.Mechanics.Loads

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// The angular frequency and the mass-normalised shape of each mode at small motion.
let modes (model: Model) : (float * Vector<float>)[] =
    let squares, shapes = Modes.undampedOf model
    squares |> Array.mapi (fun k square -> sqrt (max square 0.0), shapes.Column k)

/// The number of the mode that can swing furthest in the channels, from 0.
let dominant (model: Model) : int =
    modes model
    |> Array.indexed
    |> Array.maxBy (fun (_, (_, shape)) -> model.Range.EdgeAlong shape * (model.Outputs.Shape shape).L2Norm())
    |> fst

/// What a unit of one of the model's own inputs does to the coordinates: its column of B.
let ofInput (model: Model) (input: int) : Vector<float> =
    CreateVector.Dense(model.Rank, fun row -> model.Dynamics.InputMatrix[row * model.Inputs.Length + input])

/// How large each channel gets, in its own quantity and with its weight, where a mode swings to the edge of the range.
let swing (model: Model) (omega: float, shape: Vector<float>) : Vector<float> =
    let edge = model.Range.EdgeAlong shape * shape

    // Two rows: at the turning point, and a quarter of a period before it.
    let rows (atTurn: float) (before: float) =
        Array.append ((atTurn * edge).ToArray()) ((before * edge).ToArray())

    let motion =
        MotionRows(rows 1.0 0.0, rows 0.0 omega, rows (-omega * omega) 0.0, [||])

    let channels = model.Outputs.Motion(model.Outputs.Apply(motion, 0, 2, [||]))
    channels.RowNorms(2.0).PointwiseMultiply model.Outputs.Weights

/// The number of the mode that stands out most in the channels among those that an input drives, from 0.
let dominantUnder (model: Model) (input: int) : int =
    let push = ofInput model input

    let prominence (omega: float, shape: Vector<float>) =
        let coupling = abs (push.DotProduct shape) / (push.L2Norm() * shape.L2Norm())
        coupling * (swing model (omega, shape)).L2Norm()

    modes model |> Array.indexed |> Array.maxBy (snd >> prominence) |> fst

let private metres (channel: Channel) : float =
    defaultArg (Energies.toMetres channel.Unit) 1.0

/// What a unit force at a channel does to the coordinates, by virtual work.
let direction (model: Model) (channel: int) : Vector<float> =
    metres model.Channels[channel] * model.Outputs.Direction channel

/// What directions are multiplied by, where the points share a total mass equally.
let gainOfMass (model: Model) (mass: float) : float =
    let points = Energies.countPoints model.Channels
    let shape = model.Outputs.Shape(snd ((modes model)[dominant model]))

    float points
    / mass
    / (Seq.map2 (fun channel entry -> (metres channel * entry) ** 2.0) model.Channels shape
       |> Seq.sum)

[<Literal>]
let NewtonsPerPound = 4.4482216152605

let private newtons (force: Channel) : float =
    match force.Unit with
    | "kN" -> 1e3
    | "mN" -> 1e-3
    | "lbf" -> NewtonsPerPound
    | _ -> 1.0

/// Gives a model of free motion some forces as its inputs. Each acts at the channel in its entry of `places`.
let drivenAt (model: Model) (gain: float) (places: int[]) (forces: Channel[]) : Model =
    let column (place: int) (force: Channel) =
        gain * newtons force * direction model place

    let inputMatrix =
        Array.map2 column places forces |> CreateMatrix.DenseOfColumnVectors

    let driven (own: Coefficients) =
        { own with
            Dynamics = own.Dynamics.WithInputs(inputMatrix.ToRowMajorArray())
        }

    { model.Map driven with
        Inputs = forces
    }

/// The same for the channels of a record of forces. Each is named as the channel where it acts.
let drivenBy (model: Model) (gain: float) (forces: Record) : Model =
    let placeOf (force: Channel) =
        model.IndexOf(force.Name, forces.Source)

    drivenAt model gain (Array.map placeOf forces.Channels) forces.Channels
