namespace LOpInf.Mechanics

open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// The motion that a model was learned from.
[<NoComparison; NoEquality>]
type internal Extent =
    {
        /// The largest size of each coordinate.
        Positions: float[]
        /// The largest rate of each coordinate.
        Velocities: float[]
        /// The period of the dominant motion.
        Period: float
    }

    /// From positions and velocities with a column for each sample.
    static member Of(positions: Matrix<float>, velocities: Matrix<float>) : Extent =
        let peaks (motion: Matrix<float>) =
            [| for row in motion.EnumerateRows() -> row.InfinityNorm() |]

        {
            Positions = peaks positions
            Velocities = peaks velocities
            Period = 2.0 * System.Math.PI * positions.FrobeniusNorm() / velocities.FrobeniusNorm()
        }

/// A reduced model: channels = Offset + Basis · q, where q obeys Dynamics.
/// Where the quantity is velocity or acceleration, q' or q'' stands in place of q.
[<NoComparison; NoEquality>]
type internal Model =
    {
        Method: string
        Channels: Channel[]
        Quantity: Quantity
        Offset: Vector<float>
        /// What each channel is multiplied by before it is compared with others: 1 unless their units differ.
        Weights: Vector<float>
        /// Channels × rank.
        Basis: Matrix<float>
        Dynamics: Dynamics
        Extent: Extent
    }

    member this.Rank: int = this.Dynamics.Size

    /// The same model, for channels that measure another quantity. Their offsets are unknown, and taken as zero.
    member this.Measuring(quantity: Quantity) : Model =
        if quantity = this.Quantity then
            this
        else
            { this with
                Quantity = quantity
                Offset = 0.0 * this.Offset
            }

    member this.Under(load: Load) : Model =
        { this with
            Dynamics = this.Dynamics.Under load
        }

    /// The place of a channel that a user has named somewhere.
    member this.IndexOf(name: string, where: string) : int =
        match this.Channels |> Array.tryFindIndex (fun channel -> channel.Name = name) with
        | Some found -> found
        | None ->
            let names = this.Channels |> Seq.truncate 12 |> Seq.map _.Name |> String.concat ", "

            raise (
                InputException $"{where}: the model has no channel '{name}'. Name one of its own, which begin {names}."
            )

    /// Rows of channels, each times its weight.
    member this.Weighted(rows: Matrix<float>) : Matrix<float> =
        rows.MapIndexed(fun i _ value -> this.Weights[i] * value)

    /// Some channels of reduced motion that has a column for each sample.
    member this.Lift(rows: int[], reduced: Matrix<float>) : Matrix<float> =
        let coordinates, channels =
            Operators.flat reduced, Array.zeroCreate (rows.Length * reduced.ColumnCount)

        let pick (all: float[]) (first: int) =
            rows |> Array.map (fun row -> all[first + row])

        let offset = pick (this.Offset.ToArray()) 0

        let shapes =
            Array.init this.Rank (fun j -> pick (Operators.flat this.Basis) (j * this.Channels.Length))

        for k in 0 .. reduced.ColumnCount - 1 do
            Array.blit offset 0 channels (k * rows.Length) rows.Length

            for j in 0 .. this.Rank - 1 do
                let shape, coordinate, first =
                    shapes[j], coordinates[k * this.Rank + j], k * rows.Length

                for i in 0 .. shape.Length - 1 do
                    channels[first + i] <- channels[first + i] + coordinate * shape[i]

        Operators.columns rows.Length channels

    /// The channels, less the offset.
    member this.Motion(channels: Matrix<float>) : Matrix<float> =
        channels.MapIndexed((fun i _ value -> value - this.Offset[i]), Zeros.Include)
