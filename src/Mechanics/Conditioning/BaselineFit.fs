namespace LOpInf.Mechanics

open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra

/// One channel's local means in one record, and what may explain them.
[<NoComparison; NoEquality>]
type internal MeanSeries =
    {
        /// The time of each mean, from -1 to 1.
        Places: float[]
        Means: float[]
        /// How far each mean may lie from its explanation.
        Tolerances: float[]
        /// Physical causes of a mean, each as large as its effect may well be. Their factors are the same in all
        /// records.
        Causes: float[][]
        /// The highest degree of a baseline that the record can tell from its motion.
        MaxDegree: int
    }

/// Regresses a channel's local means on their physical causes and on a polynomial baseline for each record. The degree
/// is chosen by penalised likelihood, against the account in which no record has a baseline of its own.
module internal BaselineFit =
    /// Each coefficient must lower χ² by this much: three standard deviations.
    [<Literal>]
    let private Penalty = 9.0

    /// A series in units of its tolerances.
    [<NoComparison; NoEquality>]
    type private Weighted =
        {
            Means: Vector<float>
            Causes: Matrix<float>
            Powers: Matrix<float>
        }

    [<NoComparison; NoEquality>]
    type private Account =
        {
            ChiSquared: float
            Coefficients: int
            Baselines: Polynomial[]
        }

    let private weighted (degree: int) (series: MeanSeries) : Weighted =
        let columns (count: int) (entry: int -> int -> float) =
            CreateMatrix.Dense(series.Means.Length, count, fun k j -> entry j k / series.Tolerances[k])

        {
            Means = (columns 1 (fun _ k -> series.Means[k])).Column 0
            Causes = columns series.Causes.Length (fun j k -> series.Causes[j][k])
            Powers = columns (min degree series.MaxDegree + 1) (fun power k -> pown series.Places[k] power)
        }

    /// The factors of the causes under a standard normal prior, and the χ² that they leave.
    let private ridge (parts: (Matrix<float> * Vector<float>)[]) : Vector<float> * float =
        let total (term: Matrix<float> * Vector<float> -> 'a) (add: 'a -> 'a -> 'a) =
            parts |> Seq.map term |> Seq.reduce add

        let normal = total (fun (causes, _) -> causes.TransposeThisAndMultiply causes) (+)

        let moment =
            total (fun (causes, means) -> causes.TransposeThisAndMultiply means) (+)

        let factors = (normal + CreateMatrix.DenseIdentity normal.RowCount).Solve moment

        let misfit =
            total (fun (causes, means) -> pown ((means - causes * factors).L2Norm()) 2) (+)

        factors, misfit + factors.DotProduct factors

    /// The baselines are projected out record by record (Frisch-Waugh), so the work grows only as their number.
    let private withBaselines (parts: Weighted[]) : Account =
        let decompositions = parts |> Array.map _.Powers.QR()

        let projected (part: Weighted) (qr: Factorization.QR<float>) =
            part.Causes - qr.Q * qr.Q.TransposeThisAndMultiply part.Causes,
            part.Means - qr.Q * qr.Q.TransposeThisAndMultiply part.Means

        let factors, chiSquared = ridge (Array.map2 projected parts decompositions)

        let baseline (part: Weighted) (qr: Factorization.QR<float>) =
            Polynomial(qr.Solve(part.Means - part.Causes * factors).ToArray())

        {
            ChiSquared = chiSquared
            Coefficients = parts |> Array.sumBy _.Powers.ColumnCount
            Baselines = Array.map2 baseline parts decompositions
        }

    /// All records at one level: the given one, or else the one that fits best.
    let private withoutBaselines (level: float option) (series: MeanSeries[]) : Account =
        let parts = series |> Array.map (weighted 0)

        match level with
        | Some known ->
            let aboutLevel (part: Weighted) =
                part.Causes, part.Means - known * part.Powers.Column 0

            {
                ChiSquared = snd (ridge (Array.map aboutLevel parts))
                Coefficients = 0
                Baselines = [||]
            }
        | None ->
            let stacked (block: Weighted -> Matrix<float>) =
                parts
                |> Seq.collect (fun part -> (block part).EnumerateRows())
                |> CreateMatrix.DenseOfRowVectors

            let joined =
                {
                    Means = (stacked _.Means.ToColumnMatrix()).Column 0
                    Causes = stacked _.Causes
                    Powers = stacked _.Powers
                }

            { withBaselines [| joined |] with
                Baselines = [||]
            }

    /// Each record's baseline over its places, or None where the records need none.
    let baselines (level: float option) (series: MeanSeries[]) : Polynomial[] option =
        let highest = series |> Seq.map _.MaxDegree |> Seq.max

        let ofDegree (degree: int) =
            series |> Array.map (weighted degree) |> withBaselines

        let accounts = withoutBaselines level series :: List.map ofDegree [ 0..highest ]

        // Means that scatter about the best baseline, as under a slow mode or a random force, count for less.
        let richest = List.last accounts
        let freedom = (series |> Array.sumBy _.Means.Length) - richest.Coefficients
        let scatter = max 1.0 (richest.ChiSquared / float (max 1 freedom))

        let best =
            accounts
            |> List.minBy (fun account -> account.ChiSquared / scatter + Penalty * float account.Coefficients)

        if best.Baselines.Length = 0 then
            None
        else
            Some best.Baselines
