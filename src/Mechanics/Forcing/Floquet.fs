/// Floquet's test of a periodic motion: whether no small disturbance grows over a period.
module internal LOpInf.Mechanics.Floquet

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// A multiplier may exceed one by this much, which is the error of carrying it through a period.
/// That of a slider that sticks is exactly one.
[<Literal>]
let private Neutral = 1e-6

/// How the forces change with a small disturbance, at even phases of the motion.
[<NoComparison; NoEquality>]
type Linearisation =
    {
        /// Of all but the joints and the stops.
        Slopes: Tangents
        Loops: HysteresisLoop[]
        Closures: Closure[]
    }

/// A disturbance is (ω δq, δq', ω δz), so that its parts are of one size.
/// A Padé step of fourth order carries it through the period. One of second order would misplace the folds.
let private monodromy (mass: Matrix<float>) (forces: Linearisation) (omega: float) : Matrix<float> =
    let slopes = forces.Slopes
    let loops = forces.Loops
    let rank = mass.RowCount
    let phases = slopes.Stiffness.Length / (rank * rank)
    let step = Math.Tau / omega / float phases
    let inverseMass = mass.Inverse()
    let identity = CreateMatrix.DenseIdentity<float>(2 * rank)
    let directions = loops |> Array.map (fun loop -> CreateVector.Dense loop.Direction)

    /// Joints and stops, each as its direction and its stiffness in the step that leads to each phase.
    let springs =
        [|
            for loop in loops -> loop.Direction, Array.map2 (*) loop.ForceByMemory loop.ByTravel
            for closure in forces.Closures -> closure.Direction.ToArray(), closure.StepStiffness
        |]

    /// The matrix of the disturbance's equations in the step to phase k, times half of that step.
    let halfStepRate (k: int) =
        let before = (k + phases - 1) % phases

        let mean (tangent: float[]) (i: int) (j: int) =
            (tangent[(before * rank + i) * rank + j] + tangent[(k * rank + i) * rank + j])
            / 2.0

        let force i j =
            if j < rank then
                let ofSpring (direction: float[], stiffness: float[]) =
                    stiffness[k] * direction[i] * direction[j]

                (mean slopes.Stiffness i j + Array.sumBy ofSpring springs) / omega
            else
                mean slopes.Damping i (j - rank)

        let pull =
            Dense.product inverseMass (CreateMatrix.Dense(rank, 2 * rank, Func<_, _, _> force))

        let slope i j =
            if i >= rank then -pull[i - rank, j]
            elif j = i + rank then omega
            else 0.0

        step / 2.0 * CreateMatrix.Dense(2 * rank, 2 * rank, Func<_, _, _> slope)

    // A column for each disturbance.
    let size = 2 * rank + loops.Length
    let mutable motion = CreateMatrix.DenseIdentity<float>(2 * rank, size)

    let memory =
        Array.init loops.Length (fun m -> Array.init size (fun j -> if j = 2 * rank + m then 1.0 else 0.0))

    let pushes =
        directions
        |> Array.map (fun direction -> -step / omega * (inverseMass * direction))

    let stretch (disturbances: Matrix<float>) (m: int) (column: int) =
        let mutable sum = 0.0

        for i in 0 .. rank - 1 do
            sum <- sum + loops[m].Direction[i] * disturbances.At(i, column)

        sum

    for k in 0 .. phases - 1 do
        let rate = halfStepRate k
        let even = identity + Dense.product rate rate / 3.0
        let right = Dense.product (even + rate) motion

        // The part of δz that follows the stretch is in the rate. The rest is a steady force over the step.
        for m, loop in Array.indexed loops do
            for j in 0 .. size - 1 do
                let rest =
                    (1.0 + loop.ByMemory[k]) / 2.0 * memory[m][j]
                    - loop.ByTravel[k] * stretch motion m j

                for i in 0 .. rank - 1 do
                    right.At(rank + i, j, right.At(rank + i, j) + pushes[m].At i * loop.ForceByMemory[k] * rest)

        let next = Dense.solve (even - rate) right

        for m, loop in Array.indexed loops do
            for j in 0 .. size - 1 do
                let travel = stretch next m j - stretch motion m j
                memory[m][j] <- loop.ByMemory[k] * memory[m][j] + loop.ByTravel[k] * travel

        motion <- next

    CreateMatrix.DenseOfRowArrays(Array.append (motion.ToRowArrays()) memory)

let isStable (mass: Matrix<float>) (forces: Linearisation) (omega: float) : bool =
    let map = monodromy mass forces omega

    map.ForAll(fun x -> Double.IsFinite x)
    && map.Evd().EigenValues
       |> Seq.forall (fun multiplier -> multiplier.Magnitude < 1.0 + Neutral)
