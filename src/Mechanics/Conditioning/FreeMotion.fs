/// Cuts a record into its stretches of free motion: each from the end of one disturbance to before the next.
module internal LOpInf.Mechanics.FreeMotion

/// Fewer samples are no record to learn from.
[<Literal>]
let MinSamples = 40

/// Swings below this part of the record's range are a hand's tremor or a knock on the table.
[<Literal>]
let private MinSwing = 0.02

/// Motion before the first disturbance may be ambient, so it must reach this part of the range.
[<Literal>]
let private MinOpeningSwing = 0.15

/// The rest position is the mean of so many windows after an onset.
[<Literal>]
let private RestWindows = 4

/// A structure was pulled aside if it lay this part of the next amplitude from rest.
[<Literal>]
let private MinPull = 0.3

/// A hold lies as far from rest as the next amplitude, to within this ratio, and never swings back to rest.
[<Literal>]
let private MinHold = 0.6

/// The pull began about where it had gone this part of its way.
[<Literal>]
let private PullBegun = 0.05

/// The point before which no pull can have begun. A slow one makes no rise of the activity, but it moves the mean.
let private beforePull (traces: Traces) (first: int) (next: Disturbance) : int =
    let window = traces.Window
    let row = traces.Rows[0]
    let released = row[next.Onset .. next.Onset + RestWindows * window - 1]

    if released.Length < window || next.Begins - first < 2 * window then
        next.Begins
    else
        let rest = Array.average released

        let departures =
            Traces.movingMean window row[first .. next.Begins - 1]
            |> Array.map (fun mean -> abs (mean - rest))

        let pull = Array.last departures

        let lastBelow (part: float) =
            departures |> Array.tryFindIndexBack (fun departure -> departure < part * pull)

        let amplitude = Swings.range released / 2.0
        let lastSwing = Swings.range row[next.Begins - 2 * window .. next.Begins - 1] / 2.0

        let isHeld =
            pull > MinHold * amplitude
            && amplitude > MinHold * pull
            && lastSwing < pull
            && (Swings.turningPoints amplitude released).Length >= Swings.MinTurns

        match lastBelow PullBegun, lastBelow 0.5 with
        | _ when pull <= MinPull * amplitude -> next.Begins
        | Some begun, Some halfway ->
            // A pull starts gently, so as long again as half of its first half is left out.
            max first (first + begun - (halfway - begun) / 2)
        | _ when isHeld -> first
        | _ -> next.Begins

/// Whether the traces swing between two points, by a part of their range and beyond their noise.
let private swings (traces: Traces) : float -> int * int -> bool =
    let range = traces.Rows |> Seq.map Swings.range |> Seq.max

    fun part (first, stop) ->
        let rowSwings (row: float[]) (noise: float) =
            let height = max (part * range) (Swings.NoiseSpan * sqrt noise)
            (Swings.turningPoints height row[first .. stop - 1]).Length >= Swings.MinTurns

        Array.exists2 rowSwings traces.Rows traces.Noise

/// The first point and the one after the last, of each stretch between disturbances that swings.
let private stretches (traces: Traces) (disturbances: Disturbance list) : (int * int) list =
    let swingsBy = swings traces
    let firsts = 0 :: (disturbances |> List.map _.Onset)

    let stops =
        List.map2 (beforePull traces) (List.take disturbances.Length firsts) disturbances

    List.zip firsts (stops @ [ traces.Length ])
    |> List.filter (fun (first, stop) -> swingsBy (if first = 0 then MinOpeningSwing else MinSwing) (first, stop))

/// The record itself where nothing disturbs it, or where no usable stretch would be left.
let split (record: Record) (traces: Traces) : Record[] =
    let sampleAt (point: int) =
        if point >= traces.Length then
            record.Samples
        else
            record.SamplesBefore(traces.TimeOf point)

    let disturbances = Disturbances.find traces

    let parts =
        if disturbances.IsEmpty then
            []
        else
            stretches traces disturbances
        |> List.map (fun (first, stop) -> sampleAt first, sampleAt stop - sampleAt first)
        |> List.filter (fun (_, count) -> count >= MinSamples)

    match parts with
    | [] -> [| record |]
    | [ only ] -> [| record.Slice only |]
    | several -> several |> Seq.map (record.Slice >> Pauses.namedByStart) |> Array.ofSeq
