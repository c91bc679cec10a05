module internal LOpInf.Mechanics.Energies

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// What turns a channel's unit into metres, or per second as often as it needs. None where the unit is not known.
let toMetres (measure: string) : float option =
    match measure.Split('/')[0] with
    | "m" -> Some 1.0
    | "cm" -> Some 1e-2
    | "mm" -> Some 1e-3
    | "um"
    | "µm"
    | "μm" -> Some 1e-6
    | "in" -> Some 0.0254
    | "g" -> Some 9.80665
    | _ -> None

/// The motion along the shape that holds most of it, scaled so that its square is the mean of the channels' squares.
let principal (record: Record) : float[] =
    let mean = record.Values.RowSums() / float record.Samples

    let scale =
        record.Channels
        |> Array.map (fun channel -> defaultArg (toMetres channel.Unit) 1.0)

    let centred =
        record.Values.MapIndexed((fun i _ value -> scale[i] * (value - mean[i])), Zeros.Include)

    let improve (shape: Vector<float>) _ =
        (centred * centred.TransposeThisAndMultiply shape).Normalize 2.0

    let shape =
        List.fold improve (centred.Column(centred.ColumnNorms(2.0).MaximumIndex())) [ 1..12 ]

    (centred.TransposeThisAndMultiply shape / sqrt (float record.Channels.Length)).ToArray()

/// Each swing of the dominant mode with its peak kinetic energy, where the channels share the mass equally.
let ofSwings (mass: float) (quantity: Quantity) (record: Record) : (Swing * float)[] =
    [|
        for swing in Backbone.ofValues record (principal record) ->
            swing,
            mass / 2.0
            * (swing.Amplitude
               * (2.0 * Math.PI * swing.Frequency) ** (1.0 - float (int quantity)))
              ** 2.0
    |]

/// Kinetic plus potential energy at some rows of a trajectory.
let along (dynamics: Dynamics) (run: Trajectory) (rows: int[]) : float[] =
    let size = dynamics.Size

    rows
    |> Array.map (fun row ->
        dynamics.Energy(ReadOnlySpan(run.Positions, row * size, size), ReadOnlySpan(run.Velocities, row * size, size)))
