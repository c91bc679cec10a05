namespace LOpInf.Mechanics

open System
open System.Numerics
open MathNet.Numerics.Random
open LOpInf.Kernels

/// The course of a load in time, at an amplitude of one. Frequencies are in Hz.
[<NoComparison>]
type internal Waveform =
    | Sine of frequency: float
    /// The frequency changes evenly over the duration.
    | Sweep of start: float * finish: float
    | HalfSine of width: float
    /// A multisine with random phases, whose period is the duration and whose root mean square is one.
    | Noise of lowest: float * highest: float * seed: int
    /// Its first sample is at the start.
    | Recorded of Record

module internal Waveforms =
    /// A step then turns a sine by 0.3 radians, as far as it may turn a model's fastest mode.
    [<Literal>]
    let private StepsPerPeriod = 21.0

    /// The steps then miss less than 0.1% of a pulse's impulse.
    [<Literal>]
    let private StepsPerPulse = 32.0

    /// Samples in a period of the highest line of a multisine. A band-limited signal needs 2.2.
    [<Literal>]
    let private Oversampling = 2.5

    /// A line this part of their spacing outside a band is on its edge, but for rounding.
    [<Literal>]
    let private Rounding = 1e-9

    /// The first and the last multiple of 1 / duration in a band, without zero.
    let private lines (lowest: float) (highest: float) (duration: float) : int * int =
        max 1 (int (ceil (lowest * duration - Rounding))), int (floor (highest * duration + Rounding))

    /// Line k has the generator's k-th number as its phase, so a seed gives the same lines in every band.
    let private multisine (lowest: float) (highest: float) (seed: int) (duration: float) : ISignal =
        let first, last = lines lowest highest duration

        let size =
            int (BitOperations.RoundUpToPowerOf2(uint (ceil (Oversampling * float last))))

        let height = sqrt (2.0 / float (last - first + 1))
        let generator = MersenneTwister(seed, false)
        let bins = Array.zeroCreate<Complex> size

        for line in 1..last do
            let phase = 2.0 * Math.PI * generator.NextDouble()

            if line >= first then
                bins[line] <- Complex.FromPolarCoordinates(height, phase)

        Fft.Backward(bins, 1.0)

        // The period goes on past both ends, as far as the interpolation looks.
        let samples =
            [| -BandLimitedSignal.HalfWidth .. size + BandLimitedSignal.HalfWidth |]

        let times = samples |> Array.map (fun k -> float k * duration / float size)
        let values = samples |> Array.map (fun k -> bins[k &&& (size - 1)].Real)
        SampledSignal(times, values, true)

    /// `period` is that of the model's motion, which decides what lies between the samples of a record.
    let signal (waveform: Waveform) (duration: float) (period: float) : ISignal =
        match waveform with
        | Sine frequency -> Chirp(frequency, 0.0, infinity, 1.0 / (StepsPerPeriod * frequency))
        | Sweep(start, finish) ->
            Chirp(start, (finish - start) / duration, infinity, 1.0 / (StepsPerPeriod * max start finish))
        | HalfSine width -> Chirp(0.5 / width, 0.0, width, width / StepsPerPulse)
        | Noise(lowest, highest, seed) -> multisine lowest highest seed duration
        | Recorded record -> record.AsInput(record.Times[0], period).Signal
