namespace LOpInf.Mechanics

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// A vibration of small amplitude. Frequency is in cycles per unit of time, and zero where the mode is statically unstable.
type internal Mode =
    {
        Frequency: float
        DampingRatio: float
    }

module internal Modes =
    /// The squared angular frequencies in ascending order, and the mass-normalised shapes as columns.
    let undamped (mass: Matrix<float>) (stiffness: Matrix<float>) : float[] * Matrix<float> =
        let whitening = mass.Cholesky().Factor.Inverse()
        let whitened = whitening * stiffness.TransposeAndMultiply whitening
        let eigen = ((whitened + whitened.Transpose()) / 2.0).Evd Symmetricity.Symmetric
        eigen.D.Diagonal().ToArray(), whitening.TransposeThisAndMultiply eigen.EigenVectors

    /// The stiffness and the damping at rest, with what the terms add to them.
    let tangents (model: Model) : Matrix<float> * Matrix<float> =
        let rest = Array.zeroCreate (model.Rank * model.Rank)

        let tangent (range: float[]) (force: float[] -> float[]) =
            let nudges =
                CreateMatrix.DenseOfDiagonalArray(range |> Array.map (fun size -> 1e-6 * size))

            let at (sign: float) =
                force (Operators.flat (sign * nudges)) |> Operators.columns model.Rank

            (at 1.0 - at -1.0).MapIndexed(fun _ j change -> change / (2.0 * nudges[j, j]))

        tangent model.Extent.Positions (fun q -> Forces.Of(model.Dynamics, q, rest)),
        tangent model.Extent.Velocities (fun v -> Forces.Of(model.Dynamics, rest, v))

    let ofModel (model: Model) : Mode[] =
        let stiffness, damping = tangents model
        let squares, shapes = undamped (Operators.toMatrix model.Dynamics.Mass) stiffness

        squares
        |> Array.mapi (fun k square ->
            let omega, shape = sqrt (max square 0.0), shapes.Column k

            {
                Frequency = omega / (2.0 * Math.PI)
                DampingRatio =
                    if omega > 0.0 then
                        shape.DotProduct(damping * shape) / (2.0 * omega)
                    else
                        0.0
            })
