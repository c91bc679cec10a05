using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using static LOpInf.Formats.NamedArrays;

namespace LOpInf.Formats;

/// <summary>An array of coefficients at the default values of the parameters.</summary>
/// <param name="Controls">Its values in each control model. Empty where it does not depend on the parameters.</param>
internal sealed record CoefficientArray(TermArray Default, double[][] Controls)
{
    public string Name => Default.Name;

    public bool Varies => Controls.Length > 0;

    /// <summary>With a row for each control model.</summary>
    public TermArray Stacked => new(Name, [.. Controls.SelectMany(values => values)], Controls.Length, Default.Values.Length);
}

/// <summary>A model's matrices and vectors, under the names that the templates use.</summary>
internal static class ExportedArrays
{
    public const string Basis = "basis";

    /// <summary>Those that may depend on the parameters, with those of the terms.</summary>
    public static CoefficientArray[] Coefficients(ExportedModel model, ILanguage language)
    {
        TermArray[][] controls = [.. model.Controls.Select(control => CoefficientsOf(control, language))];
        CoefficientArray Gathered(TermArray own, int place)
        {
            double[][] values = [.. controls.Select(arrays => arrays[place].Values)];
            return new(own, values.All(other => other.SequenceEqual(values[0])) ? [] : values);
        }

        return [.. CoefficientsOf(model.Defaults, language).Select(Gathered)];
    }

    /// <summary>
    /// The projection of a start on the default shapes. Of all that fit, it gives the smallest coordinates in some scales.
    /// Those are their training ranges where channels were left out, so that one channel starts the strong modes.
    /// </summary>
    public static TermArray[] Start(ExportedModel exported)
    {
        var model = exported.Defaults;
        var scales = exported.LacksChannels ? model.Range.Positions : [.. Enumerable.Repeat(1.0, model.Rank)];
        var outputs = model.Outputs;
        var shapes = outputs.Stored.Shapes.MapIndexed((_, j, entry) => entry * scales[j]);
        var projector = new OutputMap(outputs.Channels, outputs.Offset, outputs.Weights, shapes).Projector;
        var projection = projector.MapIndexed((i, _, entry) => scales[i] * entry);
        return [TermArray.Vector("start_scales", scales), Of("projection", projection)];
    }

    /// <summary>All others.</summary>
    public static TermArray[] Fixed(Model model) =>
        [
            TermArray.Vector("position_metric", model.Dynamics.PositionMetric),
            TermArray.Vector("velocity_metric", model.Dynamics.VelocityMetric),
            ProductFactors(ProductsOf(model.Outputs)),
            TermArray.Vector("order", [.. model.Channels.Select(channel => (int)channel.Quantity)]),
            TermArray.Vector("channel_weights", [.. model.Outputs.Weights]),
            Of("sinc_weights", model.Inputs.Length == 0 ? Zeros(1) : SincWeights()),
        ];

    /// <summary>Without H, the square of the first coordinate keeps the list from being empty. Its column is zero.</summary>
    public static ProductTable ProductsOf(OutputMap outputs) =>
        outputs.Degree > 1 ? new(outputs.Stored.Shapes.ColumnCount, outputs.Degree) : new(rank: 1, degree: 2);

    public static bool HasExtras(StoredOutputs stored) => stored.Extras.Any(extra => extra.Source <= OutputSource.Acceleration);

    public static bool HasFeedthrough(StoredOutputs stored) => stored.Extras.Any(extra => extra.Source == OutputSource.Input);

    /// <summary>Zeros keep the name of a matrix defined where the model lacks it.</summary>
    private static TermArray[] CoefficientsOf(Model model, ILanguage language)
    {
        var dynamics = model.Dynamics;
        var outputs = model.Outputs;
        var inputs = model.Inputs.Length;
        return
        [
            Of("mass", Operators.toMatrix(dynamics.Mass)),
            Of("damping", Operators.toMatrix(dynamics.Damping)),
            Of("stiffness", Operators.toMatrix(dynamics.Stiffness)),
            Of("closed_stiffness", Modes.closedStiffness(model)),
            Of("input_matrix", inputs == 0 ? Zeros(model.Rank) : Operators.columns(inputs, dynamics.InputMatrix).Transpose()),
            Of(Basis, outputs.Stored.Shapes),
            Of("extras", Extras(outputs.Stored)),
            Of("curvature", MatrixOf(outputs.Stored, OutputSource.Products, ProductsOf(outputs).Count)),
            Of("feedthrough", HasFeedthrough(outputs.Stored) ? MatrixOf(outputs.Stored, OutputSource.Input, inputs) : Zeros(1)),
            TermArray.Vector("offset", [.. outputs.Offset]),
            TermArray.Vector("rest", [.. outputs.Rest]),
            .. new ExportedTerms(dynamics, language).Arrays,
        ];
    }

    private static TermArray ProductFactors(ProductTable products) =>
        new("product_factors", [.. products.Factors.SelectMany(pair => new[] { pair.Item1, pair.Item2 })], products.Count, 2);

    /// <summary>
    /// For each entry of the finer table after a sample, the weights of the samples from 1 - HalfWidth to HalfWidth around it.
    /// They are read off the signal through one pulse, so that the exports cannot differ from the product.
    /// </summary>
    private static Matrix<double> SincWeights()
    {
        const int halfWidth = BandLimitedSignal.HalfWidth;
        const int middle = 2 * halfWidth;
        var pulse = new double[2 * middle + 1];
        pulse[middle] = 1;
        var signal = new BandLimitedSignal(pulse, signals: 1);
        double Weight(int entry, int tap)
        {
            var value = new double[1];
            signal.Write(middle - (tap + 1 - halfWidth) + (double)entry / BandLimitedSignal.Refinement, value);
            return value[0];
        }

        return CreateMatrix.Dense(BandLimitedSignal.Refinement, 2 * halfWidth, Weight);
    }

    /// <summary>Side by side, for q, q' and q''. Where there are none, one zero keeps the array's name defined.</summary>
    private static Matrix<double> Extras(StoredOutputs stored)
    {
        if (!HasExtras(stored))
            return Zeros(1);

        var rank = stored.Shapes.ColumnCount;
        return MatrixOf(stored, OutputSource.Position, rank)
            .Append(MatrixOf(stored, OutputSource.Velocity, rank))
            .Append(MatrixOf(stored, OutputSource.Acceleration, rank));
    }

    private static Matrix<double> MatrixOf(StoredOutputs stored, OutputSource source, int columns) =>
        stored.Extras.FirstOrDefault(extra => extra.Source == source)?.Matrix
        ?? CreateMatrix.Dense<double>(stored.Shapes.RowCount, columns);

    private static Matrix<double> Zeros(int rows) => CreateMatrix.Dense<double>(rows, 1);
}
