/// A model's frequency response to small inputs.
module internal LOpInf.Mechanics.LinearResponse

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// At each frequency in Hz, the channels' answer to one input.
/// Friction and other power laws are left out, and joints stick.
let at (model: Model) (input: int) (frequencies: float[]) : Complex[][] =
    let stiffness, damping = Modes.tangents model
    let mass = Operators.toMatrix model.Dynamics.Mass
    let inputs = model.Inputs.Length
    let outputs = model.Outputs.Linearised()
    let load = (Loads.ofInput model input).ToComplex()

    let answer (frequency: float) =
        let omega = 2.0 * Math.PI * frequency
        let rate = Complex(0.0, omega)

        let dynamicStiffness =
            CreateMatrix.Dense(
                model.Rank,
                model.Rank,
                fun i j -> Complex(stiffness[i, j] - omega * omega * mass[i, j], omega * damping[i, j])
            )

        let delayed = Complex.Exp(-rate * model.Dynamics.InputDelay)
        let position = dynamicStiffness.Solve load * delayed
        let derivatives = [| position; position * rate; position * rate * rate |]

        let channels (part: Complex -> float) =
            let drive = Array.init inputs (fun j -> if j = input then part delayed else 0.0)
            let motion = derivatives |> Array.map (Seq.map part >> Array.ofSeq)
            outputs.Apply(MotionRows(motion[0], motion[1], motion[2], [||]), 0, 1, drive).Column 0

        Seq.map2 (fun real imaginary -> Complex(real, imaginary)) (channels _.Real) (channels _.Imaginary)
        |> Array.ofSeq

    Array.map answer frequencies
