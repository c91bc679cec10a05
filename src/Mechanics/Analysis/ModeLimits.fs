namespace LOpInf.Mechanics

/// The amplitude of one mode alone at the edge of the training range, in the channel that shows it most.
[<NoComparison; NoEquality>]
type internal ModeLimit = { Channel: Channel; Amplitude: float }

module internal ModeLimits =
    let ofModel (model: Model) : ModeLimit[] =
        [|
            for mode in Loads.modes model do
                let weighted = Loads.swing model mode
                let largest = weighted.MaximumIndex()

                {
                    Channel = model.Channels[largest]
                    Amplitude = weighted[largest] / model.Outputs.Weights[largest]
                }
        |]
