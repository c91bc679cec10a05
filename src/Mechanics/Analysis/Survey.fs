namespace LOpInf.Mechanics

open MathNet.Numerics.Statistics

module internal Coverage =
    /// Fewer samples give neither a spectrum nor a rate.
    [<Literal>]
    let MinSamples = 16

    /// Resampling at even steps makes a record longer by this factor at most.
    let private maxStretch = 20.0

    /// Whether so much of a record's time is gaps that it cannot be resampled at its own step.
    let isMostlyGaps (record: Record) : bool =
        record.Duration > maxStretch * float record.Samples * record.Step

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
        /// Of the first channels, where there are very many.
        Channels: ChannelSurvey[]
    }

    static member Of(whole: Record) : Survey =
        // More channels would take long, and nobody reads so many lines.
        let maxChannels = 400
        let maxFrequencies = 3

        // In steps: a missing sample makes two, and jitter in the stamps stays well below that.
        let minGap = 1.75

        let record = whole.Select [| 0 .. min maxChannels whole.Channels.Length - 1 |]
        let step = if record.Samples > 1 then record.Step else nan

        let enough =
            record.Samples >= Coverage.MinSamples && not (Coverage.isMostlyGaps record)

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
                |> Array.filter (fun (before, after) -> after - before > minGap * step)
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
                                Spectrum.evenly record values
                                |> Spectrum.peaks step
                                |> Array.truncate maxFrequencies
                            else
                                [||]
                    })
        }
