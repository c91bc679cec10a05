namespace LOpInf.Mechanics

open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// The motion that a model was learned from.
[<Sealed>]
type internal TrainingRange(positions: float[], velocities: float[], period: float, opening: float, zerosVary: bool) =
    new(positions: float[], velocities: float[], period: float) =
        TrainingRange(positions, velocities, period, period, false)

    /// The largest size of each coordinate.
    member _.Positions: float[] = positions

    /// The largest rate of each coordinate.
    member _.Velocities: float[] = velocities

    /// The period of the dominant motion.
    member _.Period: float = period

    /// How long a record must be watched to tell its state. It is more than a period where modes outnumber channels,
    /// or where noise in the amplitude would soon spoil the phase.
    member _.Opening: float = opening

    /// Whether the state shows only in the course of the motion, and not in a few samples.
    member _.NeedsLongOpening: bool = opening > period

    /// Whether each record may have its own zero of the channels, as those of accelerometers have.
    member _.ZerosVary: bool = zerosVary

    member _.WithVaryingZeros() : TrainingRange =
        TrainingRange(positions, velocities, period, opening, true)

    member _.WithOpening(other: float) : TrainingRange =
        TrainingRange(positions, velocities, period, other, zerosVary)

    /// From positions and velocities with a column for each sample.
    static member Of(positions: Matrix<float>, velocities: Matrix<float>) : TrainingRange =
        let peaks (motion: Matrix<float>) =
            [| for row in motion.EnumerateRows() -> row.InfinityNorm() |]

        let period =
            2.0 * System.Math.PI * positions.FrobeniusNorm() / velocities.FrobeniusNorm()

        TrainingRange(peaks positions, peaks velocities, period)

    /// The multiple of a shape at which it reaches the edge of the range.
    member _.EdgeAlong(shape: Vector<float>) : float =
        Seq.map2 (fun range entry -> range / abs entry) positions shape |> Seq.min

/// A reduced model: its equations of motion, and how the channels follow from their solution.
[<NoComparison; NoEquality>]
type internal Model =
    {
        Dynamics: Dynamics
        /// One for each column of B and D.
        Inputs: Channel[]
        Outputs: OutputMap
        Range: TrainingRange
        Provenance: Provenance
    }

    member this.Rank: int = this.Dynamics.Size
    member this.Channels: Channel[] = this.Outputs.Channels

    member this.WithOutputs(outputs: OutputMap) : Model = { this with Outputs = outputs }

    member this.WithVaryingZeros() : Model =
        { this with
            Range = this.Range.WithVaryingZeros()
        }

    member this.WithOpening(opening: float) : Model =
        { this with
            Range = this.Range.WithOpening opening
        }

    member this.WithProvenance(provenance: Provenance) : Model = { this with Provenance = provenance }

    /// The same model, for channels that measure what the given ones do.
    member this.Measuring(channels: Channel[]) : Model =
        this.WithOutputs(this.Outputs.Measuring(channels |> Array.map _.Quantity))

    member this.Measuring(quantity: Quantity) : Model =
        this.WithOutputs(this.Outputs.Measuring(Array.create this.Channels.Length quantity))

    /// The place of a channel that a user has named somewhere.
    member this.IndexOf(name: string, where: string) : int =
        match this.Channels |> Array.tryFindIndex (fun channel -> channel.Name = name) with
        | Some found -> found
        | None ->
            let names = this.Channels |> Seq.truncate 12 |> Seq.map _.Name |> String.concat ", "

            raise (
                InputException $"{where}: the model has no channel '{name}'. Name one of its own, which begin {names}."
            )
