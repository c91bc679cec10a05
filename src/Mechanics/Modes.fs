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
    /// The force is taken at so many phases of a swing, which resolves even friction's jump to a part in 10,000.
    [<Literal>]
    let private Phases = 128

    /// The squared angular frequencies in ascending order, and the mass-normalised shapes as columns.
    let undamped (mass: Matrix<float>) (stiffness: Matrix<float>) : float[] * Matrix<float> =
        let whitening = mass.Cholesky().Factor.Inverse()
        let whitened = whitening * stiffness.TransposeAndMultiply whitening
        let eigen = ((whitened + whitened.Transpose()) / 2.0).Evd Symmetricity.Symmetric
        eigen.D.Diagonal().ToArray(), whitening.TransposeThisAndMultiply eigen.EigenVectors

    /// What the joints add while they stick.
    let stuckStiffness (model: Model) : Matrix<float> =
        Linq.Enumerable.OfType<Element> model.Dynamics.Terms
        |> Seq.filter (fun element -> element.MemorySize > 0)
        |> Seq.map (fun joint -> Operators.toMatrix (joint.StuckStiffness()))
        |> Seq.fold (+) (CreateMatrix.Dense(model.Rank, model.Rank))

    let hasLinearLimit (term: Term) : bool =
        match term with
        | :? Element as element -> element.Law.Description.HasLinearLimit
        | _ -> true

    /// The stiffness and the damping at rest, with what the terms add to them that have a linear limit. Joints stick.
    let tangents (model: Model) : Matrix<float> * Matrix<float> =
        let full = model.Dynamics
        let rest = Array.zeroCreate model.Rank

        let terms = full.Terms |> Seq.filter hasLinearLimit |> Array.ofSeq

        let system =
            CompiledSystem(Dynamics(full.Mass, full.Damping, full.Stiffness, terms))

        let slopes = Forces.TangentsOf(system, rest, rest)

        let byRows (entries: float[]) =
            (Operators.columns model.Rank entries).Transpose()

        byRows slopes.Stiffness + stuckStiffness model, byRows slopes.Damping

    /// The squared angular frequencies and the shapes of small motion without damping.
    let undampedOf (model: Model) : float[] * Matrix<float> =
        undamped (Operators.toMatrix model.Dynamics.Mass) (fst (tangents model))

    let private vibration (stiffness: float) (damping: float) : Vibration =
        let omega = sqrt (max stiffness 0.0)

        {
            Frequency = omega / (2.0 * Math.PI)
            DampingRatio = if omega > 0.0 then damping / (2.0 * omega) else 0.0
        }

    /// Balances the first harmonic of the force over one swing of a mass-normalised shape.
    let harmonicBalance (system: CompiledSystem) (shape: Vector<float>) (amplitude: float) : Vibration =
        let rank = shape.Count

        let wave (form: float -> float) =
            CreateVector.Dense(Phases, (fun k -> form (2.0 * Math.PI * (float k + 0.5) / float Phases)))

        let cosine = wave cos

        let swing (size: float) =
            Operators.flat (size * shape.OuterProduct cosine)

        let rest = Array.zeroCreate (rank * Phases)

        let coefficient (along: Vector<float>) (force: float[]) =
            2.0 * (shape * Operators.columns rank force).DotProduct along / float Phases

        let ofPosition = Forces.OverPeriod(system, swing amplitude, rest)
        let stiffness = coefficient cosine ofPosition / amplitude
        let speed = amplitude * sqrt (abs stiffness)
        let viscous = coefficient cosine (Forces.Of(system, rest, swing speed))

        // The velocity is minus the sine, and joints pull against it.
        let hysteretic =
            if system.Dynamics.MemorySize > 0 then
                -coefficient (wave sin) ofPosition
            else
                0.0

        vibration stiffness ((viscous + hysteretic) / speed)

    /// The stiffness at small amplitude, with every stop closed.
    let closedStiffness (model: Model) : Matrix<float> =
        let close (stiffness: Matrix<float>) (contact: Contact) =
            let direction = CreateVector.Dense contact.Direction
            stiffness + contact.Stiffness * direction.OuterProduct direction

        Array.fold close (fst (tangents model)) (Contact.Of model.Dynamics)

    /// The highest angular frequency with that stiffness.
    let fastest (model: Model) : float =
        undamped (Operators.toMatrix model.Dynamics.Mass) (closedStiffness model)
        |> fst
        |> Array.last
        |> max 0.0
        |> sqrt

    /// Where one mode alone swings to some parts of its largest amplitude in training. The mode counts from 0.
    let atAmplitudes (model: Model) (mode: int) (parts: float[]) : Vibration[] =
        let _, shapes = undampedOf model
        let shape = shapes.Column mode
        let system = CompiledSystem model.Dynamics

        parts
        |> Array.map (fun part -> harmonicBalance system shape (part * model.Range.EdgeAlong shape))

    /// `Large` is the describing function's, which is quick. `NonlinearModes` starts from that, and gives what users see.
    let ofModel (model: Model) : Mode[] =
        let system = CompiledSystem model.Dynamics
        let stiffness, damping = tangents model
        let squares, shapes = undamped (Operators.toMatrix model.Dynamics.Mass) stiffness

        Array.zip squares (Array.ofSeq (shapes.EnumerateColumns()))
        |> Array.map (fun (square, shape) ->
            {
                Linear = vibration square (shape.DotProduct(damping * shape))
                Large = harmonicBalance system shape (model.Range.EdgeAlong shape)
            })
