namespace LOpInf.Mechanics

open System
open MathNet.Numerics.LinearAlgebra

/// Values and their first two derivatives at some samples of a record, with a column for each.
[<NoComparison; NoEquality>]
type internal Motion =
    {
        /// The number of each column's sample in its record, from zero.
        Samples: int[]
        Positions: Matrix<float>
        Velocities: Matrix<float>
        Accelerations: Matrix<float>
    }

module internal Differences =
    /// Samples on each side of an eighth-order central difference.
    [<Literal>]
    let HalfWidth = 4

    /// A step this many times the usual one is a gap.
    [<Literal>]
    let Gap = 3.5

    /// The weights (samples × 3) that give the value, slope and curvature at time zero of the polynomial
    /// fitted through samples at the given times.
    let weights (degree: int) (times: float[]) : Matrix<float> =
        let centre, half =
            (Array.last times + times[0]) / 2.0, (Array.last times - times[0]) / 2.0

        let powers =
            CreateMatrix.Dense(times.Length, degree + 1, (fun k p -> pown ((times[k] - centre) / half) p))

        let derivative p order =
            let falling =
                Seq.fold (fun product k -> product * float (p - k)) 1.0 (seq { 0 .. order - 1 })

            if p < order then
                0.0
            else
                falling * pown (-centre / half) (p - order) / pown half order

        let qr = powers.QR()

        qr.Q
        * qr.R.Transpose().Solve(CreateMatrix.Dense(degree + 1, 3, Func<_, _, _> derivative))

    /// Eighth-order central differences of one record. Samples near its ends or near a gap are left out.
    let eighthOrder (record: Record) : Motion =
        let times, values, width = record.Times, record.Values, 2 * HalfWidth + 1

        let unbroken k =
            seq { k - HalfWidth .. k + HalfWidth - 1 }
            |> Seq.forall (fun j -> times[j + 1] - times[j] < Gap * record.Step)

        let samples =
            [| HalfWidth .. record.Samples - 1 - HalfWidth |] |> Array.filter unbroken

        let even =
            weights (width - 1) (Array.init width (fun j -> float (j - HalfWidth) * record.Step))

        let stencil k =
            if record.IsEven then
                even
            else
                weights (width - 1) (Array.init width (fun j -> times[k - HalfWidth + j] - times[k]))

        let stencils = Array.map stencil samples

        let derivative order =
            CreateMatrix.Dense(
                values.RowCount,
                samples.Length,
                fun i column ->
                    let k = samples[column]
                    let mutable sum = 0.0

                    for j in 0 .. width - 1 do
                        sum <-
                            sum
                            + stencils[column].At(j, order)
                              * (values.At(i, k - HalfWidth + j) - values.At(i, k))

                    sum
            )

        {
            Samples = samples
            Positions =
                CreateMatrix.Dense(values.RowCount, samples.Length, (fun i column -> values.At(i, samples[column])))
            Velocities = derivative 1
            Accelerations = derivative 2
        }
