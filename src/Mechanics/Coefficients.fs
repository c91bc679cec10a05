namespace LOpInf.Mechanics

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// The numbers in both lines of a model's equations. Parameters and posterior samples change these, and not their form.
[<NoComparison; NoEquality>]
type internal Coefficients =
    {
        Dynamics: Dynamics
        Outputs: OutputMap
    }

/// Weighted means of coefficients of one form. The weights add up to one, and may be negative.
module internal Blend =
    /// What all have in common stays the same to the last bit, as a polynomial's exponents must.
    let private numbers (weights: float[]) (all: float[][]) : float[] =
        let first = all[0]
        let sum = Array.copy first

        for k in 1 .. all.Length - 1 do
            for i in 0 .. sum.Length - 1 do
                sum[i] <- sum[i] + weights[k] * (all.[k].[i] - first[i])

        sum

    /// Parts that are one object need no work and no room.
    let private unlessShared (blend: 'T[] -> 'T) (all: 'T[]) : 'T =
        if all |> Array.forall (fun other -> obj.ReferenceEquals(other, all[0])) then
            all[0]
        else
            blend all

    let private matrices (weights: float[]) : Matrix<float>[] -> Matrix<float> =
        unlessShared (fun all ->
            all
            |> Array.map Operators.flat
            |> numbers weights
            |> Operators.columns all[0].RowCount)

    let private bands (weights: float[]) : BandMatrix[] -> BandMatrix =
        unlessShared (fun all ->
            let size = all[0].Size
            let entries = all |> Array.map _.Entries() |> numbers weights
            BandMatrix(size, all |> Seq.map _.Bandwidth |> Seq.max, fun i j -> entries[i * size + j]))

    /// A coefficient that would leave the bounds of its law stops at them.
    let private termArrays (weights: float[]) (all: TermArray[]) : TermArray =
        let struct (lowest, highest) = all[0].Bounds

        let values =
            all
            |> Array.map _.Values
            |> numbers weights
            |> Array.map (fun value -> Math.Clamp(value, lowest, highest))

        TermArray(all[0].Name, values, all[0].Shape)

    let private terms (weights: float[]) : Term[] -> Term =
        unlessShared (fun all ->
            let arrays = all |> Array.map (_.Arrays >> Array.ofSeq) |> Array.transpose
            TermKinds.Restore(all[0].Name, all[0].ActsOn, all[0].Size, Array.map (termArrays weights) arrays))

    let private dynamics (weights: float[]) (all: Dynamics[]) : Dynamics =
        let band (part: Dynamics -> BandMatrix) = all |> Array.map part |> bands weights

        Dynamics(
            band _.Mass,
            band _.Damping,
            band _.Stiffness,
            all
            |> Array.map (_.Terms >> Array.ofSeq)
            |> Array.transpose
            |> Array.map (terms weights),
            Guard = all[0].Guard,
            InputMatrix = (all |> Array.map _.InputMatrix |> numbers weights),
            InputDelay =
                (all
                 |> Array.map (fun one -> [| one.InputDelay |])
                 |> numbers weights
                 |> Array.head)
        )

    let private outputs (weights: float[]) : OutputMap[] -> OutputMap =
        unlessShared (fun all ->
            let extra (alike: OutputTerm[]) =
                { alike[0] with
                    Matrix = alike |> Array.map _.Matrix |> matrices weights
                }

            OutputMap(
                all[0].Channels,
                all |> Array.map _.Offset.ToArray() |> numbers weights |> CreateVector.Dense,
                all[0].Weights,
                all |> Array.map _.Stored.Shapes |> matrices weights,
                all |> Array.map _.Stored.Extras |> Array.transpose |> Array.map extra
            ))

    let coefficients (weights: float[]) (all: Coefficients[]) : Coefficients =
        {
            Dynamics = all |> Array.map _.Dynamics |> dynamics weights
            Outputs = all |> Array.map _.Outputs |> outputs weights
        }
