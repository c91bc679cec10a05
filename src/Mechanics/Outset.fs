namespace LOpInf.Mechanics

open MathNet.Numerics.LinearAlgebra

/// Where a prediction begins, and the form of its rows.
[<NoComparison; NoEquality>]
type internal Outset =
    {
        Position: float[]
        Velocity: float[]
        Time: float
        Step: float
        /// The model's, as the output names them.
        Channels: Channel[]
    }

    /// The state at the first sample of a record, whose channels are the model's.
    static member Of(model: Model, start: Record) : Outset =
        let position, velocity = StateEstimate.ofRecord model start

        {
            Position = position
            Velocity = velocity
            Time = start.Times[0]
            Step = start.Step
            Channels = start.Channels
        }

    /// The state nearest to a displacement and a velocity of each channel.
    static member Of
        (model: Model, displacements: Vector<float>, velocities: Vector<float>, time: float, step: float)
        : Outset =
        let project = StateEstimate.projection model

        {
            Position = project (displacements - (model.Measuring Quantity.Displacement).Offset)
            Velocity = project velocities
            Time = time
            Step = step
            Channels = model.Channels
        }
