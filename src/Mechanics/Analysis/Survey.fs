namespace LOpInf.Mechanics

open MathNet.Numerics.Statistics

[<NoComparison; NoEquality>]
type internal ChannelSurvey =
    {
        Channel: Channel
        /// The mean.
        Offset: float
        /// The RMS about the mean.
        Size: float
        /// The RMS of the white noise, or NaN where there are too few samples to tell.
        Noise: float
        /// In Hz, the strongest first.
        Frequencies: float[]
    }

/// A first look at a record.
[<NoComparison; NoEquality>]
type internal Survey =
    {
        Record: Record
        /// NaN for a single sample.
        Step: float
        IsEven: bool
        /// The times before and after each stretch of missing samples.
        Gaps: (float * float)[]
        /// Of the first 400 channels at most.
        Channels: ChannelSurvey[]
    }

    static member Of(whole: Record) : Survey =
        let record = whole.Select [| 0 .. min 400 whole.Channels.Length - 1 |]
        let step = if record.Samples > 1 then record.Step else nan

        let enough =
            record.Samples >= 16 && record.Duration < 20.0 * float record.Samples * step

        let noise =
            if enough then
                Noise.variances [ record ]
            else
                Array.create record.Channels.Length nan

        {
            Record = whole
            Step = step
            IsEven = record.Samples < 2 || record.IsEven
            Gaps =
                record.Times
                |> Array.pairwise
                |> Array.filter (fun (before, after) -> after - before > 1.75 * step)
            Channels =
                record.Channels
                |> Array.mapi (fun i channel ->
                    let values = record.Values.Row(i).ToArray()

                    {
                        Channel = channel
                        Offset = Array.average values
                        Size = values.PopulationStandardDeviation()
                        Noise = sqrt noise[i]
                        Frequencies =
                            if enough then
                                Spectrum.evenly record values |> Spectrum.peaks step |> Array.truncate 3
                            else
                                [||]
                    })
        }
