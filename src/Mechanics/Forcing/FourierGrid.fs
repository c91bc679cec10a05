namespace LOpInf.Mechanics

open System
open MathNet.Numerics.LinearAlgebra

/// Passes between Fourier series and their values at even phases of a period.
/// The waves of a series are the mean, then the cosine and the sine of each harmonic.
[<Sealed>]
type internal FourierGrid(harmonics: int, phases: int) =
    let waves = 1 + 2 * harmonics

    static let harmonicOf (wave: int) = (wave + 1) / 2
    static let isSine (wave: int) = wave > 0 && wave % 2 = 0

    /// A wave at phase k, differentiated by the phase so many times.
    let value (order: int) (k: int) (wave: int) =
        let harmonic = float (harmonicOf wave)
        let quarterTurns = float (order - (if isSine wave then 1 else 0))
        let angle = harmonic * Math.Tau * float k / float phases
        harmonic ** float order * cos (angle + Math.PI / 2.0 * quarterTurns)

    let synthesis =
        Array.init 3 (fun order -> CreateMatrix.Dense(phases, waves, Func<_, _, _>(value order)))

    /// 2 where the mean square of the wave is 1/2.
    let weight (wave: int) = if wave = 0 then 1.0 else 2.0

    let analysis =
        CreateMatrix.Dense(waves, phases, fun wave k -> weight wave * synthesis[0].At(k, wave) / float phases)

    /// Takes the mean of a signal times each wave up to twice the harmonics, as in the product of two waves.
    let averaging =
        CreateMatrix.Dense(2 * waves - 1, phases, fun wave k -> value 0 k wave / float phases)

    /// With the signals in columns, the long side of each product is the one that is vectorised.
    let applied (table: Matrix<float>) (rows: Matrix<float>) =
        Dense.transpose (Dense.product table (Dense.transpose rows))

    /// By the product-to-sum formulas, the coefficient of one wave in a signal times another is made of the signal's means
    /// with two single waves. This has those waves and their factors for each pair, the first of which runs fastest.
    let productTerms =
        let cosine (factor: float) (harmonic: int) =
            struct (max 0 (2 * abs harmonic - 1), factor)

        let sine (factor: float) (harmonic: int) =
            struct (2 * abs harmonic, factor * float (sign harmonic))

        Array.init (waves * waves) (fun pair ->
            let first, second = pair % waves, pair / waves
            let sum = harmonicOf first + harmonicOf second
            let difference = harmonicOf first - harmonicOf second
            let half = weight first / 2.0

            match isSine first, isSine second with
            | false, false -> struct (cosine half difference, cosine half sum)
            | true, true -> struct (cosine half difference, cosine -half sum)
            | true, false -> struct (sine half sum, sine half difference)
            | false, true -> struct (sine half sum, sine -half difference))

    /// From the means of signals times single waves to signals × pairs of waves.
    let products (means: Matrix<float>) : float[] =
        let signals = means.RowCount
        let entries = Operators.flat means
        let result = Array.zeroCreate (signals * productTerms.Length)

        for pair in 0 .. productTerms.Length - 1 do
            let struct (struct (one, ofOne), struct (other, ofOther)) = productTerms[pair]

            for k in 0 .. signals - 1 do
                result[pair * signals + k] <-
                    ofOne * entries[one * signals + k] + ofOther * entries[other * signals + k]

        result

    static member HarmonicOf(wave: int) : int = harmonicOf wave
    static member IsSine(wave: int) : bool = isSine wave

    member _.Phases: int = phases
    member _.Waves: int = waves

    /// One wave at all phases.
    member _.Wave(wave: int) : float[] = synthesis[0].Column(wave).ToArray()

    /// From signals × waves to signals × phases, differentiated by the phase so many times.
    member _.Values(series: Matrix<float>, order: int) : Matrix<float> = applied synthesis[order] series

    /// From signals × phases to signals × waves.
    member _.Series(values: Matrix<float>) : Matrix<float> = applied analysis values

    /// From signals × phases to signals × waves × waves, flattened: the coefficient of the first wave in the signal times
    /// the second.
    member _.Products(values: Matrix<float>) : float[] = products (applied averaging values)

    /// The same, exactly and as a matrix, for the signal that is one within some intervals of phase and zero elsewhere.
    member _.ProductsWithin(intervals: (float * float)[]) : Matrix<float> =
        let integral (wave: int) (phase: float) =
            let harmonic = float (harmonicOf wave)

            if wave = 0 then phase
            elif isSine wave then -cos(harmonic * phase) / harmonic
            else sin (harmonic * phase) / harmonic

        let mean _ (wave: int) =
            (intervals
             |> Array.sumBy (fun (first, last) -> integral wave last - integral wave first))
            / Math.Tau

        Operators.columns waves (products (CreateMatrix.Dense(1, averaging.RowCount, Func<_, _, _> mean)))
