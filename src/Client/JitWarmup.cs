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
        Term[] terms = [Element.Of<Ridge>(Variable.Position, 2, ones, [0, 0.1])];
        Channel[] channels = [new("a", ""), new("b", "")];
        var dynamics = new Dynamics(unit, unit, unit, terms) { Guard = new(ones, ones) };
        var outputs = new OutputMap(channels, CreateVector.Dense<double>(2), CreateVector.Dense(ones), Operators.toMatrix(unit));
        var model = Model.Of(dynamics, [], outputs, new TrainingRange(ones, ones, 1), Provenance.Of(""));
        var opening = new Record("", channels, [0, 0.01, 0.02], Operators.columns(2, [0.5, 0.1, 0.5, 0.1, 0.5, 0.1]));
        var start = InitialState.Of(model, opening);
        Csv.Write(Stream.Null, Prediction.stream(model, start, null, [0], 0.02, Integration.quietly, _ => { }));
    }
}
