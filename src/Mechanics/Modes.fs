namespace LOpInf.Mechanics

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// Frequency is in Hz, and zero where the mode is statically unstable.
type internal Vibration =
    {
        Frequency: float
        DampingRatio: float
    }

type internal Mode =
    {
        /// At small amplitude, without friction and other power laws, which have no such limit.
        Linear: Vibration
        /// With all terms, where this mode alone swings as far as it did in training.
        Large: Vibration
    }

module internal Modes =
    /// The squared angular frequencies in ascending order, and the mass-normalised shapes as columns.
    let undamped (mass: Matrix<float>) (stiffness: Matrix<float>) : float[] * Matrix<float> =
        let whitening = mass.Cholesky().Factor.Inverse()
        let whitened = whitening * stiffness.TransposeAndMultiply whitening
        let eigen = ((whitened + whitened.Transpose()) / 2.0).Evd Symmetricity.Symmetric
        eigen.D.Diagonal().ToArray(), whitening.TransposeThisAndMultiply eigen.EigenVectors

    /// The stiffness and the damping at rest, with what the smooth terms add to them.
    let tangents (model: Model) : Matrix<float> * Matrix<float> =
        let rest, full = Array.zeroCreate (model.Rank * model.Rank), model.Dynamics

        let terms =
            full.Terms
            |> Seq.filter (fun term -> term.Kind <> TermKind.PowerLaw)
            |> Array.ofSeq

        let smooth = Dynamics(full.Mass, full.Damping, full.Stiffness, terms)

        let tangent (range: float[]) (force: float[] -> float[]) =
            let nudges =
                CreateMatrix.DenseOfDiagonalArray(range |> Array.map (fun size -> 1e-6 * size))

            let at (sign: float) =
                force (Operators.flat (sign * nudges)) |> Operators.columns model.Rank

            (at 1.0 - at -1.0).MapIndexed(fun _ j change -> change / (2.0 * nudges[j, j]))

        tangent model.Extent.Positions (fun q -> Forces.Of(smooth, q, rest)),
        tangent model.Extent.Velocities (fun v -> Forces.Of(smooth, rest, v))

    let private vibration (stiffness: float) (damping: float) : Vibration =
        let omega = sqrt (max stiffness 0.0)

        {
            Frequency = omega / (2.0 * Math.PI)
            DampingRatio = if omega > 0.0 then damping / (2.0 * omega) else 0.0
        }

    /// Balances the first harmonic of the force over one swing of a mass-normalised shape.
    let private harmonicBalance (model: Model) (shape: Vector<float>) : Vibration =
        let amplitude =
            Seq.map2 (fun range entry -> range / abs entry) model.Extent.Positions shape
            |> Seq.min

        let wave =
            CreateVector.Dense(128, (fun k -> cos (2.0 * Math.PI * (float k + 0.5) / 128.0)))

        let swing (size: float) =
            Operators.flat (size * shape.OuterProduct wave)

        let rest = Array.zeroCreate (model.Rank * wave.Count)

        let equivalent (size: float) (force: float[]) =
            2.0 * (shape * Operators.columns model.Rank force).DotProduct wave
            / (float wave.Count * size)

        let stiffness =
            Forces.Of(model.Dynamics, swing amplitude, rest) |> equivalent amplitude

        let speed = amplitude * sqrt (abs stiffness)

        Forces.Of(model.Dynamics, rest, swing speed)
        |> equivalent speed
        |> vibration stiffness

    /// The highest angular frequency at small amplitude.
    let fastest (model: Model) : float =
        undamped (Operators.toMatrix model.Dynamics.Mass) (fst (tangents model))
        |> fst
        |> Array.last
        |> max 0.0
        |> sqrt

    let ofModel (model: Model) : Mode[] =
        let stiffness, damping = tangents model
        let squares, shapes = undamped (Operators.toMatrix model.Dynamics.Mass) stiffness

        Array.zip squares (Array.ofSeq (shapes.EnumerateColumns()))
        |> Array.map (fun (square, shape) ->
            {
                Linear = vibration square (shape.DotProduct(damping * shape))
                Large = harmonicBalance model shape
            })
