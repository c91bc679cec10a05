namespace LOpInf.Mechanics

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// A stable equilibrium: a well of the potential.
[<NoComparison; NoEquality>]
type internal RestPosition =
    {
        Position: Vector<float>
        /// Of small motion about it, in Hz.
        LowestFrequency: float
    }

    member this.IsOrigin: bool = this.Position.InfinityNorm() = 0.0

/// Finds where a model can come to rest, as a buckled structure can in several places. Joints carry no force there.
module internal RestPositions =
    /// Buckling shows in the lowest modes, so descents start along so many, at these parts of the training range.
    let private searchedModes = 4
    let private partsOfRange = [ -1.0; -0.6; -0.3; 0.3; 0.6; 1.0 ]

    /// These starts, spread over the whole range, find wells that lie between the modes.
    let private randomStarts = 12

    /// As parts of the training range: the longest step, which does not jump over a well; the step at which a descent
    /// has arrived; and the distance within which two arrivals are one.
    let private maxStep = 0.2
    let private arrived = 1e-7
    let private sameWell = 1e-3

    /// A descent needs some ten steps. A step is halved until the energy falls, which rounding may keep it from.
    let private maxSteps = 60
    let private maxHalvings = 20

    /// A motion that creeps into a well from one side may stop just short of it.
    let private maxPartOfRange = 1.05

    let private partOfRange (model: Model) (position: Vector<float>) : float =
        position.PointwiseDivide(CreateVector.Dense model.Range.Positions).InfinityNorm()

    /// The squared angular frequencies and the shapes at a position, with some more stiffness.
    let private modesAt (system: CompiledSystem) (more: Matrix<float>) (position: Vector<float>) =
        let size = position.Count
        let tangent = Forces.StiffnessOf(system, position.ToArray(), Array.zeroCreate size)
        Modes.undamped (Operators.toMatrix system.Dynamics.Mass) (Operators.columns size tangent + more)

    /// Newton's method with each curvature taken as positive, so that it goes downhill. None unless it ends in a well.
    let private descend (model: Model) (system: CompiledSystem) (start: Vector<float>) : Vector<float> option =
        let still = Array.zeroCreate model.Rank
        let nothing = CreateMatrix.Dense(model.Rank, model.Rank)

        let energy (position: Vector<float>) =
            model.Dynamics.Energy(State(position.ToArray(), still))

        let rec from (position: Vector<float>) (stepsLeft: int) =
            let squares, shapes = modesAt system nothing position
            let force = CreateVector.Dense(Forces.Of(system, position.ToArray(), still))
            let curvatures = CreateVector.Dense(Array.map abs squares)
            let step = shapes * (force * shapes).PointwiseDivide curvatures
            let length = partOfRange model step

            if length < arrived then
                if squares[0] > 0.0 then Some(position - step) else None
            elif stepsLeft = 0 || not (Double.IsFinite length) then
                None
            else
                let before = energy position
                let part = min 1.0 (maxStep / length)

                Seq.init maxHalvings (fun halvings -> position - part * 0.5 ** float halvings * step)
                |> Seq.tryFind (fun next -> energy next <= before || length < sameWell)
                |> Option.bind (fun next -> from next (stepsLeft - 1))

        from start maxSteps

    let private starts (model: Model) (shapes: Matrix<float>) : Vector<float> list =
        let random = Random 0

        [
            for shape in shapes.EnumerateColumns() |> Seq.truncate searchedModes do
                for part in partsOfRange -> part * model.Range.EdgeAlong shape * shape
            for _ in 1..randomStarts ->
                CreateVector.Dense(
                    model.Range.Positions
                    |> Array.map (fun range -> range * (2.0 * random.NextDouble() - 1.0))
                )
        ]

    /// Those within the training range: the origin if it is stable, and then the others by their distance from it.
    let ofModel (model: Model) : RestPosition[] =
        let system = CompiledSystem model.Dynamics
        let origin = CreateVector.Dense<float> model.Rank
        let mass = Operators.toMatrix model.Dynamics.Mass
        let squares, shapes = Modes.undamped mass (fst (Modes.tangents model))
        let stuck = Modes.stuckStiffness model

        let addIfNew (known: Vector<float> list) (position: Vector<float>) =
            if
                origin :: known
                |> List.exists (fun other -> partOfRange model (position - other) < sameWell)
            then
                known
            else
                position :: known

        let others =
            starts model shapes
            |> List.choose (descend model system)
            |> List.filter (fun position -> partOfRange model position <= maxPartOfRange)
            |> List.fold addIfNew []
            |> List.sortBy (partOfRange model)

        let well (position: Vector<float>) (square: float) =
            {
                Position = position
                LowestFrequency = sqrt square / Math.Tau
            }

        [|
            if squares[0] > 0.0 then
                yield well origin squares[0]
            for position in others -> well position (Array.head (fst (modesAt system stuck position)))
        |]
