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
        /// NaN for a model with memory, whose force the state of a swing does not tell.
        Large: Vibration
    }

module internal Modes =
    /// The force is taken at so many phases of a swing, which resolves even friction's jump to a part in 10,000.
    [<Literal>]
    let private Phases = 128

    /// The squared angular frequencies in ascending order, and the mass-normalised shapes as columns.
    let undamped (mass: Matrix<float>) (stiffness: Matrix<float>) : float[] * Matrix<float> =
        let whitening = mass.Cholesky().Factor.Inverse()
        let whitened = whitening * stiffness.TransposeAndMultiply whitening
        let eigen = ((whitened + whitened.Transpose()) / 2.0).Evd Symmetricity.Symmetric
        eigen.D.Diagonal().ToArray(), whitening.TransposeThisAndMultiply eigen.EigenVectors

    /// The stiffness and the damping at rest, with what the terms add to them that have a linear limit. Joints stick.
    let tangents (model: Model) : Matrix<float> * Matrix<float> =
        let full = model.Dynamics
        let rest = Array.zeroCreate model.Rank

        let hasLinearLimit (term: Term) =
            match term with
            | :? Element as element -> element.Law.Description.HasLinearLimit
            | _ -> true

        let terms = full.Terms |> Seq.filter hasLinearLimit |> Array.ofSeq

        let system =
            CompiledSystem(Dynamics(full.Mass, full.Damping, full.Stiffness, terms))

        let slopes = Forces.TangentsOf(system, rest, rest)

        let addStuck (stiffness: Matrix<float>) (term: Term) =
            match term with
            | :? Element as joint when joint.MemorySize > 0 -> stiffness + Operators.toMatrix (joint.StuckStiffness())
            | _ -> stiffness

        let byRows (entries: float[]) =
            (Operators.columns model.Rank entries).Transpose()

        Array.fold addStuck (byRows slopes.Stiffness) terms, byRows slopes.Damping

    let private vibration (stiffness: float) (damping: float) : Vibration =
        let omega = sqrt (max stiffness 0.0)

        {
            Frequency = omega / (2.0 * Math.PI)
            DampingRatio = if omega > 0.0 then damping / (2.0 * omega) else 0.0
        }

    /// Balances the first harmonic of the force over one swing of a mass-normalised shape.
    let private harmonicBalance (model: Model) (shape: Vector<float>) : Vibration =
        let amplitude = model.Range.EdgeAlong shape

        let wave =
            CreateVector.Dense(Phases, (fun k -> cos (2.0 * Math.PI * (float k + 0.5) / float Phases)))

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
                Large =
                    if model.Dynamics.MemorySize > 0 then
                        { Frequency = nan; DampingRatio = nan }
                    else
                        harmonicBalance model shape
            })
