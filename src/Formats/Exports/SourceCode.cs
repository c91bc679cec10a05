using LOpInf.Kernels;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Writes a model as source code that runs without .NET.</summary>
internal static class SourceCode
{
    // Delayed inputs are kept as so many straight lines. Steps below about a sixtieth of the delay then share one.
    private const int DelaySegments = 64;

    public static (string Name, string Code)[] Files(ExportedModel model, ILanguage language)
    {
        var marks = Marks(model, language);
        return [.. language.Files.Select(name => (name, Template.Fill(name, marks)))];
    }

    /// <summary>The text for each mark of the templates. In a list that may be empty, a comma follows each entry.</summary>
    public static Dictionary<string, string> Marks(ExportedModel exported, ILanguage language)
    {
        var model = exported.Defaults;
        var terms = new ExportedTerms(model.Dynamics, language);
        var coefficients = ExportedArrays.Coefficients(exported, language);
        string[] data =
        [
            .. Constants(model, coefficients).Select(constant => language.Constant(constant.Name, constant.Value)),
            .. ExportedArrays.Fixed(model).Select(language.Array),
            .. ExportedArrays.Start(exported).Select(language.Array),
            language.Coefficients(coefficients),
        ];
        return new()
        {
            ["SETTING"] = exported.FixedSetting,
            ["RANK"] = $"{model.Rank}",
            ["MEMORY"] = $"{model.Dynamics.MemorySize}",
            ["PRODUCTS"] = $"{ExportedArrays.ProductsOf(model.Outputs).Count}",
            ["CHANNELS"] = $"{model.Channels.Length}",
            ["QUANTITY"] = Quantities.shared(model.Channels) is { } shared ? Json.Word(shared.Value) : "measured quantities",
            ["NAMES"] = string.Join(", ", model.Channels.Select(channel => language.Text(channel.Label))),
            ["INPUTS"] = $"{model.Inputs.Length}",
            ["INPUT_NAMES"] = Syntax.Listed(model.Inputs.Select(input => language.Text(input.Label))),
            ["HALF_WIDTH"] = $"{BandLimitedSignal.HalfWidth}",
            ["REFINEMENT"] = $"{BandLimitedSignal.Refinement}",
            ["SEGMENTS"] = $"{(model.Dynamics.InputDelay > 0 ? DelaySegments : 1)}",
            ["PARAMETERS"] = $"{exported.Parameters.Length}",
            ["PARAMETER_NAMES"] = Syntax.Listed(exported.Parameters.Select(parameter => language.Text(parameter.Name))),
            ["PARAMETER_HELP"] = string.Concat(exported.Parameters.Zip(exported.DefaultValues, Help)),
            ["DEFAULTS"] = Syntax.Listed(exported.DefaultValues),
            ["LOWEST"] = Syntax.Listed(exported.Parameters.Select(parameter => parameter.Lowest)),
            ["HIGHEST"] = Syntax.Listed(exported.Parameters.Select(parameter => parameter.Highest)),
            ["DEGREES"] = Syntax.Listed(exported.Space?.Degrees ?? []),
            ["CONTROLS"] = $"{exported.Controls.Length}",
            ["VARYING"] = $"{coefficients.Where(array => array.Varies).Sum(array => array.Default.Values.Length)}",
            ["UNITS"] = $"{terms.NetworkUnits}",
            ["DATA"] = string.Join('\n', data),
            ["LAWS"] = terms.Laws,
            ["POTENTIAL"] = terms.Calls(Variable.Position),
            ["DISSIPATION"] = terms.Calls(Variable.Velocity),
            ["STATE"] = terms.Calls(Variable.State),
        };

        // A parameter's name is a word, so it is safe in a comment.
        string Help(Parameter parameter, double value) => $"\n{language.CommentLine}{parameter}, by default {value:G6}.";
    }

    private static (string Name, double Value)[] Constants(Model model, CoefficientArray[] coefficients) =>
        [
            ("fastest", Modes.fastest(model)),
            ("period", model.Range.Period),
            ("input_delay", model.Dynamics.InputDelay),
            ("min_forced_amplitude", Simulation.stepping(model, model.Range.Period).MinForcedAmplitude),
            ("guarded", model.Dynamics.Guard is null ? 0 : 1),
            ("has_extras", ExportedArrays.HasExtras(model.Outputs.Stored) ? 1 : 0),
            ("has_feedthrough", ExportedArrays.HasFeedthrough(model.Outputs.Stored) ? 1 : 0),
            ("curved", model.Outputs.Degree > 1 ? 1 : 0),
            ("shapes_vary", coefficients.Any(array => array is { Name: ExportedArrays.Basis, Varies: true }) ? 1 : 0),
            ("max_start_steps", CurvedProjection.MaxSteps),
            ("max_start_halvings", CurvedProjection.MaxHalvings),
            ("stalled", CurvedProjection.Stalled),
            ("regularisation", CurvedProjection.Regularisation),
            ("min_diagonal", CurvedProjection.MinDiagonal),
        ];
}
