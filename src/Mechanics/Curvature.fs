namespace LOpInf.Mechanics

open System
open System.Buffers
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// H(q), the curved part of the displacement of each channel's point. `matrix` has a column for each monomial of q.
/// A channel that measures a velocity or an acceleration gets the first or the second derivative of H in time.
[<Sealed>]
type internal Curvature(channels: Channel[], rank: int, matrix: Matrix<float>) =
    /// Of the product rule, for each order of derivative.
    static let binomials = [| [| 1.0 |]; [| 1.0; 1.0 |]; [| 1.0; 2.0; 1.0 |] |]

    let degree =
        ProductTable.DegreeOf(rank, matrix.ColumnCount)
        |> Option.defaultWith (fun () ->
            let rule =
                $"all monomials from degree 2 up to one of at most {ProductTable.MaxDegree}"

            raise (ArgumentException $"{matrix.ColumnCount} products of {rank} coordinates are not {rule}"))

    let products = ProductTable(rank, degree)

    /// Of a list of the coordinates and then the monomials.
    let width = rank + products.Count

    /// For each derivative that some channel measures: its order, and the matrix with only the rows of those channels.
    let byOrder =
        [|
            for quantity, rows in Quantities.apart channels matrix -> struct (int quantity, Operators.flat rows)
        |]

    let highestOrder =
        channels |> Array.fold (fun order channel -> max order (int channel.Quantity)) 0

    member _.Degree: int = degree

    /// What must be kept of a motion. A derivative of H needs all lower derivatives of q too.
    member _.Signals: Signals =
        match highestOrder with
        | 0 -> Signals.Positions
        | 1 -> Signals.Positions ||| Signals.Velocities
        | _ -> Signals.Positions ||| Signals.Velocities ||| Signals.Accelerations

    member _.At(position: Vector<float>) : Vector<float> =
        matrix * CreateVector.Dense(products.Of(position.ToArray(), (*)))

    /// H'(q), with a column for each coordinate: the rate of H where that one alone moves, at unit speed.
    member _.Slopes(position: Vector<float>) : Matrix<float> =
        let ratesAlong (coordinate: int) =
            let lists = Array.zeroCreate (2 * width)
            Array.blit (position.ToArray()) 0 lists 0 rank
            lists[width + coordinate] <- 1.0
            products.Complete(Span lists, 1)
            lists[width + rank ..]

        matrix * CreateMatrix.DenseOfColumnArrays(Array.init rank ratesAlong)

    /// Adds what each channel measures of H at one row of a motion.
    member _.Add(motion: MotionRows, row: int, sample: Span<float>) : unit =
        let lists = ArrayPool<float>.Shared.Rent((highestOrder + 1) * width)

        for order in 0..highestOrder do
            Array.blit (motion.Signal order) (row * rank) lists (order * width) rank

        products.Complete(Span lists, highestOrder)

        for struct (order, entries) in byOrder do
            Columns.Combine(ReadOnlySpan entries, ReadOnlySpan(lists, order * width + rank, products.Count), sample)

        ArrayPool<float>.Shared.Return lists

    /// The same written out, given symbols for q, q' and q''.
    member _.Formulas(symbols: Formula[][]) : Formula[] =
        let times (left: Formula[]) (right: Formula[]) =
            Array.init (highestOrder + 1) (fun order ->
                let pairs =
                    Seq.init (order + 1) (fun k -> Formula.op_Multiply (left[k], right[order - k]))

                Formula.Dot(binomials[order], pairs))

        let monomials = products.Of(Array.transpose symbols[..highestOrder], times)

        channels
        |> Array.mapi (fun i channel ->
            Formula.Dot(matrix.Row i, monomials |> Seq.map (Array.item (int channel.Quantity))))
