/// Cuts a record where its time jumps, since the motion after a long pause may be that of another trial.
module internal LOpInf.Mechanics.Pauses

/// Neither a pause nor a trial is shorter than this many samples.
[<Literal>]
let private MinSamples = 20

/// A long pause is this part of a record's samples.
[<Literal>]
let private LongPause = 0.05

/// Tells a part of a record from its other parts.
let namedByStart (part: Record) : Record =
    part.Named $"{part.Source}, from t = {part.Times[0]:G6}"

let split (record: Record) : Record[] =
    let longest = max (float MinSamples) (LongPause * float record.Samples)
    let starts = ResizeArray [ 0 ]

    for k in MinSamples .. record.Samples - MinSamples do
        let pause = (record.Times[k] - record.Times[k - 1]) / record.Step

        if pause > longest && k - starts[starts.Count - 1] >= MinSamples then
            starts.Add k

    if starts.Count = 1 then
        [| record |]
    else
        Seq.append starts [ record.Samples ]
        |> Seq.pairwise
        |> Seq.map (fun (first, stop) -> namedByStart (record.Slice(first, stop - first)))
        |> Array.ofSeq
