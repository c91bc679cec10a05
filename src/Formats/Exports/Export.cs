using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using static LOpInf.Formats.NamedArrays;

namespace LOpInf.Formats;

/// <summary>Writes a model as source code that runs without .NET.</summary>
internal static class Export
{
    public static IReadOnlyDictionary<string, ILanguage> Languages { get; } =
        new Dictionary<string, ILanguage>
        {
            ["python"] = new PythonLanguage(),
            ["matlab"] = new MatlabLanguage(),
            ["c"] = new CLanguage(),
        };

    public static IEnumerable<(string Name, string Code)> Files(Model model, ILanguage language)
    {
        var terms = new ExportedTerms(model.Dynamics, language);
        TermArray[] arrays = [.. ArraysOf(model.Dynamics), .. ArraysOf(model.Outputs), .. InputArrays(model), .. terms.Arrays];
        string[] data =
        [
            language.Constant("fastest", Modes.fastest(model)),
            language.Constant("period", model.Range.Period),
            language.Constant("input_delay", model.Dynamics.InputDelay),
            language.Constant("min_forced_amplitude", Simulation.stepping(model, model.Range.Period).MinForcedAmplitude),
            language.Constant("guarded", model.Dynamics.Guard is null ? 0 : 1),
            language.Constant("has_extras", HasExtras(model.Outputs.Stored) ? 1 : 0),
            language.Constant("curved", model.Outputs.Degree > 1 ? 1 : 0),
            language.Constant("max_start_steps", CurvedProjection.MaxSteps),
            language.Constant("max_start_halvings", CurvedProjection.MaxHalvings),
            language.Constant("stalled", CurvedProjection.Stalled),
            language.Constant("regularisation", CurvedProjection.Regularisation),
            language.Constant("min_diagonal", CurvedProjection.MinDiagonal),
            .. arrays.Select(language.Array),
        ];
        Dictionary<string, string> marks = new()
        {
            ["SETTING"] = ParameterLists.suffix(model.Setting),
            ["RANK"] = $"{model.Rank}",
            ["MEMORY"] = $"{model.Dynamics.MemorySize}",
            ["PRODUCTS"] = $"{ProductsOf(model.Outputs).Count}",
            ["CHANNELS"] = $"{model.Channels.Length}",
            ["INPUTS"] = $"{model.Inputs.Length}",
            ["INPUT_NAMES"] = string.Concat(model.Inputs.Select(input => $"{language.Text(input.Label)}, ")),
            ["HALF_WIDTH"] = $"{BandLimitedSignal.HalfWidth}",
            ["REFINEMENT"] = $"{BandLimitedSignal.Refinement}",
            ["UNITS"] = $"{terms.NetworkUnits}",
            ["QUANTITY"] = Quantities.shared(model.Channels) is { } shared ? Json.Word(shared.Value) : "measured quantities",
            ["NAMES"] = string.Join(", ", model.Channels.Select(channel => language.Text(channel.Label))),
            ["DATA"] = string.Join('\n', data),
            ["LAWS"] = terms.Laws,
            ["POTENTIAL"] = terms.Calls(Variable.Position),
            ["DISSIPATION"] = terms.Calls(Variable.Velocity),
            ["STATE"] = terms.Calls(Variable.State),
        };

        // One pass, so that a mark within a user's text is never looked at.
        return language.Files.Select(name =>
            (name, string.Concat(Template(name).Split('@').Select((part, k) => k % 2 == 0 ? part : marks[part])))
        );
    }

    private static TermArray[] ArraysOf(Dynamics dynamics) =>
        [
            Of("mass", Operators.toMatrix(dynamics.Mass)),
            Of("damping", Operators.toMatrix(dynamics.Damping)),
            Of("stiffness", Operators.toMatrix(dynamics.Stiffness)),
            TermArray.Vector("position_metric", dynamics.PositionMetric),
            TermArray.Vector("velocity_metric", dynamics.VelocityMetric),
        ];

    private static TermArray[] ArraysOf(OutputMap outputs) =>
        [
            Of("basis", outputs.Stored.Shapes),
            Of("projection", outputs.Projector),
            Of("extras", Extras(outputs.Stored)),
            Of("curvature", MatrixOf(outputs.Stored, OutputSource.Products, ProductsOf(outputs).Count)),
            ProductFactors(ProductsOf(outputs)),
            TermArray.Vector("order", [.. outputs.Channels.Select(channel => (int)channel.Quantity)]),
            TermArray.Vector("offset", [.. outputs.Offset]),
            TermArray.Vector("rest", [.. outputs.Rest]),
            TermArray.Vector("channel_weights", [.. outputs.Weights]),
        ];

    /// <summary>Without H, the square of the first coordinate keeps the list from being empty. Its column is zero.</summary>
    private static ProductTable ProductsOf(OutputMap outputs) =>
        outputs.Degree > 1 ? new(outputs.Stored.Shapes.ColumnCount, outputs.Degree) : new(rank: 1, degree: 2);

    private static TermArray ProductFactors(ProductTable products) =>
        new("product_factors", [.. products.Factors.SelectMany(pair => new[] { pair.Item1, pair.Item2 })], products.Count, 2);

    /// <summary>B, D and the interpolation. Where there are no inputs, one zero keeps each name defined.</summary>
    private static TermArray[] InputArrays(Model model)
    {
        var inputs = model.Inputs.Length;
        var zero = CreateMatrix.Dense<double>(1, 1);
        return
        [
            Of("input_matrix", inputs == 0 ? zero : Operators.columns(inputs, model.Dynamics.InputMatrix).Transpose()),
            Of("feedthrough", inputs == 0 ? zero : MatrixOf(model.Outputs.Stored, OutputSource.Input, inputs)),
            Of("sinc_weights", inputs == 0 ? zero : SincWeights()),
        ];
    }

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

    private static bool HasExtras(StoredOutputs stored) => stored.Extras.Any(extra => extra.Source <= OutputSource.Acceleration);

    /// <summary>Side by side, for q, q' and q''. Where there are none, one zero keeps the array's name defined.</summary>
    private static Matrix<double> Extras(StoredOutputs stored)
    {
        if (!HasExtras(stored))
            return CreateMatrix.Dense<double>(1, 1);

        var rank = stored.Shapes.ColumnCount;
        return MatrixOf(stored, OutputSource.Position, rank)
            .Append(MatrixOf(stored, OutputSource.Velocity, rank))
            .Append(MatrixOf(stored, OutputSource.Acceleration, rank));
    }

    private static Matrix<double> MatrixOf(StoredOutputs stored, OutputSource source, int columns) =>
        stored.Extras.FirstOrDefault(extra => extra.Source == source)?.Matrix
        ?? CreateMatrix.Dense<double>(stored.Shapes.RowCount, columns);

    private static string Template(string name)
    {
        using var reader = new StreamReader(typeof(Export).Assembly.GetManifestResourceStream($"{name}.template")!);
        return reader.ReadToEnd();
    }
}
