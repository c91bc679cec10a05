namespace LOpInf.Mechanics

open System
open LOpInf.Kernels

/// What a record of free decay shows without a model.
[<NoComparison; NoEquality>]
type internal DecayAnalysis =
    {
        /// The channels that were analysed.
        Analysed: Record
        /// One for each of those.
        Backbones: BackbonePoint[][]
        /// Empty where no vibration stands out from the noise.
        DominantMode: Energies.EnergyPoint[]
    }

    /// The mass is that of the whole structure. Only the given channels are analysed.
    static member Of(record: Record, channels: int[], mass: float) : DecayAnalysis =
        if record.Samples < Backbone.MinSamples || Coverage.isMostlyGaps record then
            raise (
                InputException
                    $"{record.Source}: it has too few samples, or too long gaps, to analyse. Give at least {Backbone.MinSamples} in a row, over several periods."
            )

        let analysed = record.Select channels
        let places = Array.init channels.Length id

        {
            Analysed = analysed
            Backbones =
                Concurrent.Map(places, Environment.ProcessorCount, fun place -> Backbone.ofChannel analysed place)
            DominantMode = Energies.ofDominantMode mass record channels
        }
