namespace LOpInf.Mechanics

open System
open System.Buffers
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// What a matrix of an output map multiplies. The first three are numbered as the quantities are.
type internal OutputSource =
    | Position = 0
    | Velocity = 1
    | Acceleration = 2
    | Input = 3
    /// The monomials of q, as a `ProductTable` lists them. They make H, the polynomial map of curved motion.
    | Products = 4

/// One summand of an output map. The matrix has a row for each channel.
[<NoComparison; NoEquality>]
type internal OutputTerm =
    {
        Source: OutputSource
        Matrix: Matrix<float>
    }

/// The matrices of an output map, as they were given.
[<NoComparison; NoEquality>]
type internal StoredOutputs =
    {
        Shapes: Matrix<float>
        Extras: OutputTerm[]
    }

/// channels = offset + Vq q + Vv q' + Va q'' + D u + H(q).
/// A channel's row of `shapes` goes into Vq, Vv or Va, as its quantity says. All else is among the `extras`.
/// `weights` multiply the channels before they are compared with each other: they are 1 unless units differ.
[<Sealed>]
type internal OutputMap
    (channels: Channel[], offset: Vector<float>, weights: Vector<float>, shapes: Matrix<float>, extras: OutputTerm[]) =
    let rank = shapes.ColumnCount
    let offsets = offset.ToArray()

    let ownTerms =
        match Quantities.shared channels with
        | Some quantity ->
            [|
                {
                    Source = enum (int quantity)
                    Matrix = shapes
                }
            |]
        | None ->
            [|
                for quantity in channels |> Array.map _.Quantity |> Array.distinct do
                    let own =
                        shapes.MapIndexed(fun i _ entry -> if channels[i].Quantity = quantity then entry else 0.0)

                    {
                        Source = enum (int quantity)
                        Matrix = own
                    }
            |]

    let terms =
        [|
            for source, alike in Array.append ownTerms extras |> Array.groupBy _.Source |> Array.sortBy fst ->
                {
                    Source = source
                    Matrix = alike |> Array.map _.Matrix |> Array.reduce (+)
                }
        |]

    let entries = terms |> Array.map (fun term -> Operators.flat term.Matrix)

    let weighted (rows: Matrix<float>) =
        rows.MapIndexed(fun i _ value -> weights[i] * value)

    let projector =
        lazy
            if channels.Length < rank then
                weighted((weighted shapes).PseudoInverse().Transpose()).Transpose()
            else
                let factors = (weighted shapes).QR()
                let rotation = (weighted factors.Q).Transpose()

                if factors.IsFullRank then
                    factors.R.Solve rotation
                else
                    factors.R.PseudoInverse() * rotation

    let curvature =
        terms |> Array.tryFind (fun term -> term.Source = OutputSource.Products)

    let degree =
        match curvature with
        | None -> 1
        | Some term ->
            ProductTable.DegreeOf(rank, term.Matrix.ColumnCount)
            |> Option.defaultWith (fun () ->
                let rule =
                    $"all monomials from degree 2 up to one of at most {ProductTable.MaxDegree}"

                raise (ArgumentException $"{term.Matrix.ColumnCount} products of {rank} coordinates are not {rule}"))

    let products = ProductTable(rank, degree)

    let mapRows (map: Matrix<float> -> Matrix<float>) (own: OutputTerm[]) =
        own |> Array.map (fun term -> { term with Matrix = map term.Matrix })

    new(channels: Channel[], offset: Vector<float>, weights: Vector<float>, shapes: Matrix<float>) =
        OutputMap(channels, offset, weights, shapes, [||])

    /// The columns of H: the number of monomials of so many coordinates, from degree 2 up to a degree.
    static member ProductCount(rank: int, degree: int) : int = ProductTable.CountOf(rank, degree)

    /// The highest degree of H, or 1 without it.
    member _.Degree: int = degree

    /// Whether H moves a channel.
    member _.IsCurved(channel: int) : bool =
        curvature
        |> Option.exists (fun term -> term.Matrix.Row(channel).InfinityNorm() > 0.0)

    member _.Channels: Channel[] = channels

    /// What each channel measures at rest.
    member _.Offset: Vector<float> = offset

    member _.Weights: Vector<float> = weights

    /// The displacement of each channel at rest. It is taken as zero where the channel measures something else.
    member _.Rest: Vector<float> =
        offset.MapIndexed(fun i value ->
            if channels[i].Quantity = Quantity.Displacement then
                value
            else
                0.0)

    /// For the model file and the exports alone.
    member _.Stored: StoredOutputs = { Shapes = shapes; Extras = extras }

    /// The matrix of `Project`, for the exports alone.
    member _.Projector: Matrix<float> = projector.Value

    /// What must be kept of a motion to know the channels.
    member _.Signals: Signals =
        let needed (term: OutputTerm) =
            match term.Source with
            | OutputSource.Velocity -> Signals.Velocities
            | OutputSource.Acceleration -> Signals.Accelerations
            | _ -> Signals.Positions

        terms |> Array.map needed |> Array.reduce (|||)

    /// How far each channel's point moves under a small displacement of the coordinates.
    member _.Shape(coordinates: Vector<float>) : Vector<float> = shapes * coordinates

    /// The same for a displacement of any size, with H where the channel measures that.
    member this.Displacements(coordinates: Vector<float>) : Vector<float> =
        let straight = this.Shape coordinates

        match curvature with
        | None -> straight
        | Some term ->
            let curved =
                term.Matrix * CreateVector.Dense(products.Of(coordinates.ToArray(), (*)))

            let ofDisplacement i value =
                if channels[i].Quantity = Quantity.Displacement then
                    value
                else
                    0.0

            straight + curved.MapIndexed ofDisplacement

    /// How far one channel's point moves with each coordinate. By virtual work, that is also where a force there pushes.
    member _.Direction(channel: int) : Vector<float> = shapes.Row channel

    /// The coordinates whose shape is nearest to a motion of the channels' points, with a column for each sample.
    /// Where the channels do not tell all coordinates, those are the smallest that fit.
    member _.Project(motion: Matrix<float>) : Matrix<float> = projector.Value * motion

    member _.Project(motion: Vector<float>) : float[] = (projector.Value * motion).ToArray()

    /// Samples of the channels, less the offset.
    member _.Motion(samples: Matrix<float>) : Matrix<float> =
        samples.MapIndexed((fun i _ value -> value - offsets[i]), Zeros.Include)

    /// Writes the channels at one row of a motion. `inputs` holds u at that row, and is empty in free motion.
    member _.Write(motion: MotionRows, row: int, inputs: ReadOnlySpan<float>, sample: Span<float>) : unit =
        ReadOnlySpan(offsets).CopyTo sample

        for k in 0 .. terms.Length - 1 do
            match terms[k].Source with
            | OutputSource.Input ->
                if not inputs.IsEmpty then
                    Columns.Combine(ReadOnlySpan entries[k], inputs, sample)
            | OutputSource.Products ->
                let list = ArrayPool<float>.Shared.Rent(rank + products.Count)
                Array.blit motion.Positions (row * rank) list 0 rank
                products.Complete(Span list)
                Columns.Combine(ReadOnlySpan entries[k], ReadOnlySpan(list, rank, products.Count), sample)
                ArrayPool<float>.Shared.Return list
            | derivative ->
                let factors = ReadOnlySpan(motion.Signal(int derivative), row * rank, rank)
                Columns.Combine(ReadOnlySpan entries[k], factors, sample)

    /// The channels at some rows of a motion, with a column for each. `inputs` is count × inputs, or empty.
    member this.Apply(motion: MotionRows, first: int, count: int, inputs: float[]) : Matrix<float> =
        let samples = Array.zeroCreate (channels.Length * count)
        let width = inputs.Length / max 1 count

        for k in 0 .. count - 1 do
            let sample = Span(samples, k * channels.Length, channels.Length)
            this.Write(motion, first + k, ReadOnlySpan(inputs, k * width, width), sample)

        Operators.columns channels.Length samples

    /// Each channel written out, given symbols for q, q', q'' and u.
    member _.Formulas(symbols: Formula[][]) : Formula[] =
        let factors (source: OutputSource) =
            if source = OutputSource.Products then
                products.Of(symbols[0], (fun left right -> Formula.op_Multiply (left, right)))
            else
                symbols[int source]

        Array.init channels.Length (fun i ->
            let summands =
                terms
                |> Array.map (fun term -> Formula.Dot(term.Matrix.Row i, factors term.Source))

            Formula.Sum [ yield! summands; Formula.op_Implicit offsets[i] ])

    member this.Select(rows: int[]) : OutputMap =
        if rows.Length = channels.Length && rows = Array.init rows.Length id then
            this
        else
            let pick (matrix: Matrix<float>) =
                CreateMatrix.Dense(rows.Length, matrix.ColumnCount, fun i j -> matrix.At(rows[i], j))

            let pickEntries (vector: Vector<float>) =
                CreateVector.Dense(rows.Length, fun i -> vector[rows[i]])

            let chosen = rows |> Array.map (Array.get channels)
            OutputMap(chosen, pickEntries offset, pickEntries weights, pick shapes, mapRows pick extras)

    /// The map for small motion about the channels' rest: without H and the offset.
    member _.Linearised() : OutputMap =
        let linear =
            extras |> Array.filter (fun term -> term.Source <> OutputSource.Products)

        OutputMap(channels, 0.0 * offset, weights, shapes, linear)

    /// The same map, with the zero of each channel moved.
    member _.Shifted(by: Vector<float>) : OutputMap =
        OutputMap(channels, offset + by, weights, shapes, extras)

    /// The map to other channels, each a linear combination of these. `combine` takes rows of these to rows of those.
    member _.Combined
        (others: Channel[], otherWeights: Vector<float>, combine: Func<Matrix<float>, Matrix<float>>)
        : OutputMap =
        let otherOffset = (combine.Invoke(offset.ToColumnMatrix())).Column 0
        OutputMap(others, otherOffset, otherWeights, combine.Invoke shapes, mapRows combine.Invoke extras)

    /// The map to more channels, of which each is one of these or a derivative of one. `sources` gives that one.
    /// A derivative has no offset, and sees only the motion of its point. That of a curved channel is refused, since no
    /// matrix holds the rate of H.
    member this.WithDerivatives(all: Channel[], sources: int[], allWeights: Vector<float>) : OutputMap =
        let isOwn i =
            all[i].Quantity = channels[sources[i]].Quantity

        for i in 0 .. all.Length - 1 do
            if not (isOwn i) && this.IsCurved sources[i] then
                let cause =
                    $"'{all[i].Name}' is a derivative of '{channels[sources[i]].Name}', whose motion is curved"

                raise (InputException $"{cause}. The model cannot give it, so leave it out with --channels.")

        let spread (keeps: int -> bool) (matrix: Matrix<float>) =
            CreateMatrix.Dense(
                all.Length,
                matrix.ColumnCount,
                fun i j -> if keeps i then matrix[sources[i], j] else 0.0
            )

        let allOffsets = (spread isOwn (offset.ToColumnMatrix())).Column 0
        OutputMap(all, allOffsets, allWeights, spread (fun _ -> true) shapes, mapRows (spread isOwn) extras)

    /// The same points, where each channel measures the given quantity.
    /// The offset of one that changes is unknown, and taken as zero.
    member this.Measuring(quantities: Quantity[]) : OutputMap =
        let changes i = quantities[i] <> channels[i].Quantity

        let isPlain i =
            extras |> Array.forall (fun term -> term.Matrix.Row(i).InfinityNorm() = 0.0)

        let changed = Array.filter changes [| 0 .. channels.Length - 1 |]

        match changed |> Array.tryFind (isPlain >> not) with
        | Some i ->
            let own = channels[i].Quantity.ToString().ToLowerInvariant()

            raise (
                InputException
                    $"The model knows only the {own} of '{channels[i].Name}'. Give that, and leave out --quantity."
            )
        | None when changed.Length = 0 -> this
        | None ->
            let others =
                Array.map2 (fun (channel: Channel) quantity -> channel.Measuring quantity) channels quantities

            OutputMap(
                others,
                offset.MapIndexed(fun i value -> if changes i then 0.0 else value),
                weights,
                shapes,
                extras
            )

    /// For least squares on very many channels: a map to no more channels than it has columns, and what turns samples of
    /// the real channels into samples of those. Distances between the two are the weighted ones, but for a constant.
    member this.Condensed() : OutputMap * (Matrix<float> -> Matrix<float>) =
        let all =
            terms
            |> Array.map _.Matrix
            |> Array.reduce (fun left right -> left.Append right)

        let count = min channels.Length all.ColumnCount

        let basis =
            if channels.Length < all.ColumnCount then
                CreateMatrix.DenseIdentity count
            else
                (weighted all).QR().Q

        let rotation = Operators.flat ((weighted basis).Transpose())

        let rotate (samples: Matrix<float>) =
            let values = Operators.flat samples
            let rotated = Array.zeroCreate (count * samples.ColumnCount)

            for k in 0 .. samples.ColumnCount - 1 do
                let sample = ReadOnlySpan(values, k * channels.Length, channels.Length)
                Columns.Combine(ReadOnlySpan rotation, sample, Span(rotated, k * count, count))

            Operators.columns count rotated

        let unnamed = Array.create count (Channel("", "", null, channels[0].Quantity))
        let none = CreateMatrix.Dense(count, rank)

        OutputMap(unnamed, CreateVector.Dense count, CreateVector.Dense(count, 1.0), none, mapRows rotate terms),
        this.Motion >> rotate
