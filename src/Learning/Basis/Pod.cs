using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using static TorchSharp.torch;

namespace LOpInf.Learning;

/// <summary>The leading part of a proper orthogonal decomposition.</summary>
/// <param name="Modes">Channels × modes, orthonormal, each with its largest entry positive.</param>
/// <param name="Energy">The sum of all squared singular values, also of those not kept.</param>
internal sealed record Pod(Matrix<double> Modes, double[] SingularValues, double Energy)
{
    // Smaller singular values, relative to the first, are rounding error.
    private const double Rounding = 1e-11;

    public int NumericalRank => SingularValues.Count(value => value > Rounding * SingularValues[0]);

    /// <param name="snapshots">Each is channels × samples.</param>
    public static Pod Of(IEnumerable<Matrix<double>> snapshots)
    {
        using var scope = Dense.Scope();
        var data = cat([.. snapshots.Select(Dense.Rows)]);
        var small = data.shape[0] > data.shape[1] ? linalg.qr(data, linalg.QRMode.R).R : data;
        var (_, values, modes) = linalg.svd(small, fullMatrices: false);
        modes = modes.narrow(0, 0, Math.Min(modes.shape[0], FitOptions.HighestRank));
        modes *= modes.gather(1, modes.abs().argmax(1, keepdim: true)).sign();
        return new Pod(modes.Columns(), values.Values(), Math.Pow(data.norm().item<double>(), 2));
    }

    public static InputException NothingMoves(string source) =>
        new($"{source}: nothing moves in it. Check the file, and --channels, --from and --until.");

    public Matrix<double> Basis(int rank) => Modes.SubMatrix(0, Modes.RowCount, 0, rank);

    /// <summary>The relative error of projecting the snapshots on the first modes.</summary>
    public double ProjectionError(int rank) =>
        Math.Sqrt(Math.Max(0, 1 - SingularValues.Take(rank).Sum(value => value * value) / Energy));

    /// <exception cref="InputException">The snapshots do not span that many directions.</exception>
    public void Require(int rank, string source)
    {
        if (NumericalRank == 0)
            throw NothingMoves(source);
        if (rank > NumericalRank)
        {
            throw new InputException(
                $"{source}: the data cannot support rank {rank}, since its channels move in only {NumericalRank} "
                    + $"independent ways. Use --rank {NumericalRank} or less, or leave it out."
            );
        }
    }
}
