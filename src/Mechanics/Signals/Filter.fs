/// Filters without phase shift. A record is continued past both ends by linear prediction, so that its ends stay usable.
module internal LOpInf.Mechanics.Filter

open System
open System.Numerics
open MathNet.Numerics.IntegralTransforms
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
    let weights, all = predictor order recent, Array.append recent (Array.zeroCreate count)

    for k in recent.Length .. all.Length - 1 do
        for j in 1..order do
            all[k] <- all[k] - weights[j] * all[k - j]

    // Rounding can upset the prediction of a signal without noise.
    let limit = 3.0 * (recent |> Array.map abs |> Array.max)
    all[recent.Length ..] |> Array.map (fun value -> if abs value <= limit then value else 0.0)

/// The same, fading out.
let private continuation (period: int) (count: int) (values: float[]) : float[] =
    extrapolate period count values |> Array.mapi (fun k value -> value * Spectrum.ramp (2.0 - 2.0 * float k / float count))

/// Multiplies the spectrum by a function of the frequency, in cycles a sample. `lowest` is the lowest one that matters.
let private apply (gain: float -> Complex) (lowest: float) (values: float[]) : float[] =
    let mean, period =
        Array.average values, int (min (float values.Length) (1.0 / lowest))

    let centred, margin = values |> Array.map (fun value -> value - mean), 8 * period
    let before = centred |> Array.rev |> continuation period margin |> Array.rev

    let bins =
        Array.concat [ before; centred; continuation period margin centred ]
        |> Spectrum.transform

    for k in 0 .. bins.Length - 1 do
        let factor = gain (float (min k (bins.Length - k)) / float bins.Length)

        bins[k] <-
            bins[k]
            * (if 2 * k > bins.Length then
                   Complex.Conjugate factor
               else
                   factor)

    Fourier.Inverse(bins, FourierOptions.Matlab)
    Array.init values.Length (fun k -> bins[margin + k].Real + (gain 0.0).Real * mean)

let private above (edge: float) (frequency: float) : float =
    if edge = 0.0 then
        1.0
    else
        Spectrum.ramp ((frequency / edge - 1.0) / Skirt + 1.0)

/// Keeps the frequencies from low to high, in Hz, as they are.
let bandPass (low: float) (high: float) (record: Record) : Record =
    let step = record.Step

    let gain cycles =
        Complex(
            above (low * step) cycles
            * Spectrum.ramp ((1.0 - cycles / (high * step)) / Skirt + 1.0),
            0.0
        )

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
