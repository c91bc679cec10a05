namespace LOpInf.Mechanics

open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// Where a prediction begins, and the form of its rows.
[<NoComparison; NoEquality>]
type internal InitialState =
    {
        State: State
        Time: float
        Step: float
        /// The model's, as the output names them.
        Channels: Channel[]
        /// How far the zero of the record that the prediction starts from lies above the model's, in each channel.
        ZeroShift: Vector<float>
        /// The variance of that estimate.
        ZeroVariance: Vector<float>
        /// The samples that told the state. Null where it was given.
        Opening: Record
        /// Why the state may be wrong.
        Doubt: string option
    }

    /// The state at the first sample of a record, whose channels are the model's.
    static member Of(model: Model, start: Record) : InitialState =
        let state = StateEstimate.ofRecord model start
        let shift, variance = StateEstimate.zeroShiftOf model start state

        {
            State = state
            Time = start.Times[0]
            Step = start.Step
            Channels = start.Channels
            ZeroShift = shift
            ZeroVariance = variance
            Opening = StateEstimate.opening model start
            Doubt = StateEstimate.doubt model start
        }

    /// The state nearest to a displacement and a velocity of each channel.
    static member Of
        (model: Model, displacements: Vector<float>, velocities: Vector<float>, time: float, step: float)
        : InitialState =
        {
            State = StateEstimate.ofPoints model displacements velocities
            Time = time
            Step = step
            Channels = model.Channels
            ZeroShift = CreateVector.Dense model.Channels.Length
            ZeroVariance = CreateVector.Dense model.Channels.Length
            Opening = null
            Doubt = None
        }

    member this.WithChannels(channels: Channel[]) : InitialState = { this with Channels = channels }
