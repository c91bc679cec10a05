/// Filters without phase shift. A record is continued past both ends by linear prediction, so that its ends stay usable.
module internal LOpInf.Mechanics.Filter

open System
open System.Numerics
open LOpInf.Kernels
open MathNet.Numerics.Interpolation
open MathNet.Numerics.LinearAlgebra

/// A band falls to zero over this part of the frequency at its edge.
[<Literal>]
let private Skirt = 0.3

/// Burg's method: the weights a with x[k] + Σ a[j] x[k - j] ≈ 0. Predictions made with them never grow.
let private predictor (order: int) (values: float[]) : float[] =
    let forward, backward = Array.copy values, Array.copy values

    let extend (weights: float[]) m =
        let mutable cross, squares = 0.0, 1e-300

        for k in m .. values.Length - 1 do
            cross <- cross + forward[k] * backward[k - 1]
            squares <- squares + forward[k] * forward[k] + backward[k - 1] * backward[k - 1]

        let reflection = -2.0 * (1.0 - 1e-7) * cross / squares

        for k in values.Length - 1 .. -1 .. m do
            backward[k] <- backward[k - 1] + reflection * forward[k]
            forward[k] <- forward[k] + reflection * backward[k - 1]

        let padded = Array.append weights [| 0.0 |]
        padded |> Array.mapi (fun j weight -> weight + reflection * padded[m - j])

    Array.fold extend [| 1.0 |] [| 1..order |]

/// The samples that would follow some about zero, in which no period is much longer than the given one.
let extrapolate (period: int) (count: int) (values: float[]) : float[] =
    let order = min (Math.Clamp(period, 16, 256)) (values.Length / 3)
    let recent = values[max 0 (values.Length - 6 * max order period) ..]

    let weights, all =
        predictor order recent, Array.append recent (Array.zeroCreate count)

    for k in recent.Length .. all.Length - 1 do
        for j in 1..order do
            all[k] <- all[k] - weights[j] * all[k - j]

    // Rounding can upset the prediction of a signal without noise.
    let limit = 3.0 * (recent |> Array.map abs |> Array.max)

    all[recent.Length ..]
    |> Array.map (fun value -> if abs value <= limit then value else 0.0)

/// The same, fading out.
let private continuation (period: int) (count: int) (values: float[]) : float[] =
    extrapolate period count values
    |> Array.mapi (fun k value -> value * Spectrum.ramp (2.0 - 2.0 * float k / float count))

/// Multiplies the spectrum by a function of the frequency, in cycles a sample and of either sign. `lowest` is the lowest one that matters.
let private multiply (gain: float -> Complex) (lowest: float) (values: float[]) : Complex[] =
    let mean, period =
        Array.average values, int (min (float values.Length) (1.0 / lowest))

    let centred, margin = values |> Array.map (fun value -> value - mean), 8 * period
    let before = centred |> Array.rev |> continuation period margin |> Array.rev

    let bins =
        Array.concat [ before; centred; continuation period margin centred ]
        |> Spectrum.transform

    for k in 0 .. bins.Length - 1 do
        bins[k] <-
            bins[k]
            * gain (float (if 2 * k > bins.Length then k - bins.Length else k) / float bins.Length)

    Fft.Backward(bins, 1.0 / float bins.Length)
    Array.init values.Length (fun k -> bins[margin + k] + (gain 0.0).Real * mean)

/// A real filter, given by its gain at frequencies from zero up.
let private apply (gain: float -> Complex) (lowest: float) (values: float[]) : float[] =
    multiply
        (fun cycles ->
            if cycles < 0.0 then
                Complex.Conjugate(gain -cycles)
            else
                gain cycles)
        lowest
        values
    |> Array.map _.Real

let private above (edge: float) (frequency: float) : float =
    if edge = 0.0 then
        1.0
    else
        Spectrum.ramp ((frequency / edge - 1.0) / Skirt + 1.0)

let private within (low: float) (high: float) (frequency: float) : float =
    above low frequency * Spectrum.ramp ((1.0 - frequency / high) / Skirt + 1.0)

/// The analytic signal of even samples, in a band of frequencies in cycles a sample.
let analytic (low: float) (high: float) (values: float[]) : Complex[] =
    multiply (fun cycles -> Complex((if cycles > 0.0 then 2.0 * within low high cycles else 0.0), 0.0)) low values

/// Keeps the frequencies from low to high, in Hz, as they are.
let bandPass (low: float) (high: float) (record: Record) : Record =
    let step = record.Step

    let gain cycles =
        Complex(within (low * step) (high * step) cycles, 0.0)

    let filter (row: Vector<float>) =
        let even =
            row.ToArray()
            |> Spectrum.evenly record
            |> apply gain (step * (if low > 0.0 then low else high))

        if record.IsEven then
            even
        else
            let spline =
                CubicSpline.InterpolateNaturalSorted(
                    Array.init even.Length (fun k -> record.Times[0] + float k * step),
                    even
                )

            record.Times |> Array.map spline.Interpolate

    record.Values.EnumerateRows()
    |> Seq.map filter
    |> Array.ofSeq
    |> CreateMatrix.DenseOfRowArrays
    |> record.WithValues

/// Integrates even samples `times` times, without the drift that lies below an angular frequency.
let integrate (times: int) (lowest: float) (step: float) (values: float[]) : float[] =
    let edge = lowest * step / (2.0 * Math.PI)

    let gain cycles =
        if cycles = 0.0 then
            Complex.Zero
        else
            above edge cycles
            * Complex.Pow(Complex(0.0, 2.0 * Math.PI * cycles / step), -float times)

    apply gain edge values
