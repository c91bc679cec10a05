namespace LOpInf.Mechanics

open System
open MathNet.Numerics.LinearAlgebra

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

        let period = 2.0 * Math.PI * positions.FrobeniusNorm() / velocities.FrobeniusNorm()

        TrainingRange(peaks positions, peaks velocities, period)

    /// The multiple of a shape at which it reaches the edge of the range.
    member _.EdgeAlong(shape: Vector<float>) : float =
        Seq.map2 (fun range entry -> range / abs entry) positions shape |> Seq.min
