namespace LOpInf.Mechanics

open System
open MathNet.Numerics.Statistics
open LOpInf.Kernels

/// The steady response to one level of force.
[<NoComparison; NoEquality>]
type internal ResponseLevel =
    {
        /// In the unit of the excitation, or relative to the largest level where forces have no scale.
        Force: float
        Branches: Steady[][]
        /// The relative error of the amplitude at each measured point. It is infinite where nothing is stable.
        Misfits: float[]
    }

    /// The highest point, which may be an end of a branch.
    member this.Peak: Steady =
        Array.concat (Array.append this.Branches [| this.Peaks |])
        |> Array.maxBy _.Amplitude

    /// The local maxima of the amplitude, by rising frequency.
    member this.Peaks: Steady[] =
        this.Branches |> Array.collect TurningPoints.peaks |> Array.sortBy _.Frequency

    member this.Folds: Fold[] =
        this.Branches
        |> Array.collect TurningPoints.folds
        |> Array.sortBy _.At.Frequency

    member this.Harmonics: int = this.Peak.Harmonics

    /// False where even the most harmonics that can be afforded are too few.
    member this.IsResolved: bool = Array.concat this.Branches |> Array.forall _.IsResolved

    member this.HasUnstablePart: bool =
        Array.concat this.Branches |> Array.exists (fun point -> not point.IsStable)

    /// NaN without measurements.
    member this.MedianMisfit: float = Statistics.Median this.Misfits

/// A model's frequency response at several levels of force. The measurements belong to the levels in order.
[<NoComparison; NoEquality>]
type internal ResponseCurves =
    {
        Excitation: Excitation
        /// None where forces are relative.
        Scale: ForceScale option
        Levels: ResponseLevel[]
        Backbone: Steady[]
        /// Of a 90% interval about each of its frequencies. Empty for a model without a posterior.
        BackboneHalfWidths: float[]
        Measured: MeasuredResponse[]
        /// Whether each level was calibrated on its highest measured point, which its misfits then leave out.
        IsCalibratedOnMeasured: bool
        /// The largest motion, as a multiple of the training range.
        RelativePeak: float
    }

    /// Over all levels. NaN without measurements.
    member this.MedianMisfit: float =
        Statistics.Median(this.Levels |> Array.collect _.Misfits)

