namespace LOpInf.Mechanics

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// Harmonic balance: periodic motion as a Fourier series, with the forces taken at even phases.
/// Coefficients are rank × waves, flattened: the mean, then the cosine and the sine of each harmonic.
[<Sealed>]
type internal Balance(model: Model) =
    let rank, system, mass =
        model.Rank, CompiledSystem model.Dynamics, Operators.toMatrix model.Dynamics.Mass

    let waves, phases = 1 + 2 * (if rank <= 6 then 7 else 5), 128

    /// Waves × phases, differentiated by the phase so many times.
    let synthesis =
        Array.init 3 (fun order ->
            CreateMatrix.Dense(
                waves,
                phases,
                fun wave k ->
                    let harmonic = float ((wave + 1) / 2)

                    let angle =
                        harmonic * 2.0 * Math.PI * float k / float phases
                        + Math.PI / 2.0 * float (order - (if wave > 0 && wave % 2 = 0 then 1 else 0))

                    harmonic ** float order * cos angle
            ))

    let analysis =
        synthesis[0].Transpose().MapIndexed(fun _ wave value -> value * (if wave = 0 then 1.0 else 2.0) / float phases)

    let motion (order: int) (series: Vector<float>) (omega: float) =
        omega ** float order
        * Operators.columns rank (series.ToArray())
        * synthesis[order]

    let forces (q: Matrix<float>) (v: Matrix<float>) =
        Forces.Of(system, Operators.flat q, Operators.flat v) |> Operators.columns rank

    /// The stiffness and the damping at each phase, by central differences. Each has a matrix, rank × phases, for each column.
    let tangents (series: Vector<float>) (omega: float) =
        let q, v = motion 0 series omega, motion 1 series omega

        let slopes (range: float[]) (at: Matrix<float> -> Matrix<float>) =
            Array.init rank (fun j ->
                let nudge =
                    CreateMatrix.Dense(rank, phases, fun i _ -> if i = j then 1e-6 * range[j] else 0.0)

                (at nudge - at -nudge) / (2e-6 * range[j]))

        slopes model.Extent.Positions (fun nudge -> forces (q + nudge) v),
        slopes model.Extent.Velocities (fun nudge -> forces q (v + nudge))

    member _.Size: int = rank * waves

    /// The coefficients of a shape times one wave.
    member _.Wave(wave: int, shape: Vector<float>) : Vector<float> =
        CreateVector.Dense(rank * waves, fun k -> if k / rank = wave then shape[k % rank] else 0.0)

    /// The series of the left side of the equations.
    member _.Residual(series: Vector<float>, omega: float) : Vector<float> =
        (mass * motion 2 series omega
         + forces (motion 0 series omega) (motion 1 series omega))
        * analysis
        |> Operators.flat
        |> CreateVector.Dense

    /// Its derivative by the coefficients.
    member _.Jacobian(series: Vector<float>, omega: float) : Matrix<float> =
        let stiffness, damping = tangents series omega

        let result, weights =
            CreateMatrix.Dense(rank * waves, rank * waves), Operators.flat analysis

        for j in 0 .. rank - 1 do
            for i in 0 .. rank - 1 do
                for wave in 0 .. waves - 1 do
                    let change = Array.zeroCreate phases

                    for k in 0 .. phases - 1 do
                        change[k] <-
                            stiffness[j].At(i, k) * synthesis[0].At(wave, k)
                            + omega
                              * (damping[j].At(i, k) * synthesis[1].At(wave, k)
                                 + omega * mass.At(i, j) * synthesis[2].At(wave, k))

                    for row in 0 .. waves - 1 do
                        result[row * rank + i, wave * rank + j] <-
                            Numerics.Tensors.TensorPrimitives.Dot<float>(
                                ReadOnlySpan change,
                                ReadOnlySpan(weights, row * phases, phases)
                            )

        result

    /// Half the range of a channel over a period, and the phase of its first harmonic in degrees.
    member _.Observe(series: Vector<float>, omega: float, channel: int) : float * float =
        let values = model.Basis.Row channel * motion (int model.Quantity) series omega
        let harmonics = values * analysis
        (values.Maximum() - values.Minimum()) / 2.0, atan2 -harmonics[2] harmonics[1] * 180.0 / Math.PI

    /// Floquet's test: whether every small disturbance shrinks over a period.
    /// A Padé step of fourth order carries them through it. One of second order would misplace the folds.
    member _.IsStable(series: Vector<float>, omega: float) : bool =
        let stiffness, damping = tangents series omega

        let inverse, identity, half =
            mass.Inverse(), CreateMatrix.DenseIdentity<float>(2 * rank), Math.PI / omega / float phases

        let rate (k: int) =
            let pull =
                inverse
                * CreateMatrix.Dense(
                    rank,
                    2 * rank,
                    fun i j ->
                        if j < rank then
                            stiffness[j].At(i, k % phases) / omega
                        else
                            damping[j - rank].At(i, k % phases)
                )

            half
            * CreateMatrix.Dense(
                2 * rank,
                2 * rank,
                fun i j ->
                    if i >= rank then -pull[i - rank, j]
                    elif j = i + rank then omega
                    else 0.0
            )

        let carry (map: Matrix<float>) (before: Matrix<float>, after: Matrix<float>) =
            let mean = (before + after) / 2.0
            let even = identity + mean * mean / 3.0
            (even - mean).Solve((even + mean) * map)

        let monodromy =
            Seq.init (phases + 1) rate |> Seq.pairwise |> Seq.fold carry identity

        monodromy.ForAll(fun x -> Double.IsFinite x)
        && monodromy.Evd().EigenValues
           |> Seq.forall (fun multiplier -> multiplier.Magnitude < 1.0 + 1e-6)
