namespace LOpInf.Mechanics

open System
open System.Numerics
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// When one side of a stop is closed in a periodic motion, and the exact harmonics of its force. Taken at even phases,
/// that force would depend on where the kink falls between them, by more than a light damping takes.
/// `stretch` is the series of the motion along `direction`, and the stop is closed where that exceeds `gap`.
[<Sealed>]
type internal Closure(grid: FourierGrid, direction: Vector<float>, stiffness: float, gap: float, stretch: Vector<float>)
    =
    /// They find a phase to 1e-10. The force is zero there, so its error is the square of that.
    static let bisections = 30

    let step = Math.Tau / float grid.Phases

    let penetration =
        stretch.MapIndexed((fun wave value -> if wave = 0 then value - gap else value), Zeros.Include)

    /// The penetration at a phase, differentiated so many times, by Horner's rule.
    let at (order: int) (phase: float) : float =
        let turn = Complex.FromPolarCoordinates(1.0, phase)
        let mutable sum = Complex.Zero

        for harmonic in grid.Waves / 2 .. -1 .. 1 do
            let own = Complex(penetration[2 * harmonic - 1], -penetration[2 * harmonic])

            sum <-
                (sum
                 + (if order = 0 then
                        own
                    else
                        own * Complex(0.0, float harmonic)))
                * turn

        if order = 0 then sum.Real + penetration[0] else sum.Real

    /// The zeros of a derivative, given its values at phases between which it has at most one.
    let zeros (order: int) (samples: (float * float)[]) : float[] =
        [|
            for (before, first), (after, second) in Array.pairwise samples do
                if (first > 0.0) <> (second > 0.0) then
                    let halve (low: float, high: float) _ =
                        let middle = (low + high) / 2.0

                        if (at order middle > 0.0) = (first > 0.0) then
                            middle, high
                        else
                            low, middle

                    fst (Seq.fold halve (before, after) (seq { 1..bisections }))
        |]

    let sampled (order: int) : (float * float)[] =
        let values = grid.Values(penetration.ToRowMatrix(), order)
        Array.init (grid.Phases + 1) (fun k -> float k * step, values.At(0, k % grid.Phases))

    /// The intervals of phase in which it is closed. A touch may be shorter than a step, so turning points count too.
    let intervals =
        let turns = zeros 1 (sampled 1) |> Array.map (fun phase -> phase, at 0 phase)
        let samples = Array.append (sampled 0) turns |> Array.sortBy fst
        let crossings = zeros 0 samples

        if snd samples[0] > 0.0 then
            [| 0.0; yield! crossings; Math.Tau |]
        else
            crossings
        |> Array.chunkBySize 2
        |> Array.map (fun ends -> ends[0], Array.last ends)

    let byStretch = lazy (stiffness * grid.ProductsWithin intervals)

    /// Those sides of a stop that close under a series of rank × waves.
    static member Of(grid: FourierGrid, series: Matrix<float>, contact: Contact) : Closure[] =
        [|
            for sense, gap in [ 1.0, contact.GapAbove; -1.0, contact.GapBelow ] do
                if Double.IsFinite gap then
                    let direction = sense * CreateVector.Dense contact.Direction
                    let side = Closure(grid, direction, contact.Stiffness, gap, direction * series)

                    if side.Closes then
                        side
        |]

    member _.Closes: bool = intervals.Length > 0
    member _.Direction: Vector<float> = direction

    /// The series of its force along the direction.
    member _.Force: Vector<float> = byStretch.Value * penetration

    /// The derivative of that by the series of the stretch.
    member _.ByStretch: Matrix<float> = byStretch.Value

    /// Its mean stiffness in the step that leads to each phase.
    member _.StepStiffness: float[] =
        Array.init grid.Phases (fun k ->
            let start = float ((k + grid.Phases - 1) % grid.Phases) * step

            let overlap (first: float, last: float) =
                max 0.0 (min last (start + step) - max first start)

            stiffness * Array.sumBy overlap intervals / step)