module internal ForcedResponse =
    /// Without forces, the curves peak at about these parts of the training range.
    let private defaultPeaks = [| 0.3; 0.6; 0.9 |]

    /// The default range has a margin of this part of its width...
    let private marginOfWidth = 0.15

    /// ...and this part of the mode's frequency, which shows the flanks of a linear resonance too.
    let private marginOfFrequency = 0.04

    /// The backbone goes a little higher than the highest curve, so that it can be seen to pass through the peak.
    let private backboneOvershoot = 1.05

    /// As a multiple of the training range. The steady peak of a force calibrated within it may lie a little beyond.
    let private maxTrustedPeak = 1.15

    let private noCurve () =
        RunException "No steady response was found. Try another --range, --mode or --force."

    /// The frequencies of the backbone within the training range and of the measurements, with a margin.
    let private defaultRange (response: Response) (measured: MeasuredResponse[]) : float * float =
        let frequencies =
            [|
                response.Frequency
                yield! response.Backbone response.UsualAmplitude |> Array.map _.Frequency
                yield! measured |> Array.collect _.Frequencies
            |]

        let lowest = Array.min frequencies
        let highest = Array.max frequencies

        let margin =
            marginOfWidth * (highest - lowest) + marginOfFrequency * response.Frequency

        max (lowest - margin) (lowest / 2.0), highest + margin

    let private defaultDrive (response: Response) (peak: float) : float =
        match Calibration.resonantDrive response (peak * response.UsualAmplitude) with
        | Some(drive, _) -> drive
        | None -> raise (noCurve ())

    let private misfits (skipsHighest: bool) (branches: Steady[][]) (measured: MeasuredResponse) : float[] =
        let skipped = if skipsHighest then measured.Highest else -1

        [|
            for k, frequency in Array.indexed measured.Frequencies do
                if k <> skipped then
                    Double.MinNumber(Response.Misfit(branches, frequency, measured.Amplitudes[k]), infinity)
        |]

    /// A range is two frequencies in Hz, or empty.
    let requireRange (range: float[]) : unit =
        match range with
        | [||] -> ()
        | [| low; high |] when Array.forall Magnitudes.isPositive range && low < high -> ()
        | _ ->
            let rule = Magnitudes.positiveRule ()
            raise (InputException $"--range must be two frequencies {rule}, the lower first, as in 70,90.")

    /// The model's own scale where it has inputs, and else the given one, without which no forces can be asked for.
    let scaleOf (excitation: Excitation) (given: ForceScale option) (forces: float[]) : ForceScale option =
        match given with
        | _ when excitation.Response.HasInputs -> Some(Calibration.ofInput excitation)
        | None when forces.Length > 0 -> raise (Calibration.missingScale ())
        | _ -> given

    /// The levels are the forces, which need a scale; or else those of the measurements; or else some that span the
    /// training range. The range is two frequencies in Hz, or empty. Progress is the mean part of it that the curves have
    /// covered, and is told from any thread.
    let curves
        (excitation: Excitation)
        (scale: ForceScale option)
        (forces: float[])
        (measured: MeasuredResponse[])
        (range: float[])
        (progress: Action<float>)
        : ResponseCurves =
        let response = excitation.Response
        let threads = Environment.ProcessorCount
        let isCalibratedOnMeasured = forces.Length = 0 && measured.Length > 0

        let drives =
            match forces, scale with
            | [||], _ when isCalibratedOnMeasured -> measured |> Array.map (Calibration.driveOfMeasured response)
            | [||], _ -> Concurrent.Map(defaultPeaks, threads, defaultDrive response)
            | _, Some known -> forces |> Array.map (fun force -> force * known.Gain)
            | _, None -> invalidArg (nameof scale) "Forces need a scale."

        let low, high =
            match range with
            | [| low; high |] -> low, high
            | _ -> defaultRange response measured

        let covered = Array.zeroCreate drives.Length

        let curveOf (level: int) =
            let reached (part: float) =
                covered[level] <- Math.Clamp(part, 0.0, 1.0)
                progress.Invoke(Array.average covered)

            let curve = response.Curve(drives[level], low, high, reached)
            reached 1.0
            curve

        // The strongest drive takes longest, so it goes first.
        let curves =
            Concurrent.Map([| drives.Length - 1 .. -1 .. 0 |], threads, curveOf)
            |> Array.rev

        if curves |> Array.exists Array.isEmpty then
            raise (noCurve ())

        let gain = scale |> Option.map _.Gain |> Option.defaultValue (Array.max drives)

        let levels =
            curves
            |> Array.mapi (fun k branches ->
                {
                    Force = drives[k] / gain
                    Branches = branches
                    Misfits =
                        Array.tryItem k measured
                        |> Option.map (misfits isCalibratedOnMeasured branches)
                        |> Option.defaultValue [||]
                })

        let peak = levels |> Seq.map _.Peak.Amplitude |> Seq.max
        let backbone = response.Backbone(backboneOvershoot * peak)

        {
            Excitation = excitation
            Scale = scale
            Levels = levels
            Backbone = backbone
            BackboneHalfWidths = response.HalfWidths backbone
            Measured = measured
            IsCalibratedOnMeasured = isCalibratedOnMeasured
            RelativePeak = curves |> Seq.collect Array.concat |> Seq.map _.RelativeSize |> Seq.max
        }

    /// A warning, where the curves go well beyond the training range.
    let extrapolation (curves: ResponseCurves) : string option =
        if curves.RelativePeak > maxTrustedPeak then
            Some(
                $"The response reaches {curves.RelativePeak:F1} times the training range. "
                + "It is an extrapolation there, and a curve ends at three times."
            )
        else
            None

    /// A warning, where the harmonics are too few.
    let truncation (curves: ResponseCurves) : string option =
        curves.Levels
        |> Array.tryFind (fun level -> not level.IsResolved)
        |> Option.map (fun level ->
            $"The motion needs more than {level.Harmonics} harmonics, the most for a model of this rank, so the curves "
            + "and above all their stability are in doubt. Check a point that matters with predict --force.")

    let warnings (curves: ResponseCurves) : string[] =
        Array.choose id [| extrapolation curves; truncation curves |]

    /// Sentences on where the forces have their scale from.
    let explainScale (curves: ResponseCurves) : string =
        let scale =
            match curves.Scale with
            | Some known -> known.Explanation
            | None ->
                "Free decay does not reveal the scale of forces, so they are given relative to the largest. "
                + "--mass or --calibrate gives newtons."

        if curves.IsCalibratedOnMeasured then
            $"Each curve is calibrated on the highest measured point of its level, which the misfit leaves out. {scale}"
        else
            scale

    /// The same, and which rest position the motion is about where there are several.
    let explain (curves: ResponseCurves) : string =
        if curves.Excitation.Response.HasOtherWells then
            $"{explainScale curves} The model has several rest positions, and this is about the first."
        else
            explainScale curves
