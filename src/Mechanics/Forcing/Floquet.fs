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

    /// Joints and stops, each as its direction and its stiffness in the step that leads to each phase.
    let springs =
        [|
            for loop in loops -> loop.Direction, Array.map2 (*) loop.ForceByMemory loop.ByTravel
            for closure in forces.Closures -> closure.Direction.ToArray(), closure.StepStiffness
        |]

    // Matrices lie column after column, and are used again in each step. The motion has a column for each disturbance.
    let order = 2 * rank
    let square = order * order
    let size = order + loops.Length
    let force = Array.zeroCreate (rank * order)
    let pull = Array.zeroCreate (rank * order)
    let rate = Array.zeroCreate square
    let forward = Array.zeroCreate square
    let system = Array.zeroCreate (square + order * size)
    let motion = CreateMatrix.DenseIdentity<float>(order, size) |> Operators.flat

    /// Sets the matrix of the disturbance's equations in the step to phase k, times half of that step.
    let setRate (k: int) =
        let now = k * rank * rank
        let before = (k + phases - 1) % phases * rank * rank

        for j in 0 .. rank - 1 do
            for i in 0 .. rank - 1 do
                let entry = i * rank + j

                let mutable elastic =
                    (slopes.Stiffness[before + entry] + slopes.Stiffness[now + entry]) / 2.0

                for direction, stiffness in springs do
                    elastic <- elastic + stiffness[k] * direction[i] * direction[j]

                force[j * rank + i] <- elastic / omega
                force[(rank + j) * rank + i] <- (slopes.Damping[before + entry] + slopes.Damping[now + entry]) / 2.0

        Columns.Multiply(ReadOnlySpan(Operators.flat inverseMass), ReadOnlySpan force, Span pull, rank)

        for j in 0 .. order - 1 do
            for i in 0 .. rank - 1 do
                rate[j * order + i] <- if j = i + rank then step / 2.0 * omega else 0.0
                rate[j * order + rank + i] <- -step / 2.0 * pull[j * rank + i]

    /// Sets the equations of the next motion: (I - R + R²/3) next = (I + R + R²/3) motion, with the rate R.
    let setSystem () =
        Columns.Multiply(ReadOnlySpan rate, ReadOnlySpan rate, Span forward, order)

        for entry in 0 .. square - 1 do
            let even = forward[entry] * (1.0 / 3.0)
            system[entry] <- even - rate[entry]
            forward[entry] <- even + rate[entry]

        for i in 0 .. order - 1 do
            system[i * order + i] <- system[i * order + i] + 1.0
            forward[i * order + i] <- forward[i * order + i] + 1.0

        Columns.Multiply(ReadOnlySpan forward, ReadOnlySpan motion, system.AsSpan square, order)

    let memory =
        Array.init loops.Length (fun m -> Array.init size (fun j -> if j = order + m then 1.0 else 0.0))

    let pushes =
        loops
        |> Array.map (fun loop -> (-step / omega * (inverseMass * CreateVector.Dense loop.Direction)).ToArray())

    let stretch (loop: HysteresisLoop) (disturbances: float[]) (first: int) =
        let mutable sum = 0.0

        for i in 0 .. rank - 1 do
            sum <- sum + loop.Direction[i] * disturbances[first + i]

        sum

    for k in 0 .. phases - 1 do
        setRate k
        setSystem ()

        // The part of δz that follows the stretch is in the rate. The rest is a steady force over the step.
        for m in 0 .. loops.Length - 1 do
            let loop = loops[m]

            for j in 0 .. size - 1 do
                let rest =
                    (1.0 + loop.ByMemory[k]) / 2.0 * memory[m][j]
                    - loop.ByTravel[k] * stretch loop motion (j * order)

                let velocities = system.AsSpan(square + j * order + rank, rank)
                Columns.AddMultiple(velocities, loop.ForceByMemory[k] * rest, ReadOnlySpan pushes[m])

        Columns.Solve(Span system, order)

        for m in 0 .. loops.Length - 1 do
            let loop = loops[m]

            for j in 0 .. size - 1 do
                let travel =
                    stretch loop system (square + j * order) - stretch loop motion (j * order)

                memory[m][j] <- loop.ByMemory[k] * memory[m][j] + loop.ByTravel[k] * travel

        Array.blit system square motion 0 motion.Length

    CreateMatrix.DenseOfRowArrays(Array.append ((Operators.columns order motion).ToRowArrays()) memory)

let isStable (mass: Matrix<float>) (forces: Linearisation) (omega: float) : bool =
    let map = monodromy mass forces omega

    map.ForAll(fun x -> Double.IsFinite x)
    && map.Evd().EigenValues
       |> Seq.forall (fun multiplier -> multiplier.Magnitude < 1.0 + Neutral)
