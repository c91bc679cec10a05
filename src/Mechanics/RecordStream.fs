namespace LOpInf.Mechanics

/// A record that is made block by block while it is written. Its blocks can be gone through once.
[<NoComparison; NoEquality>]
type internal RecordStream =
    {
        Channels: Channel[]
        Samples: int
        From: float
        Until: float
        Step: float
        Blocks: Record seq
    }

    static member Of(record: Record) : RecordStream =
        {
            Channels = record.Channels
            Samples = record.Samples
            From = record.Times[0]
            Until = Array.last record.Times
            Step = if record.Samples > 1 then record.Step else 0.0
            Blocks = record.Blocks
        }

    member this.ToRecord() : Record =
        let blocks = Array.ofSeq this.Blocks
        let values = blocks |> Array.collect (fun block -> Operators.flat block.Values)

        Record(
            blocks[0].Source,
            this.Channels,
            blocks |> Array.collect _.Times,
            Operators.columns this.Channels.Length values
        )
