using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Learning;

/// <summary>The motion of all records in the coordinates of a basis, a column for each sample.</summary>
/// <param name="Training">So many columns come first and are for training. The others are for validation.</param>
internal sealed record SplitMotion(Motion Motion, int Training)
{
    /// <summary>u at each sample, which is zero in records of free motion. Null where no record has inputs.</summary>
    public Matrix<double>? Inputs { get; init; }

    public int Count => Motion.Samples.Length;

    /// <summary>Differences each record by itself, so that no stencil spans two.</summary>
    public static SplitMotion Of(IReadOnlyList<SplitRecord> records, Matrix<double> basis)
    {
        var columns = records.SelectMany(split => ColumnsOf(split, basis)).OrderBy(column => column.IsHeldOut).ToArray();
        Matrix<double> Join(Func<Motion, Matrix<double>> part) =>
            CreateMatrix.Dense(basis.ColumnCount, columns.Length, (i, k) => part(columns[k].Motion).At(i, columns[k].Index));

        var joined = new Motion(
            [.. columns.Select(column => column.Motion.Samples[column.Index])],
            Join(motion => motion.Positions),
            Join(motion => motion.Velocities),
            Join(motion => motion.Accelerations)
        );
        var inputs = RecordSplit.InputsOf(records).Length;
        return new SplitMotion(joined, columns.Count(column => !column.IsHeldOut))
        {
            Inputs = inputs == 0 ? null : CreateMatrix.Dense(inputs, columns.Length, (i, k) => columns[k].Input(i)),
        };
    }

    public Matrix<double> TrainingColumns(Matrix<double> all) => all.SubMatrix(0, all.RowCount, 0, Training);

    private static IEnumerable<Column> ColumnsOf(SplitRecord split, Matrix<double> basis)
    {
        var coordinates = MatrixView.Of(basis).Transposed.Times(MatrixView.Of(split.Record.Values)).ToMatrix();
        var motion = Differences.eighthOrder(split.Record.WithValues(coordinates));
        var inputs = split.Record.Inputs?.Values;
        return motion.Samples.Select((sample, index) => new Column(motion, inputs, index, IsHeldOut: sample >= split.Training));
    }

    private readonly record struct Column(Motion Motion, Matrix<double>? Inputs, int Index, bool IsHeldOut)
    {
        public double Input(int row) => Inputs?.At(row, Motion.Samples[Index]) ?? 0;
    }
}
