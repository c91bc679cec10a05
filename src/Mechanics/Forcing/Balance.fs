namespace LOpInf.Mechanics

open System
open System.Numerics.Tensors
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// Harmonic balance: periodic motion as a Fourier series, with the forces taken at even phases.
/// Coefficients are rank × waves, flattened: the mean, then the cosine and the sine of each harmonic.
[<Sealed>]
type internal Balance(model: Model) =
    /// Enough for a force of degree seven in the highest harmonic to leave the kept ones unaliased.
    static let phases = 128

    /// A solve grows with the cube of rank × harmonics, so a model beyond this rank gets the smaller number.
    /// A linear model needs one.
    static let maxSmallRank = 6
    static let harmonicsOfSmall = 7
    static let harmonicsOfLarge = 5

    /// A Floquet multiplier may exceed one by this much, which is the error of carrying it through a period.
    static let neutral = 1e-6

    let rank = model.Rank
    let system = CompiledSystem model.Dynamics
    let mass = Operators.toMatrix model.Dynamics.Mass

    let harmonicCount =
        if model.Dynamics.Terms.Count = 0 then 1
        elif rank <= maxSmallRank then harmonicsOfSmall
        else harmonicsOfLarge

    let waves = 1 + 2 * harmonicCount

    /// Waves × phases, differentiated by the phase so many times.
    let synthesis =
        let value (order: int) (wave: int) (k: int) =
            let harmonic = float ((wave + 1) / 2)
            let isSine = wave > 0 && wave % 2 = 0
            let quarterTurns = float (order - (if isSine then 1 else 0))

            harmonic ** float order
            * cos (harmonic * 2.0 * Math.PI * float k / float phases + Math.PI / 2.0 * quarterTurns)

        Array.init 3 (fun order -> CreateMatrix.Dense(waves, phases, Func<_, _, _>(value order)))

    let analysis =
        synthesis[0].Transpose().MapIndexed(fun _ wave value -> value * (if wave = 0 then 1.0 else 2.0) / float phases)

    /// Phases × pairs of waves: the second's weight in the analysis, times the first or its derivative by the phase.
    let projections =
        let value (order: int) (k: int) (pair: int) =
            synthesis[order].At(pair / waves, k) * analysis.At(k, pair % waves)

        Array.init 2 (fun order -> CreateMatrix.Dense(phases, waves * waves, Func<_, _, _>(value order)))

    let motion (order: int) (series: Vector<float>) (omega: float) : Matrix<float> =
        Dense.product (omega ** float order * Operators.columns rank (series.ToArray())) synthesis[order]

    let flatMotion order series omega =
        Operators.flat (motion order series omega)

    let seriesOf (overPhases: Matrix<float>) : Vector<float> =
        Dense.product overPhases analysis |> Operators.flat |> CreateVector.Dense

    let tangents (series: Vector<float>) (omega: float) : Tangents =
        Forces.TangentsOf(system, flatMotion 0 series omega, flatMotion 1 series omega)

    /// The derivative of force i by coordinate j at phase k.
    let entry (tangent: float[]) (k: int) (i: int) (j: int) = tangent[(k * rank + i) * rank + j]

    let byCoefficients (slopes: Tangents) (omega: float) : Matrix<float> =
        // Row i · rank + j holds the harmonics of how force i changes with each wave of coordinate j.
        let harmonicsOf (order: int) (tangent: float[]) =
            omega ** float order
            * Dense.product (Operators.columns (rank * rank) tangent) projections[order]

        let changes = harmonicsOf 0 slopes.Stiffness + harmonicsOf 1 slopes.Damping

        let derivative (equation: int) (unknown: int) =
            let i = equation % rank
            let j = unknown % rank
            let wave = unknown / rank
            let change = changes.At(i * rank + j, wave * waves + equation / rank)

            if equation / rank = wave then
                change - mass.At(i, j) * pown (float ((wave + 1) / 2) * omega) 2
            else
                change

        CreateMatrix.Dense(rank * waves, rank * waves, Func<_, _, _> derivative)

    let byFrequency (slopes: Tangents) (series: Vector<float>) (omega: float) : Vector<float> =
        let turning = flatMotion 1 series 1.0

        let viscous i k =
            let row = ReadOnlySpan(slopes.Damping, (k * rank + i) * rank, rank)
            TensorPrimitives.Dot<float>(row, ReadOnlySpan(turning, k * rank, rank))

        seriesOf (
            2.0 * omega * mass * motion 2 series 1.0
            + CreateMatrix.Dense(rank, phases, Func<_, _, _> viscous)
        )

    do
        if model.Dynamics.MemorySize > 0 then
            raise (
                InputException
                    "The model has joints with memory, which harmonic balance does not take. Simulate it under a sine with predict --force."
            )

    member _.Size: int = rank * waves

    /// The coefficients of a shape times one wave.
    member _.Wave(wave: int, shape: Vector<float>) : Vector<float> =
        CreateVector.Dense(rank * waves, fun k -> if k / rank = wave then shape[k % rank] else 0.0)

    /// The series of the left side of the equations.
    member _.Residual(series: Vector<float>, omega: float) : Vector<float> =
        let forces = Forces.Of(system, flatMotion 0 series omega, flatMotion 1 series omega)
        seriesOf (mass * motion 2 series omega + Operators.columns rank forces)

    /// Its exact derivatives: by the coefficients, and by the angular frequency.
    member _.Jacobian(series: Vector<float>, omega: float) : Matrix<float> * Vector<float> =
        let slopes = tangents series omega
        byCoefficients slopes omega, byFrequency slopes series omega

    /// Half the range of a channel over a period, and the phase of its first harmonic in degrees.
    /// `inputs` holds the amplitude of each input's cosine, and is empty where the force is not one of them.
    /// The series follows the inputs as they act, and the phase is against them as they are recorded.
    member _.Observe(series: Vector<float>, omega: float, inputs: float[], channel: int) : float * float =
        let rows =
            MotionRows(flatMotion 0 series omega, flatMotion 1 series omega, flatMotion 2 series omega, [||])

        let output = model.Outputs.Select [| channel |]

        let driving =
            [|
                for k in 0 .. phases - 1 do
                    for amplitude in inputs -> amplitude * synthesis[0].At(1, k)
            |]

        let values = output.Motion(output.Apply(rows, 0, phases, driving)).Row 0
        let harmonics = values * analysis
        let phase = atan2 -harmonics[2] harmonics[1] - omega * model.Dynamics.InputDelay
        (values.Maximum() - values.Minimum()) / 2.0, Double.RadiansToDegrees(Math.IEEERemainder(phase, Math.Tau))

    /// The largest size of each coordinate over a period.
    member _.Peaks(series: Vector<float>) : float[] =
        [| for row in (motion 0 series 1.0).EnumerateRows() -> row.InfinityNorm() |]

    /// Floquet's test: whether every small disturbance shrinks over a period.
    /// A Padé step of fourth order carries them through it. One of second order would misplace the folds.
    member _.IsStable(series: Vector<float>, omega: float) : bool =
        let slopes = tangents series omega
        let inverseMass = mass.Inverse()
        let identity = CreateMatrix.DenseIdentity<float>(2 * rank)
        let halfStep = Math.PI / omega / float phases

        // The disturbance is (ω δq, δq'), so that its two halves are of one size.
        let rate (k: int) =
            let force i j =
                if j < rank then
                    entry slopes.Stiffness (k % phases) i j / omega
                else
                    entry slopes.Damping (k % phases) i (j - rank)

            let pull =
                Dense.product inverseMass (CreateMatrix.Dense(rank, 2 * rank, Func<_, _, _> force))

            let slope i j =
                if i >= rank then -pull[i - rank, j]
                elif j = i + rank then omega
                else 0.0

            halfStep * CreateMatrix.Dense(2 * rank, 2 * rank, Func<_, _, _> slope)

        let carry (map: Matrix<float>) (before: Matrix<float>, after: Matrix<float>) =
            let mean = (before + after) / 2.0
            let even = identity + Dense.product mean mean / 3.0
            Dense.solve (even - mean) (Dense.product (even + mean) map)

        let monodromy =
            Seq.init (phases + 1) rate |> Seq.pairwise |> Seq.fold carry identity

        monodromy.ForAll(fun x -> Double.IsFinite x)
        && monodromy.Evd().EigenValues
           |> Seq.forall (fun multiplier -> multiplier.Magnitude < 1.0 + neutral)
