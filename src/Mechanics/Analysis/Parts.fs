namespace LOpInf.Mechanics

open System
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

/// How a joint slips. Distances are in the unit of its place.
[<NoComparison; NoEquality>]
type internal Slipping =
    {
        /// From rest until it slips fully. A smooth law then has 95% of its force. Infinite where that has no limit.
        Distance: float
        /// The amount of `Input` that balances the full force. Without one, it is that force per unit of the modal mass
        /// at its place: the acceleration that it gives that place.
        Force: float
        /// An input that acts as the joint does.
        Input: Channel option
    }

/// An element as a part of the structure, in the terms of the channels.
[<NoComparison; NoEquality>]
type internal Part =
    {
        Law: Law
        ActsOn: Variable
        Place: Place
        /// The sliders of a joint, and else one.
        Count: int
        /// Closed or stuck, as a multiple of the structure's own at its place. NaN where either has none.
        RelativeStiffness: float
        /// To a stop, where the motion of the place is positive and where it is negative. Infinite without one.
        GapAbove: float
        GapBelow: float
        /// None unless it is a joint.
        Slipping: Slipping option
    }

module internal Parts =
    /// Directions that differ by less than this part are one, but for rounding.
    let private sameDirection = 1e-6

    /// An input acts as a joint does where their directions differ by less than this part.
    let private sameAsInput = 0.05

    /// Smooth terms along more directions than this describe the structure as a whole, and no part of it.
    let private maxSmoothDirections = 2

    /// An exponential comes within 5% of its limit in this many of its lengths.
    let private lengthsToSlip = log 20.0

    /// One direction of an element.
    [<NoComparison; NoEquality>]
    type private Row =
        {
            Element: Element
            Direction: Vector<float>
            Coefficients: float[]
        }

    let private rowsOf (model: Model) : Row list =
        [
            for element in Linq.Enumerable.OfType<Element> model.Dynamics.Terms do
                for j, coefficients in Array.chunkBySize element.Width element.Coefficients.Values |> Array.indexed do
                    let direction = CreateVector.Dense(element.Direction j)

                    let pulls (k: int, value: float) =
                        element.Law.CoefficientAt(k).ScalesForce && value <> 0.0

                    if
                        direction.InfinityNorm() > 0.0
                        && Array.exists pulls (Array.indexed coefficients)
                    then
                        {
                            Element = element
                            Direction = direction
                            Coefficients = coefficients
                        }
        ]

    let rec private byDirection (model: Model) (rows: Row list) : Row list list =
        match rows with
        | [] -> []
        | first :: _ ->
            let isParallel (row: Row) =
                snd (Places.along model row.Direction first.Direction) < sameDirection

            let alike, others = List.partition isParallel rows
            alike :: byDirection model others

    /// The stretch under a unit force along a direction, with the stops open and the joints slipping.
    let private flexibility (model: Model) (direction: Vector<float>) : float =
        let own = fst (Modes.tangents model) - Modes.stuckStiffness model
        let squares, shapes = Modes.undamped (Operators.toMatrix model.Dynamics.Mass) own
        let modal = direction * shapes

        if squares[0] > 0.0 then
            modal.DotProduct(modal.PointwiseDivide(CreateVector.Dense squares))
        else
            nan

    /// A part of which nothing is known but its law and its place.
    let private placed (model: Model) (element: Element) (direction: Vector<float>) : Part option =
        Places.ofDirection model direction
        |> Option.map (fun place ->
            {
                Law = element.Law
                ActsOn = element.ActsOn
                Place = place
                Count = 1
                RelativeStiffness = nan
                GapAbove = infinity
                GapBelow = infinity
                Slipping = None
            })

    let private ofContact (model: Model) (element: Element) (contact: Contact) : Part option =
        let direction = CreateVector.Dense contact.Direction

        placed model element direction
        |> Option.map (fun part ->
            let scale = part.Place.Scale

            { part with
                RelativeStiffness = contact.Stiffness * flexibility model direction
                GapAbove = (if scale > 0.0 then contact.GapAbove else contact.GapBelow) / abs scale
                GapBelow = (if scale > 0.0 then contact.GapBelow else contact.GapAbove) / abs scale
            })

    /// The stiffness of a row with memory, the limit of its z, and the stretch at which it slips fully.
    let private limitsOf (row: Row) : float * float * float =
        let c = row.Coefficients

        match row.Element.Law with
        | law when law = Law.Of<Jenkins>() -> c[Jenkins.Stiffness], c[Jenkins.Slip], c[Jenkins.Slip]
        | law when law = Law.Of<Dahl>() -> c[Dahl.Stiffness], c[Dahl.Slip], lengthsToSlip * c[Dahl.Slip]
        | law when law = Law.Of<BoucWen>() ->
            let limit = 1.0 / max 0.0 (2.0 * c[BoucWen.Dissipation] - c[BoucWen.Unloading])
            c[BoucWen.Stiffness], limit, lengthsToSlip * limit
        | _ -> nan, infinity, infinity

    let private slipping (model: Model) (place: Place) (direction: Vector<float>) (stretch: float) (force: float) =
        let alike =
            [
                for input, channel in Array.indexed model.Inputs do
                    let multiple, mismatch = Places.along model direction (Loads.ofInput model input)

                    if mismatch < sameAsInput then
                        channel, abs multiple
            ]

        let mobility =
            direction.DotProduct((Operators.toMatrix model.Dynamics.Mass).Solve direction)

        let input = List.tryHead alike

        {
            Distance = stretch / abs place.Scale
            Force =
                force
                * (input |> Option.map snd |> Option.defaultValue (mobility / abs place.Scale))
            Input = Option.map fst input
        }

    /// From rows with memory whose directions are parallel.
    let private ofJoint (model: Model) (rows: Row list) : Part option =
        let direction = rows.Head.Direction

        let stiffnesses, forces, stretches =
            List.unzip3
                [
                    for row in rows do
                        let multiple = abs (fst (Places.along model row.Direction direction))
                        let stiffness, limit, stretch = limitsOf row
                        stiffness * multiple * multiple, stiffness * limit * multiple, stretch / multiple
                ]

        placed model rows.Head.Element direction
        |> Option.map (fun part ->
            { part with
                Count = rows.Length
                RelativeStiffness = List.sum stiffnesses * flexibility model direction
                Slipping = Some(slipping model part.Place direction (List.max stretches) (List.sum forces))
            })

    /// Stops, then joints, then the smooth terms if they are local. With one mode, nothing tells that they are.
    let ofModel (model: Model) : Part[] =
        let rows = rowsOf model
        let joints, others = rows |> List.partition (fun row -> row.Element.MemorySize > 0)

        let sliders, smoothJoints =
            joints |> List.partition (fun row -> row.Element.Law = Law.Of<Jenkins>())

        let smooth = others |> List.filter (fun row -> (Contact.Of row.Element).Length = 0)

        [|
            for element in Linq.Enumerable.OfType<Element> model.Dynamics.Terms do
                for contact in Contact.Of element do
                    if contact.Stiffness > 0.0 && Array.exists ((<>) 0.0) contact.Direction then
                        yield ofContact model element contact
            for joint in byDirection model sliders @ List.map List.singleton smoothJoints -> ofJoint model joint
            if model.Rank > 1 && (byDirection model smooth).Length <= maxSmoothDirections then
                for row in smooth -> placed model row.Element row.Direction
        |]
        |> Array.choose id
