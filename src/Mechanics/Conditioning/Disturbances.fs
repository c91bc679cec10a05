namespace LOpInf.Mechanics

/// A blow or a pull, in points of a record's traces.
type internal Disturbance =
    {
        /// No force acts before this point.
        Begins: int
        /// The motion is free again from this point on.
        Onset: int
    }

/// Free motion cannot gain energy, so a sharp rise of the activity suggests a force. Beats and snap-through raise it
/// too, so backward prediction has to confirm the force. It also tells when the force ends.
/// All lengths here are in windows, which are periods of the largest swings.
module internal Disturbances =
    /// A rise multiplies the highest activity of the last few windows by this much.
    [<Literal>]
    let private MinRise = 1.3

    [<Literal>]
    let private LookBack = 3

    /// No beat rises so sharply, so this needs no confirmation.
    [<Literal>]
    let private CertainRise = 50.0

    /// A rise to less than 2% of the largest amplitude is not worth a cut.
    [<Literal>]
    let private MinActivity = 4e-4

    /// The variance of a window of noise stays below this multiple of its mean.
    [<Literal>]
    let private NoiseActivity = 5.0

    /// A force may last this long after its rise, since a hold that is shorter than the look back makes no rise of
    /// its own.
    [<Literal>]
    let private MaxForce = 4

    /// A force that acts from the first sample on is looked for this long.
    [<Literal>]
    let private MaxForceAtStart = 2

    /// The predictor is fitted on this much of the motion that follows. Over more, a nonlinear motion changes too much.
    [<Literal>]
    let private MaxFitted = 12

    [<Literal>]
    let private MinFitted = 3

    /// The error of a force is this many times the largest of the next two windows. That of a nonlinearity recurs in
    /// them.
    [<Literal>]
    let private MinContrast = 3.0

    [<Literal>]
    let private Recurrence = 2

    /// A force has faded where its error is down to this multiple of the same.
    [<Literal>]
    let private FadedContrast = 1.3

    /// The least error of a force, in parts of the motion's RMS.
    [<Literal>]
    let private MinError = 0.01

    /// The same at the start of a record, where no rise speaks for a force.
    [<Literal>]
    let private MinErrorAtStart = 0.2

    /// An error below this part of the RMS harms no fit.
    [<Literal>]
    let private HarmlessError = 0.003

    /// A record begins at rest if it stays for this part of a window within a part of its range, or within its noise.
    /// The top of a swing does so for a third as long.
    [<Literal>]
    let private MinRest = 0.2

    [<Literal>]
    let private MaxRestRange = 0.01

    /// The span of a few points of noise, in standard deviations.
    [<Literal>]
    let private BriefNoiseSpan = 5.0

    /// The last of a force is too weak to show: a hand lets go, a filter rings, stirred water settles. So the onset is
    /// this many periods later.
    [<Literal>]
    let private Settling = 0.5

    /// The first and the last window that is far more active than those before it, and the largest such ratio.
    type private Rise = { First: int; Last: int; Ratio: float }

    let private beginsAtRest (traces: Traces) : bool =
        let points = int (ceil (MinRest * float traces.Window))

        let rests (row: float[]) (noise: float) =
            Swings.range row[..points] < MaxRestRange * Swings.range row + BriefNoiseSpan * sqrt noise

        Array.forall2 rests traces.Rows traces.Noise

    let private rises (traces: Traces) (activity: float[]) : Rise list =
        let window = traces.Window

        let least =
            max (MinActivity * Array.max activity) (NoiseActivity * Array.sum traces.Noise)

        let riseAt (k: int) =
            if activity[k] > least && activity[k] > MinRise * activity[k - window] then
                let from = max 0 (k - (LookBack + 1) * window)
                let ratio = activity[k] / Array.max activity[from .. k - window]
                let hasGap = Array.contains true traces.Missing[from .. k + window]

                if ratio > MinRise && not hasGap then
                    Some { First = k; Last = k; Ratio = ratio }
                else
                    None
            else
                None

        let join (earlier: Rise list) (rise: Rise) =
            match earlier with
            | last :: others when rise.First - last.Last <= MaxForce * window ->
                { last with
                    Last = rise.Last
                    Ratio = max last.Ratio rise.Ratio
                }
                :: others
            | _ -> rise :: earlier

        // A short rest before the first blow fills no window.
        let fromRest =
            if activity.Length > window && activity[window] > least && beginsAtRest traces then
                [
                    {
                        First = 0
                        Last = window
                        Ratio = infinity
                    }
                ]
            else
                []

        seq { window .. activity.Length - 1 }
        |> Seq.choose riseAt
        |> Seq.fold join fromRest
        |> List.rev

    /// The place after the last error, up to `latest`, that stands out from those that follow it.
    let private afterLastOutlier (window: int) (size: float) (minError: float) (latest: int) (errors: float[]) =
        let fading = window / 2

        let following (k: int) =
            Array.max errors[k + fading .. k + fading + Recurrence * window]

        let standsOut (k: int) =
            errors[k] > minError * size && errors[k] > MinContrast * following k

        let afterFading (k: int) =
            let faded = max (FadedContrast * following k) (HarmlessError * size)
            1 + ([ k .. k + fading - 1 ] |> List.findBack (fun j -> errors[j] > faded))

        [ 0 .. min latest (errors.Length - fading - window) ]
        |> List.tryFindBack standsOut
        |> Option.map afterFading

    /// Where a force ends that acts between `first` and `latest`. The motion is fitted from `fitted`, up to `limit`
    /// at most.
    let private forceEnd (traces: Traces) (activity: float[]) minError (first, fitted, latest, limit) : int option =
        let size = sqrt (Array.max activity[first..latest])

        let search (from: int) =
            let stop = min limit (from + MaxFitted * traces.Window)

            if
                stop - from < MinFitted * traces.Window
                || Array.contains true traces.Missing[first..latest]
            then
                None
            else
                BackwardPrediction.errors traces.Rows first from stop
                |> afterLastOutlier traces.Window size minError (latest - first)
                |> Option.map ((+) first)

        let settling = int (ceil (Settling * traces.Period / traces.Step))

        // The first fit may have had some of the force in it.
        search fitted
        |> Option.map (fun rough -> settling + (search rough |> Option.defaultValue rough))

    let private ofRise (traces: Traces) (activity: float[]) (rise: Rise) (limit: int) : Disturbance option =
        let latest = rise.Last + MaxForce * traces.Window

        forceEnd traces activity MinError (rise.First, rise.Last, latest, limit)
        |> Option.orElse (
            if rise.Ratio > CertainRise then
                Some(rise.Last + traces.Window / 2)
            else
                None
        )
        |> Option.map (fun onset -> { Begins = rise.First; Onset = onset })

    /// A force that acts from the first sample on makes no rise.
    let private atStart (traces: Traces) (activity: float[]) (limit: int) : Disturbance option =
        forceEnd traces activity MinErrorAtStart (0, 0, MaxForceAtStart * traces.Window, limit)
        |> Option.map (fun onset -> { Begins = 0; Onset = onset })

    /// In the order of time.
    let find (traces: Traces) : Disturbance list =
        let activity = Traces.activity traces

        let limit (later: Disturbance list) =
            later
            |> List.tryHead
            |> Option.map _.Begins
            |> Option.defaultValue traces.Length

        let confirm (rise: Rise) (later: Disturbance list) =
            Option.toList (ofRise traces activity rise (limit later)) @ later

        let later = List.foldBack confirm (rises traces activity) []
        Option.toList (atStart traces activity (limit later)) @ later
