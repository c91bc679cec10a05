using LOpInf.Formats;
using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Client;

/// <summary>
/// Most of a short prediction's time goes into loading and compiling generic code, which cannot be compiled ahead.
/// A second core does that on a toy model, while the first reads the command line and the files.
/// </summary>
internal static class JitWarmup
{
    public static void Begin()
    {
        if (Environment.ProcessorCount > 1)
            new Thread(Predict) { IsBackground = true }.Start();
    }

    private static void Predict()
    {
        double[] ones = [1, 1];
        var unit = BandMatrix.Dense(2, (i, j) => i == j ? 1 : 0);
        Term[] terms = [new Ridge(Variable.Position, 2, ones, [0, 0.1])];
        Channel[] channels = [new("a", ""), new("b", "")];
        var model = new Model(
            "",
            channels,
            Quantity.Displacement,
            CreateVector.Dense<double>(2),
            CreateVector.Dense(ones),
            Operators.toMatrix(unit),
            new Dynamics(unit, unit, unit, terms) { Guard = new(ones, ones) },
            new Extent(ones, ones, 1)
        );
        var start = new Record("", channels, [0, 0.01, 0.02], Operators.columns(2, [0.5, 0.1, 0.5, 0.1, 0.5, 0.1]));
        Csv.Write(Stream.Null, Prediction.stream(model, Outset.Of(model, start), [0], 0.02, Integration.quietly, _ => { }));
    }
}
