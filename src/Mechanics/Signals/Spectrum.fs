module internal LOpInf.Mechanics.Spectrum

open System
open System.Numerics
open MathNet.Numerics
open MathNet.Numerics.Interpolation
open LOpInf.Kernels

/// Rises from 0 to 1 along half a cosine as x does.
let ramp (x: float) : float =
    (1.0 - cos (Math.PI * Math.Clamp(x, 0.0, 1.0))) / 2.0

/// One channel of a record at even steps. Long gaps are crossed in a straight line, where a spline would swing out.
let evenly (record: Record) (values: float[]) : float[] =
    if record.IsEven then
        values
    else
        let times = record.Times

        let smooth, straight =
            CubicSpline.InterpolateNaturalSorted(times, values), LinearSpline.InterpolateSorted(times, values)

        Array.init (int (record.Duration / record.Step) + 1) (fun k ->
            let time = times[0] + float k * record.Step
            let found = Array.BinarySearch(times, time)
            let after = Math.Clamp((if found < 0 then ~~~found else found), 1, times.Length - 1)

            if times[after] - times[after - 1] > 8.0 * record.Step then
                straight.Interpolate time
            else
                smooth.Interpolate time)

/// All channels of a record at even steps.
let evenRows (record: Record) : float[][] =
    record.Values.ToRowArrays() |> Array.map (evenly record)

/// The discrete Fourier transform, after padding with zeros to a power of two.
let transform (values: float[]) : Complex[] =
    Fft.OfReal(ReadOnlySpan values, Euclid.CeilingToPowerOfTwo values.Length)

/// The values about their mean, and their weights. Only the ends are tapered, since a ring-down has most of its energy at the start.
let private tapered (values: float[]) : float[] * float[] =
    let count, mean = float values.Length, Array.average values

    let taper =
        Array.init values.Length (fun k -> ramp (20.0 * (0.5 + min (float k) (count - 1.0 - float k)) / count))

    Array.map2 (fun value weight -> (value - mean) * weight) values taper, taper

/// The periodogram, in equal bins from zero to just under half the sampling rate. White noise has its variance in each.
let power (values: float[]) : float[] =
    let signal, taper = tapered values

    let bins, scale =
        transform signal, taper |> Array.sumBy (fun weight -> weight * weight)

    Array.init (bins.Length / 2) (fun k -> bins[k].MagnitudeSquared() / scale)

/// Frequencies in Hz, and the amplitude that a steady sinusoid would have at each. A short record is padded, so that its peaks are not missed.
let amplitudes (step: float) (values: float[]) : float[] * float[] =
    let signal, taper = tapered values

    let bins, scale =
        transform (Array.append signal (Array.zeroCreate (min (2 * values.Length) 8192))), 2.0 / Array.sum taper

    Array.init (bins.Length / 2) (fun k -> float k / (float bins.Length * step)),
    Array.init (bins.Length / 2) (fun k -> scale * bins[k].Magnitude)

/// The frequencies in Hz that stand out from their neighbours and from the noise, the strongest first. `bins` is the power of so
/// many samples.
let peaksIn (step: float) (samples: int) (bins: float[]) : float[] =
    let least = max (1e-3 * Array.max bins) (30.0 * Statistics.Statistics.Median bins)

    [|
        // Under three cycles in the whole record are a drift.
        for k in 6 * bins.Length / samples .. bins.Length - 2 do
            // The side lobes of a peak lie within a few bins of it, or on a slope up to it.
            let reach = 6 + k / 16

            if
                bins[k] > least
                && bins[k] > bins[k - 1]
                && bins[k] >= bins[k + 1]
                && bins[k] >= Array.max bins[max 0 (k - reach) .. k + reach]
            then
                let left, middle, right =
                    log (bins[k - 1] + 1e-300), log bins[k], log (bins[k + 1] + 1e-300)

                bins[k],
                (float k + (left - right) / (2.0 * (left - 2.0 * middle + right)))
                / (2.0 * float bins.Length * step)
    |]
    |> Array.sortByDescending fst
    |> Array.map snd

let peaks (step: float) (values: float[]) : float[] =
    power values |> peaksIn step values.Length
