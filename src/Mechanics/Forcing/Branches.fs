namespace LOpInf.Mechanics

open System
open System.Numerics.Tensors
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// Steady motion under a force cos(2π · Frequency · t).
type internal Steady =
    {
        Frequency: float
        /// Half the range of the channel.
        Amplitude: float
        /// Of the channel, from its value at rest.
        Mean: float
        /// Of the first harmonic, in degrees. Negative where the motion lags behind the force, and NaN without one.
        Phase: float
        IsStable: bool
        /// The size of the motion, as a multiple of the training range.
        RelativeSize: float
        /// How many it was found with.
        Harmonics: int
        /// Whether those are enough.
        IsResolved: bool
    }

/// A setting that moves along a straight line with the last unknown of a continuation.
type private Ramp =
    {
        Start: float
        Slope: float
    }

    static member Fixed(value: float) : Ramp = { Start = value; Slope = 0.0 }
    static member FromZero(slope: float) : Ramp = { Start = 0.0; Slope = slope }
    member this.At(x: float) : float = this.Start + this.Slope * x

/// Follows the steady motions of a `Response` with one number of harmonics. Unless that is the last to be tried,
/// a result is None where it needs more.
[<Sealed>]
type internal Branches(model: Model, mode: int, driven: int, observed: int, shaken: bool, harmonics: int, isLast: bool)
    =
    /// Curves end at this multiple of the training range.
    static let furthest = 3.0

    /// Two motions at one frequency lie on different branches if one is so many times the other. At a fold of a lightly
    /// damped mode the ratio is 2.
    static let minRatioOfBranches = 1.2

    /// The longest steps along a curve that is drawn, and along any other, as parts of the size of the motion.
    static let drawnStep = 0.012
    static let coarseStep = 0.02

    /// Lower modes may move far more than this one.
    /// A step may be this part of the excess, which still draws a round peak.
    static let stepOfExcess = 0.05

    /// A step covers at most this part of the way to another mode's pole, so that no narrow resonance is passed over.
    static let partOfWayToPole = 0.15

    /// A mode with less damping counts as having this, or the steps towards its pole would never arrive.
    static let minDampingRatio = 1e-4

    /// The unknowns of a curve are scaled by at least this part of the training range.
    static let minScale = 1e-9

    /// A stop without a gap makes a corner at rest itself, so a rising drive starts at this part of its measure.
    static let firstDrive = 1e-5

    let balance = Balance(model, harmonics)
    let natural, shape = (Loads.modes model)[mode]
    let hasInputs = model.Inputs.Length > 0

    let hasCorners =
        model.Dynamics.MemorySize > 0 || (Contact.Of model.Dynamics).Length > 0

    let push =
        balance.Wave(1, (if hasInputs then Loads.ofInput else Loads.direction) model driven)

    let count = balance.Size
    let last = CreateVector.Dense(count + 1, fun k -> if k = count then 1.0 else 0.0)

    let growth (omega: float) =
        if shaken then (omega / natural) ** 2.0 else 1.0

    let load (omega: float) = growth omega * push

    /// The size of the coefficients at the edge of the training range.
    let size = model.Range.EdgeAlong shape * shape.L2Norm()

    let loadSlope (omega: float) =
        (if shaken then 2.0 * omega / natural ** 2.0 else 0.0) * push

    /// A problem in the coefficients, over a scale, and in one more unknown, from which follow the frequency and the drive.
    let problem (balance: Balance) (scale: float) (omega: Ramp) (drive: Ramp) : Continuation.Problem =
        // Pivots are chosen among these equations and one of unit size, so they must not have the unit of time.
        let force = scale * natural * natural

        let residual (point: Vector<float>) =
            let x = point[count]

            (balance.Residual(scale * point.SubVector(0, count), omega.At x)
             - drive.At x * load (omega.At x))
            / force

        let jacobian (point: Vector<float>) =
            let x = point[count]

            let byCoefficients, byFrequency =
                balance.Jacobian(scale * point.SubVector(0, count), omega.At x)

            let alongFrequency =
                omega.Slope * (byFrequency - drive.At x * loadSlope (omega.At x))

            let alongDrive = -drive.Slope * load (omega.At x)

            let entries =
                Array.append (Operators.flat byCoefficients) (((alongFrequency + alongDrive) / scale).ToArray())

            TensorPrimitives.Multiply(ReadOnlySpan entries, scale / force, Span entries)
            Operators.columns count entries

        {
            Residual = residual
            Jacobian = jacobian
            HasCorners = hasCorners
        }

    let observe (series: Vector<float>) (omega: float) (drive: float) =
        let amplitudeOf (input: int) =
            if input = driven then drive * growth omega else 0.0

        balance.Observe(series, omega, Array.init model.Inputs.Length amplitudeOf, observed)

    /// The mode alone, as a cosine or a sine.
    let observeMode (wave: int) (modalAmplitude: float) =
        observe (balance.Wave(wave, modalAmplitude * shape)) natural 0.0

    let trainingAmplitude = (observeMode 1 (model.Range.EdgeAlong shape)).Amplitude

    let isAccepted (series: Vector<float>) (omega: float) (drive: float) =
        isLast || (observe series omega drive).IsResolved

    /// Away from its resonance the mode is no measure of the motion, but the ranges of the coordinates are.
    let partOfRanges (series: Vector<float>) =
        Array.map2 (/) (balance.Peaks series) model.Range.Positions |> Array.max

    let isWithinReach (series: Vector<float>) =
        series.L2Norm() < furthest * size || partOfRanges series < furthest

    /// Disturbances of a linear model do not depend on its motion.
    let isStableAtRest = lazy balance.IsStable(0.0 * push, natural)

    let isStable (series: Vector<float>) (omega: float) =
        if model.Dynamics.Terms.Count = 0 then
            isStableAtRest.Value
        else
            balance.IsStable(series, omega)

    let steady (series: Vector<float>) (omega: float) (drive: float) (stable: bool) =
        let seen = observe series omega drive

        {
            Frequency = omega / (2.0 * Math.PI)
            Amplitude = seen.Amplitude
            Mean = seen.Mean
            Phase = seen.Phase
            IsStable = stable
            RelativeSize = min (seen.Amplitude / trainingAmplitude) (partOfRanges series)
            Harmonics = harmonics
            IsResolved = seen.IsResolved
        }

    let otherModes = Modes.ofModel model |> Array.removeAt mode |> Array.map _.Linear

    /// From an angular frequency to the nearest pole of another mode.
    let wayToPole (omega: float) =
        let way (other: Vibration) =
            let pole = 2.0 * Math.PI * other.Frequency
            Double.Hypot(omega - pole, max other.DampingRatio minDampingRatio * pole)

        otherModes |> Array.map way |> Array.fold min infinity

    /// The motion at one frequency as the drive rises from zero, for as long as a test holds.
    let rising (omega: float) (scale: float) (goesOn: Vector<float> -> float -> bool) =
        let measure =
            0.3 * scale * natural * natural / push.L2Norm() / shape.DotProduct shape

        let parts (point: Vector<float>) =
            scale * point.SubVector(0, count), measure * point[count]

        Continuation.follow
            (problem balance scale (Ramp.Fixed omega) (Ramp.FromZero measure))
            (fun _ _ -> coarseStep)
            (fun point -> goesOn <|| parts point && point.L2Norm() < 1e3)
            last
            ((if hasCorners then firstDrive else 0.0) * last)
        |> Array.map parts

    do
        if not (natural > 0.0 && push.L2Norm() > 0.0 && trainingAmplitude > 0.0) then
            raise (
                InputException
                    "That mode is unstable, or that channel does not move in the model. Choose another --mode, --at or --observe."
            )

    member _.Frequency: float = natural / (2.0 * Math.PI)

    member _.TrainingAmplitude: float = trainingAmplitude

    member _.ResonantPhase: float = (observeMode 2 (model.Range.EdgeAlong shape)).Phase

    /// The observed amplitude where the mode alone swings so far, as a multiple of its mass-normalised shape.
    member _.AmplitudeOfMode(modalAmplitude: float) : float =
        (observeMode 1 modalAmplitude).Amplitude

    member this.DriveFor(frequency: float, amplitude: float) : float option =
        let omega = 2.0 * Math.PI * frequency
        let reached series drive = (observe series omega drive).Amplitude
        let fallsShort series drive = reached series drive < amplitude

        match rising omega (size * amplitude / this.TrainingAmplitude) fallsShort |> Array.rev with
        | points when points.Length > 1 && not (isAccepted (fst points[0]) omega (snd points[0])) -> None
        | points when points.Length > 1 && (reached <|| points[0]) >= amplitude ->
            let (after, more), (before, less) = points[0], points[1]

            let part =
                (amplitude - reached before less) / (reached after more - reached before less)

            Some(abs (less + part * (more - less)))
        | _ ->
            raise (
                RunException
                    $"The model has no steady motion of amplitude {amplitude:G4} at {frequency:G6} Hz. Check the point and its units."
            )

    /// It is given up at the first point that needs more harmonics.
    /// `reached` is told how far through the frequencies it has come, from 0 to 1.
    member _.Curve(drive: float, low: float, high: float, reached: float -> unit) : Steady[][] option =
        let sweep =
            {
                Start = 2.0 * Math.PI * low
                Slope = 2.0 * Math.PI * (high - low)
            }

        // Without viscous damping, the motion at the mode's own frequency may not rise from zero.
        let scale =
            rising natural size (fun series level -> level < drive && series.L2Norm() < furthest * size)
            |> Array.tryLast
            |> Option.filter (fun (series, _) -> series.L2Norm() > 0.0)
            |> Option.map (fun (series, level) -> series.L2Norm() * min 1.0 (drive / abs level))
            |> Option.map (fun resonant -> Math.Clamp(resonant, minScale * size, size))
            |> Option.defaultValue size

        let seriesAt (point: Vector<float>) = scale * point.SubVector(0, count)

        let isAcceptedAt (point: Vector<float>) =
            isAccepted (seriesAt point) (sweep.At point[count]) drive

        let along = problem balance scale sweep (Ramp.Fixed drive)

        let inside (point: Vector<float>) =
            reached point[count]

            point[count] > -1e-9
            && point[count] < 1.0 + 1e-9
            && isWithinReach (seriesAt point)
            && isAcceptedAt point

        let longest (point: Vector<float>) (tangent: Vector<float>) =
            let excess = point.SubVector(0, count).L2Norm() - 1.0
            let ofMotion = max drawnStep (stepOfExcess * excess)
            let ofFrequency = partOfWayToPole * wayToPole (sweep.At point[count])
            min ofMotion (ofFrequency / abs (sweep.Slope * tangent[count]))

        let smallestMotionAt (x: float) =
            rising (sweep.At x) scale (fun _ level -> level < drive)
            |> Array.tryLast
            |> Option.map (fun (series, level) ->
                CreateVector.Dense(Array.append ((series * drive / level / scale).ToArray()) [| x |]))

        let branch (direction: float) (start: Vector<float> option) =
            match start with
            | None -> [||]
            | Some point -> Continuation.follow along longest inside (direction * last) point

        let steadyAt (point: Vector<float>) =
            let omega = sweep.At point[count]
            steady (seriesAt point) omega drive (isStable (seriesAt point) omega)

        let endsWith (test: Vector<float> -> bool) = Array.tryLast >> Option.exists test
        let needsMore = endsWith (isAcceptedAt >> not)
        let upwards = branch 1.0 (smallestMotionAt 0.0)
        let crossesRange = upwards |> endsWith (fun point -> point[count] >= 1.0)

        // A curve that crosses the range may leave it on the way to its peak, above a branch of smaller motion.
        let isUntraced (start: Vector<float>) =
            not crossesRange
            || (seriesAt (Array.last upwards)).L2Norm() > minRatioOfBranches * (seriesAt start).L2Norm()

        let fromTop =
            if needsMore upwards then
                [||]
            else
                smallestMotionAt 1.0 |> Option.filter isUntraced |> branch -1.0

        let retraces =
            crossesRange && fromTop |> endsWith (fun point -> point[count] <= 0.0)

        let downwards = if retraces then [||] else fromTop

        if needsMore upwards || needsMore downwards then
            None
        else
            [| upwards; Array.rev downwards |]
            |> Array.filter (Array.isEmpty >> not)
            |> Array.map (fun points -> Concurrent.Map(points, Environment.ProcessorCount, steadyAt))
            |> Some

    /// Its harmonics are judged at its end, since on the way they swell wherever one meets a higher mode.
    member this.Backbone(amplitude: float) : Steady[] option =
        let scale = size * amplitude / this.TrainingAmplitude

        let undamped =
            Balance(
                { model with
                    Dynamics = model.Dynamics.Undamped()
                },
                harmonics
            )

        let free = problem undamped scale (Ramp.FromZero natural) (Ramp.Fixed 0.0)

        // Such motion is even in time, so the equations of the sines are replaced by "each sine is zero".
        // That also drops the part of a joint's force that dissipates, and keeps the middle line of its loop.
        let isSine k = FourierGrid.IsSine(k / model.Rank)

        let even: Continuation.Problem =
            { free with
                Residual =
                    fun point ->
                        (free.Residual point)
                            .MapIndexed((fun k value -> if isSine k then point[k] else value), Zeros.Include)
                Jacobian =
                    fun point ->
                        (free.Jacobian point)
                            .MapIndexed(
                                (fun k j value -> if isSine k then (if j = k then 1.0 else 0.0) else value),
                                Zeros.Include
                            )
            }

        let outwards =
            CreateVector.Dense(Array.append (balance.Wave(1, shape.Normalize 2.0).ToArray()) [| 0.0 |])

        let swing (point: Vector<float>) =
            steady (scale * point.SubVector(0, count)) (natural * point[count]) 0.0 true

        Continuation.follow
            even
            (fun _ _ -> coarseStep)
            (fun point ->
                (swing point).Amplitude < amplitude
                && point[count] > 0.05
                && point.L2Norm() < 10.0)
            outwards
            (0.005 * outwards + last)
        |> Array.map swing
        |> Some
        |> Option.filter (fun swings -> isLast || Array.tryLast swings |> Option.forall _.IsResolved)
