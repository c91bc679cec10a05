using LOpInf.Kernels;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>Positions and their first two derivatives, each coordinates × nodes.</summary>
internal sealed record Kinematics(Matrix<double> Positions, Matrix<double> Velocities, Matrix<double> Accelerations)
{
    public int Nodes => Positions.ColumnCount;

    /// <summary>The setting of the parameters at each node. It is known only where equations are fitted to the nodes.</summary>
    public int[]? Settings { get; init; }

    /// <summary>The position above the velocity.</summary>
    public Matrix<double> States => Positions.Stack(Velocities);

    /// <summary>The derivative of an order from 0 to 2.</summary>
    public Matrix<double> this[int order] =>
        order switch
        {
            0 => Positions,
            1 => Velocities,
            _ => Accelerations,
        };

    public Matrix<double> this[Variable variable] => variable == Variable.Position ? Positions : Velocities;

    public static Kinematics ByOrder(Func<int, Matrix<double>> derivative) => new(derivative(0), derivative(1), derivative(2));

    /// <summary>The nodes of several motions, one after the other.</summary>
    public static Kinematics Joined(IReadOnlyList<Kinematics> parts) =>
        ByOrder(order => parts.Select(part => part[order]).Aggregate((a, b) => a.Append(b)));

    /// <summary>At no more nodes than are wanted.</summary>
    public Kinematics Thinned(int wanted) => At(Scatter.Among(Nodes, wanted));

    public Kinematics At(int[] nodes) =>
        ByOrder(order => Columns(this[order], nodes)) with
        {
            Settings = Settings is null ? null : Array.ConvertAll(nodes, node => Settings[node]),
        };

    private static Matrix<double> Columns(Matrix<double> matrix, int[] chosen)
    {
        var rows = matrix.RowCount;
        var all = Mechanics.Operators.flat(matrix);
        var values = new double[rows * chosen.Length];
        for (var k = 0; k < chosen.Length; k++)
            all.AsSpan(chosen[k] * rows, rows).CopyTo(values.AsSpan(k * rows));
        return Mechanics.Operators.columns(rows, values);
    }
}
