namespace LOpInf.Mechanics

open MathNet.Numerics.LinearAlgebra
open LOpInf.Kernels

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
