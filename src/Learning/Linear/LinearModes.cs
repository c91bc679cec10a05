using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Two estimates of the linear modes, either of which gives candidates their coordinates.</summary>
/// <remarks>The basis is channels × rank. It only decides the signs of the modes.</remarks>
internal static class LinearModes
{
    // Added to covariances with a unit diagonal, so that they stay definite where two coordinates move as one.
    private const double CovarianceShift = 1e-10;

    /// <summary>The modes of LOpInf, which takes the masses at all channels to be equal.</summary>
    public static ModalFrame OfEqualMasses(DifferentiatedGrid grid, Matrix<double> basis, FrameSettings settings)
    {
        var (centre, positions) = Centred(grid.Interior);
        var stiffness = LinearStep.Infer(positions, null, grid.Interior.Accelerations).Stiffness;
        var shapes = stiffness.Evd(Symmetricity.Symmetric).EigenVectors;
        var projection = new Projection(centre, Oriented(shapes, basis), grid.Grid.Orders[0]);
        return ModalFrame.Projected(grid, projection, equalMasses: true, settings);
    }

    /// <summary>Whatever the masses, modes are the coordinates that are uncorrelated both in position and in velocity.</summary>
    public static ModalFrame OfAnyMasses(DifferentiatedGrid grid, Matrix<double> basis, FrameSettings settings)
    {
        var (centre, positions) = Centred(grid.Interior);
        var whitening = CreateMatrix.DenseOfDiagonalVector(1 / positions.RowNorms(2));
        var shift = CovarianceShift * CreateMatrix.DenseIdentity<double>(centre.Count);
        Matrix<double> Covariance(Matrix<double> motion) => (whitening * motion).TransposeAndMultiply(whitening * motion) + shift;

        var (_, eigenvectors) = Modes.undamped(Covariance(positions), Covariance(grid.Interior.Velocities));
        var filters = whitening * eigenvectors;
        var shapes = filters.Transpose().Inverse().NormalizeColumns(2);
        var projection = new Projection(centre, Oriented(shapes, basis), grid.Grid.Orders[0]);
        return ModalFrame.Projected(grid, projection, equalMasses: false, settings);
    }

    private static (Vector<double> Centre, Matrix<double> Positions) Centred(Kinematics motion)
    {
        var rank = motion.Positions.RowCount;
        var centre = CreateVector.Dense(rank, i => RestPosition(motion.Positions.Row(i), motion.Accelerations.Row(i)));
        return (centre, motion.Positions.MapIndexed((i, _, value) => value - centre[i], Zeros.Include));
    }

    // Over a part of a period the mean is not the rest position. A linear fit of the accelerations corrects that.
    private static double RestPosition(Vector<double> positions, Vector<double> accelerations)
    {
        var mean = positions.Average();
        var slope = MathNet.Numerics.Fit.Line(positions.ToArray(), accelerations.ToArray()).B;
        var shift = -accelerations.Average() / slope;
        var deviation = (positions - mean).L2Norm() / Math.Sqrt(positions.Count);
        return Math.Abs(shift) < deviation ? mean + shift : mean;
    }

    /// <summary>Makes each shape positive in the channel where it is largest.</summary>
    private static Matrix<double> Oriented(Matrix<double> shapes, Matrix<double> basis)
    {
        int[] signs = [.. (basis * shapes).EnumerateColumns().Select(shape => Math.Sign(shape[shape.AbsoluteMaximumIndex()]))];
        return shapes.MapIndexed((_, j, value) => signs[j] * value);
    }
}
