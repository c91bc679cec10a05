namespace LOpInf.Mechanics

open System
open System.Numerics.Tensors
open LOpInf.Kernels

/// Squared norms, of the difference from a record and of the record's own motion: their sums and their peaks.
[<Struct>]
type internal Discrepancy =
    {
        Misfit: float
        Motion: float
        PeakMisfit: float
        PeakMotion: float
    }

    static member Zero: Discrepancy = Discrepancy.OfSample(0.0, 0.0)

    static member OfSample(misfit: float, motion: float) : Discrepancy =
        {
            Misfit = misfit
            Motion = motion
            PeakMisfit = misfit
            PeakMotion = motion
        }

    static member Sum(a: Discrepancy, b: Discrepancy) : Discrepancy =
        {
            Misfit = a.Misfit + b.Misfit
            Motion = a.Motion + b.Motion
            PeakMisfit = max a.PeakMisfit b.PeakMisfit
            PeakMotion = max a.PeakMotion b.PeakMotion
        }

    static member Total(parts: Discrepancy seq) : Discrepancy =
        parts |> Seq.fold (fun sum part -> Discrepancy.Sum(sum, part)) Discrepancy.Zero

    /// The norm of the difference, over the norm of the motion.
    member this.Error: float = sqrt (this.Misfit / this.Motion)

    /// The largest difference, over the largest motion.
    member this.PeakError: float = sqrt (this.PeakMisfit / this.PeakMotion)

/// What a case is compared with.
[<NoComparison; NoEquality>]
type internal Reference =
    {
        /// From the case's motion to the channels. Those of a batch differ only in their coefficients.
        Outputs: OutputMap
        /// Rows × channels.
        Values: float[]
        /// Rows × inputs, or empty.
        Inputs: float[]
        /// Earlier rows do not count.
        FirstRow: int
    }

/// Compares the channels with a reference for each case as the integration runs, and keeps no history.
[<Sealed>]
type internal Discrepancies(references: Reference[]) =
    let offsets = references |> Array.map _.Outputs.Offset.ToArray()
    let wanted = references[0].Outputs.Signals
    let sums = Array.create references.Length Discrepancy.Zero

    let samples = Array.map Array.copy offsets

    member _.Sums: Discrepancy[] = sums

    interface IRecorder with
        member _.Wanted = wanted

        member _.Take(case, firstRow, count, rows) =
            let reference = references[case]
            let outputs = reference.Outputs
            let offset = offsets[case]
            let inputs = reference.Inputs.Length / (reference.Values.Length / offset.Length)
            let sample = samples[case]
            let mutable sum = if firstRow = 0 then Discrepancy.Zero else sums[case]

            for row in max firstRow reference.FirstRow .. firstRow + count - 1 do
                outputs.Write(rows, row - firstRow, ReadOnlySpan(reference.Inputs, row * inputs, inputs), Span sample)
                let recorded = ReadOnlySpan(reference.Values, row * offset.Length, offset.Length)
                let misfit = TensorPrimitives.Distance<float>(recorded, ReadOnlySpan sample)
                let motion = TensorPrimitives.Distance<float>(recorded, ReadOnlySpan offset)
                sum <- Discrepancy.Sum(sum, Discrepancy.OfSample(misfit * misfit, motion * motion))

            sums[case] <- sum
