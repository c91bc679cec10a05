namespace LOpInf.Mechanics

open MathNet.Numerics

/// The box of a model's parameters, with Bernstein polynomials over it. Within the box those are never negative and add
/// up to one. So a blend of stable control models by them is stable too.
/// `degrees` has an entry for each parameter, and `recorded` the values at which there were records.
[<Sealed>]
type internal ParameterSpace(parameters: Parameter[], degrees: int[], recorded: float[][]) =
    let parts (values: float[]) =
        Array.map2 (fun (parameter: Parameter) value -> parameter.Part value) parameters values

    let bernstein (degree: int) (part: float) =
        Array.init (degree + 1) (fun k ->
            SpecialFunctions.Binomial(degree, k)
            * pown part k
            * pown (1.0 - part) (degree - k))

    let outer (slow: float[]) (fast: float[]) =
        slow |> Array.collect (fun factor -> fast |> Array.map ((*) factor))

    /// From the settings of some records.
    static member Of(settings: ParameterValue[][], degrees: int[]) : ParameterSpace =
        let recorded = settings |> Array.map (Array.map _.Value) |> Array.distinct
        ParameterSpace(ParameterLists.ranges settings, degrees, recorded)

    member _.Parameters: Parameter[] = parameters
    member _.Degrees: int[] = degrees
    member _.Recorded: float[][] = recorded

    member _.Controls: int =
        degrees |> Array.fold (fun count degree -> count * (degree + 1)) 1

    member _.Middle: float[] =
        parameters |> Array.map (fun one -> (one.Lowest + one.Highest) / 2.0)

    member _.Named(values: float[]) : ParameterValue[] =
        (parameters, values)
        ||> Array.map2 (fun parameter value -> { Name = parameter.Name; Value = value })

    /// Of each control model. The last parameter runs fastest.
    member _.Weights(values: float[]) : float[] =
        Array.map2 bernstein degrees (parts values) |> Array.reduce outer

    /// With each range as the unit of its parameter.
    member _.Distance(values: float[], others: float[]) : float =
        Distance.Euclidean(parts values, parts others)

    /// The parameters whose values lie outside their ranges.
    member _.Exceeded(values: float[]) : Parameter[] =
        Array.zip parameters values
        |> Array.filter (fun (parameter, value) -> value < parameter.Lowest || value > parameter.Highest)
        |> Array.map fst

/// How a model's coefficients depend on its parameters: they are a blend of those of some control models.
[<Sealed; AllowNullLiteral>]
type internal Variation(space: ParameterSpace, controls: Coefficients[]) =
    /// So many ranges away from the middle, a polynomial says nothing, and its rounding errors grow large.
    static let maxDistance = 100.0

    member _.Space: ParameterSpace = space
    member _.Controls: Coefficients[] = controls

    member _.At(values: float[]) : Coefficients =
        Blend.coefficients (space.Weights values) controls

    /// The same, where that is a structure at all. Beyond the ranges, damping that would feed the motion is taken away.
    member this.StableAt(values: float[]) : Coefficients =
        let refuse (cause: string) : Coefficients =
            let setting = ParameterLists.describe (space.Named values)
            let ranges = ParameterLists.describeRanges (space.Exceeded values)
            raise (InputException $"At {setting} {cause}. It was learned for {ranges}: choose a value nearer to that.")

        if (space.Exceeded values).Length = 0 then
            this.At values
        elif space.Distance(values, space.Middle) <= maxDistance then
            let blended = this.At values

            if List.forall Stability.isDefinite [ blended.Dynamics.Mass; blended.Dynamics.Stiffness ] then
                Stability.enforce blended
            else
                refuse "the model's stiffness or mass is no longer positive"
        else
            refuse "the model says nothing"

    member _.Map(change: Coefficients -> Coefficients) : Variation =
        Variation(space, Array.map change controls)
