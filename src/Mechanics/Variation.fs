namespace LOpInf.Mechanics

open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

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
    member _.Space: ParameterSpace = space
    member _.Controls: Coefficients[] = controls

    member _.At(values: float[]) : Coefficients =
        Blend.coefficients (space.Weights values) controls

    member _.Map(change: Coefficients -> Coefficients) : Variation =
        Variation(space, Array.map change controls)

/// What keeps a free motion bounded: M and K are positive definite, and C is positive semidefinite.
module internal Stability =
    /// Of M and K, once they are scaled to a unit diagonal. It is far below that of any structure.
    [<Literal>]
    let private MinEigenvalue = 1e-9

    /// The nearest matrix whose eigenvalues are at least so large, in the scale of its diagonal. Most stay as they are.
    let private atLeast (least: float) (band: BandMatrix) : BandMatrix =
        let matrix = Operators.toMatrix band

        let sizes =
            matrix.Diagonal().Map((fun entry -> if entry = 0.0 then 1.0 else sqrt (abs entry)), Zeros.Include)

        let scale = sizes.OuterProduct sizes
        let eigen = matrix.PointwiseDivide(scale).Evd Symmetricity.Symmetric
        let values = eigen.D.Diagonal()

        if values.Minimum() >= least then
            band
        else
            let raised = CreateMatrix.DenseOfDiagonalVector(values.PointwiseMaximum least)
            let scaled = (eigen.EigenVectors * raised).TransposeAndMultiply eigen.EigenVectors
            Operators.toBand (scaled.PointwiseMultiply scale)

    let isDefinite (band: BandMatrix) : bool =
        obj.ReferenceEquals(atLeast MinEigenvalue band, band)

    let enforce (coefficients: Coefficients) : Coefficients =
        let given = coefficients.Dynamics
        let mass = atLeast MinEigenvalue given.Mass
        let stiffness = atLeast MinEigenvalue given.Stiffness

        { coefficients with
            Dynamics = given.WithMatrices(mass, atLeast 0.0 given.Damping, stiffness)
        }
