namespace LOpInf.Mechanics

/// Records that are ready to be fitted or scored.
[<NoComparison; NoEquality>]
type internal Conditioned =
    {
        Records: Record[]
        /// What was cut, removed or recognised, a sentence each.
        Notes: string[]
    }

/// From files as they were recorded to records that a model can follow.
module internal Conditioning =
    /// Records to learn from, all with the same channels.
    let forFit (_cuts: UserCuts) (records: Record[]) : Conditioned = { Records = records; Notes = [||] }

    /// Records in a model's channels, to compare it with.
    let forModel (_cuts: UserCuts) (_model: Model) (records: Record[]) : Conditioned =
        { Records = records; Notes = [||] }
