using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Formats;

/// <summary>How a language writes a model's numbers and names. Its templates hold the code, with @MARKS@ for those.</summary>
internal interface ILanguage
{
    IReadOnlyList<string> Files { get; }

    string Constant(string name, double value);

    string Array(TermArray array);

    /// <summary>The statement that adds a term's force.</summary>
    string Call(string function, IReadOnlyList<TermArray> arrays);

    /// <summary>A user's text as a literal, in which nothing can be code.</summary>
    string Text(string text);
}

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
        var (dynamics, rank) = (model.Dynamics, model.Rank);
        var terms = dynamics
            .Terms.Select(term => term is Springs springs ? springs.InBasis(rank, (i, k) => i == k ? 1 : 0) : term)
            .Select(
                (term, k) =>
                    (
                        term.ActsOn,
                        Function: Json.Word(term.Kind),
                        Arrays: ArraysOf(term).Select(array => array with { Name = $"term{k + 1}_{array.Name}" }).ToArray()
                    )
            )
            .ToArray();
        string Calls(Variable variable) =>
            string.Concat(
                terms.Where(term => term.ActsOn == variable).Select(term => language.Call(term.Function, term.Arrays) + "\n")
            );

        var weighted = model.Weighted(model.Basis).QR();
        TermArray[] arrays =
        [
            Of("mass", Operators.toMatrix(dynamics.Mass)),
            Of("damping", Operators.toMatrix(dynamics.Damping)),
            Of("stiffness", Operators.toMatrix(dynamics.Stiffness)),
            Of("basis", model.Basis),
            Of("projection", weighted.R.Solve(model.Weighted(weighted.Q).Transpose())),
            Of("offset", [.. model.Offset]),
            Of("rest", [.. model.Measuring(Quantity.Displacement).Offset]),
            Of("position_metric", Metric(dynamics.Guard?.PositionReach, rank)),
            Of("velocity_metric", Metric(dynamics.Guard?.VelocityReach, rank)),
            .. terms.SelectMany(term => term.Arrays),
        ];
        Dictionary<string, string> marks = new()
        {
            ["RANK"] = $"{rank}",
            ["CHANNELS"] = $"{model.Channels.Length}",
            ["UNITS"] =
                $"{terms.SelectMany(term => term.Arrays).Where(array => array.Name.EndsWith("widths", StringComparison.Ordinal)).Select(widths => widths.Values.Sum()).DefaultIfEmpty(1).Max()}",
            ["QUANTITY"] = Json.Word(model.Quantity),
            ["NAMES"] = string.Join(", ", model.Channels.Select(channel => language.Text(channel.Label))),
            ["DATA"] = string.Join(
                '\n',
                [
                    language.Constant("fastest", Modes.fastest(model)),
                    language.Constant("order", (int)model.Quantity),
                    language.Constant("guarded", dynamics.Guard is null ? 0 : 1),
                    .. arrays.Select(language.Array),
                ]
            ),
            ["POTENTIAL"] = Calls(Variable.Position),
            ["DISSIPATION"] = Calls(Variable.Velocity),
        };

        // One pass, so that a mark within a user's text is never looked at.
        return language.Files.Select(name =>
            (name, string.Concat(Template(name).Split('@').Select((part, k) => k % 2 == 0 ? part : marks[part])))
        );
    }

    /// <summary>The rows of an array, each as numbers with commas between them.</summary>
    public static IEnumerable<string> Rows(TermArray array) =>
        array.Values.Chunk(array.Shape[^1]).Select(row => string.Join(", ", row));

    private static TermArray Of(string name, Matrix<double> matrix) =>
        new(name, matrix.ToRowMajorArray(), matrix.RowCount, matrix.ColumnCount);

    private static TermArray Of(string name, double[] vector) => new(name, vector, vector.Length);

    /// <summary>Without a guard it is zero, which leaves every state inside.</summary>
    private static double[] Metric(double[]? reach, int rank) =>
        reach?.Select(axis => 1 / (axis * axis)).ToArray() ?? new double[rank];

    /// <summary>A network's layers go into one array, so that its function has as many arguments at any depth.</summary>
    private static IEnumerable<TermArray> ArraysOf(Term term) =>
        term is not Network network
            ? term.Arrays
            :
            [
                Of(
                    "widths",
                    [
                        term.Size,
                        .. term.Arrays.Where(array => array.Shape.Length == 2).Select(weights => (double)weights.Shape[0]),
                    ]
                ),
                Of("parameters", [.. term.Arrays.SelectMany(array => array.Values)]),
                Of("tilt", [.. network.Tilt]),
            ];

    private static string Template(string name)
    {
        using var reader = new StreamReader(typeof(Export).Assembly.GetManifestResourceStream($"{name}.template")!);
        return reader.ReadToEnd();
    }
}
