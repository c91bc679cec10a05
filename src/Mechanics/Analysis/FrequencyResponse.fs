namespace LOpInf.Mechanics

open System
open System.Numerics
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra
open MathNet.Numerics.Statistics

/// How the channels answer the inputs at one frequency.
[<NoComparison; NoEquality>]
type internal FrequencyLine =
    {
        /// In Hz.
        Frequency: float
        /// Channels × the inputs that act. NaN for an input that has no power here.
        Response: Matrix<Complex>
        /// For each channel, the part of its power that the inputs explain linearly.
        Coherence: float[]
    }

/// The frequency responses of one level.
[<NoComparison; NoEquality>]
type internal FrequencyResponse =
    {
        Level: Level
        Channels: Channel[]
        /// Those that act.
        Inputs: Channel[]
        /// The number of blows or of segments.
        Averages: int
        /// Where the inputs have power and can be told apart.
        Lines: FrequencyLine[]
    }

/// The H1 estimate and the multiple coherence, from spectra that are averaged over blows or by Welch's method.
module internal FrequencyResponses =
    /// Longer segments would only give more lines than a chart can show.
    [<Literal>]
    let private MaxSegment = 8192

    /// The stretches hold so many segments end to end for each input, and as many again to tell the coherence.
    [<Literal>]
    let private SegmentsPerInput = 2

    /// Segments start this many to a length. The squares of Hann windows then sum to a constant, as a sweep needs.
    [<Literal>]
    let private StartsPerLength = 4

    /// An input has power where its spectrum is within 30 dB of its peak.
    [<Literal>]
    let private MinPower = 1e-3

    /// Inputs cannot be told apart where the determinant of their correlation matrix is below this, for each but one.
    [<Literal>]
    let private MinIndependence = 0.02

    /// The lines below this one hold what is left of offsets and drift.
    [<Literal>]
    let private FirstLine = 2

    /// Samples to transform, with the weight of each.
    [<NoComparison; NoEquality>]
    type private Segment = { Samples: Stretch; Window: float[] }

    let private welchSegments (level: Level) : Segment[] =
        let counts = level.Stretches |> Array.map _.Count
        let fitting = Array.sum counts / (SegmentsPerInput * (level.Acting.Length + 1))
        let length = 1 <<< Int32.Log2(Array.min [| fitting; Array.min counts; MaxSegment |])
        let window = Window.HannPeriodic length

        [|
            for stretch in level.Stretches do
                let room = stretch.Count - length
                let hops = int (ceil (float (StartsPerLength * room) / float length))

                for hop in 0..hops do
                    let first = stretch.First + int (int64 room * int64 hop / int64 (max 1 hops))

                    {
                        Samples =
                            { stretch with
                                First = first
                                Count = length
                            }
                        Window = window
                    }
        |]

    /// A blow begins and ends at rest, so it needs no window.
    let private blowSegments (level: Level) : Segment[] =
        level.Stretches
        |> Array.map (fun stretch ->
            {
                Samples = stretch
                Window = Array.create stretch.Count 1.0
            })

    /// The lines of each signal, padded to a length.
    /// The second half of a segment tells its zero, since a blow is over by then.
    let private transforms (length: int) (segment: Segment) (signals: float[][]) : Complex[][] =
        let count = segment.Samples.Count

        [|
            for signal in signals do
                let values = Array.sub signal segment.Samples.First count
                let zero = ArrayStatistics.Mean values[count / 2 ..]

                let windowed =
                    Array.map2 (fun value weight -> weight * (value - zero)) values segment.Window

                (Spectrum.transform (Array.append windowed (Array.zeroCreate (length - count))))[.. length / 2 - 1]
        |]

    /// Sums over the segments, at one line.
    [<Sealed>]
    type private CrossSpectra(channels: int, inputs: int) =
        /// Σ u uᴴ.
        member val OfInputs: Matrix<Complex> = CreateMatrix.Dense(inputs, inputs)

        /// Σ y uᴴ.
        member val Across: Matrix<Complex> = CreateMatrix.Dense(channels, inputs)

        /// Σ |y|².
        member val OfChannels: float[] = Array.zeroCreate channels

        member this.Add(line: int, u: Complex[][], y: Complex[][]) =
            for j in 0 .. inputs - 1 do
                let conjugate = Complex.Conjugate(u[j][line])

                for i in 0 .. inputs - 1 do
                    this.OfInputs[i, j] <- this.OfInputs[i, j] + u[i][line] * conjugate

                for i in 0 .. channels - 1 do
                    this.Across[i, j] <- this.Across[i, j] + y[i][line] * conjugate

            for i in 0 .. channels - 1 do
                this.OfChannels[i] <- this.OfChannels[i] + (y[i][line]).MagnitudeSquared()

    let private crossSpectra (level: Level) (length: int) (segments: Segment[]) (records: Record[]) : CrossSpectra[] =
        let sums =
            Array.init (length / 2) (fun _ -> CrossSpectra(records[0].Channels.Length, level.Acting.Length))

        for place, own in segments |> Array.groupBy _.Samples.Place do
            let record = records[place]
            let inputs = Levels.signals level record
            let channels = Spectrum.evenRows record

            for segment in own do
                let u = transforms length segment inputs
                let y = transforms length segment channels
                sums |> Array.iteri (fun line sum -> sum.Add(line, u, y))

        sums

    /// None where no input has power, or where those that have move together.
    let private solve (thresholds: float[]) (frequency: float) (sums: CrossSpectra) : FrequencyLine option =
        let power (input: int) = sums.OfInputs[input, input].Real

        let driving =
            [| 0 .. thresholds.Length - 1 |]
            |> Array.filter (fun i -> power i > thresholds[i])

        let sizes = driving |> Array.map (fun input -> Complex(sqrt (power input), 0.0))
        let channels = sums.OfChannels.Length

        let correlation =
            CreateMatrix.Dense(
                driving.Length,
                driving.Length,
                fun i j -> sums.OfInputs[driving[i], driving[j]] / (sizes[i] * sizes[j])
            )

        let moveTogether =
            driving.Length > 1
            && correlation.Determinant().Real < pown MinIndependence (driving.Length - 1)

        if driving.Length = 0 || moveTogether then
            None
        else
            let across =
                CreateMatrix.Dense(channels, driving.Length, fun i j -> sums.Across[i, driving[j]] / sizes[j])

            let scaled = across * correlation.Inverse()
            let response = CreateMatrix.Dense(channels, thresholds.Length, Complex.NaN)

            driving
            |> Array.iteri (fun j input -> response.SetColumn(input, scaled.Column j / sizes[j]))

            let coherence (channel: int) (total: float) =
                (across.Row channel).ConjugateDotProduct(scaled.Row channel).Real / total

            Some
                {
                    Frequency = frequency
                    Response = response
                    Coherence = Array.mapi coherence sums.OfChannels
                }

    /// One blow explains any motion, so its coherence is taken as the part of the power that is not the sensor's noise.
    let private coherenceOfOneBlow (blow: Stretch) (record: Record) : CrossSpectra -> float[] =
        let noise = Noise.variances [ record ] |> Array.map ((*) (float blow.Count))
        fun sums -> Array.map2 (fun total floor -> max 0.0 (1.0 - floor / total)) sums.OfChannels noise

    /// `records` are those that the level was found in, or a model's account of them with the same inputs.
    let measured (records: Record[]) (level: Level) : FrequencyResponse =
        let segments =
            if level.AreBlows then
                blowSegments level
            else
                welchSegments level

        let length =
            segments |> Seq.map _.Samples.Count |> Seq.max |> Euclid.CeilingToPowerOfTwo

        let spectra = (crossSpectra level length segments records)[FirstLine..]
        let first = records[level.Stretches[0].Place]

        let thresholds =
            Array.init level.Acting.Length (fun i ->
                MinPower
                * (spectra |> Seq.map (fun sums -> sums.OfInputs[i, i].Real) |> Seq.max))

        let ofOneBlow =
            match level.Stretches with
            | [| blow |] when level.AreBlows -> Some(coherenceOfOneBlow blow first)
            | _ -> None

        let lineOf (k: int) (sums: CrossSpectra) =
            let frequency = float (FirstLine + k) / (float length * level.Step)

            match solve thresholds frequency sums, ofOneBlow with
            | Some line, Some coherence -> Some { line with Coherence = coherence sums }
            | line, _ -> line

        {
            Level = level
            Channels = first.Channels
            Inputs = level.Acting |> Array.map (Array.get first.Inputs.Channels)
            Averages = segments.Length
            Lines = spectra |> Array.mapi lineOf |> Array.choose id
        }
