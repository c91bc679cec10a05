/// From forces at channels to the right side of a model's equations. Free decay does not reveal the scale of those.
module internal LOpInf.Mechanics.Loads

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// The angular frequency and the mass-normalised shape of each mode at small motion.
let modes (model: Model) : (float * Vector<float>)[] =
    let squares, shapes =
        Modes.undamped (Operators.toMatrix model.Dynamics.Mass) (fst (Modes.tangents model))

    squares |> Array.mapi (fun k square -> sqrt (max square 0.0), shapes.Column k)

/// The multiple of a shape at which it reaches the edge of the training range.
let reach (model: Model) (shape: Vector<float>) : float =
    Seq.map2 (fun range entry -> range / abs entry) model.Extent.Positions shape
    |> Seq.min

/// The number of the mode that can swing furthest in the channels, from 0.
let dominant (model: Model) : int =
    modes model
    |> Array.indexed
    |> Array.maxBy (fun (_, (_, shape)) -> reach model shape * (model.Basis * shape).L2Norm())
    |> fst

let private metres (channel: Channel) : float =
    defaultArg (Energies.toMetres channel.Unit) 1.0

/// What a unit force at a channel does to the coordinates, by virtual work.
let direction (model: Model) (channel: int) : Vector<float> =
    metres model.Channels[channel] * model.Basis.Row channel

/// What directions are multiplied by, where the points share a total mass equally.
let gainOfMass (model: Model) (mass: float) : float =
    let points = Energies.countPoints model.Channels
    let shape = model.Basis * snd ((modes model)[dominant model])

    float points
    / mass
    / (Seq.map2 (fun channel entry -> (metres channel * entry) ** 2.0) model.Channels shape
       |> Seq.sum)

/// The load of a record of forces, whose channels are named as the model's. Its times count from an origin.
let ofRecord (model: Model) (gain: float) (origin: float) (forces: Record) : Load =
    if forces.Samples < 2 then
        raise (InputException $"{forces.Source}: a force needs at least two samples. Give its first and its last.")

    let columns =
        [|
            for force in forces.Channels do
                let newtons =
                    match force.Unit with
                    | "kN" -> 1e3
                    | "mN" -> 1e-3
                    | "lbf" -> 4.4482216152605
                    | _ -> 1.0

                gain * newtons * direction model (model.IndexOf(force.Name, forces.Source))
        |]

    Load(
        forces.Times |> Array.map (fun time -> time - origin),
        Operators.flat (CreateMatrix.DenseOfColumnVectors columns * forces.Values)
    )
