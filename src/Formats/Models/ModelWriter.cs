using System.IO.Compression;
using System.Text.Json.Nodes;
using LOpInf.Kernels;
using LOpInf.Mechanics;
using static LOpInf.Formats.NamedArrays;

namespace LOpInf.Formats;

/// <summary>
/// Writes the newest format version. All that version 1 held keeps its name, so scripts that read it go on working.
/// </summary>
internal sealed class ModelWriter(ZipArchive zip)
{
    public void Write(Model model)
    {
        TermArray[] stacks = [.. StacksOf(model)];
        zip.Add(ModelFile.Manifest, to => Json.Write(to, ManifestOf(model, stacks)));
        Add(ArraysOf(model.Outputs));
        Add([Of("position_range", model.Range.Positions), Of("velocity_range", model.Range.Velocities)]);
        Add(ArraysOf(model.Dynamics));
        if (model.Uncertainty?.Value is { } uncertainty)
            Add([Of("own_error", uncertainty.OwnErrors)]);
        Add(stacks);
    }

    private static JsonObject ManifestOf(Model model, TermArray[] stacks)
    {
        var manifest = RequiredKeysOf(model);
        if (model.Range.Opening != model.Range.Period)
            manifest["opening"] = model.Range.Opening;
        if (model.Range.ZerosVary)
            manifest["zeros_vary"] = true;
        if (model.Dynamics.InputDelay != 0)
            manifest[ModelFile.InputDelay] = model.Dynamics.InputDelay;
        if (model.Uncertainty?.Value is { } uncertainty)
        {
            manifest["uncertainty"] = new JsonObject
            {
                ["samples"] = uncertainty.Samples.Value.Length,
                ["fit_step"] = uncertainty.FitStep,
                ["error_per_distance"] = uncertainty.ErrorPerDistance,
            };
        }
        if (stacks is not [])
            manifest["stacks"] = Json.Array(stacks, stack => stack.Name);
        return manifest;
    }

    private static JsonArray Describe(ParameterSpace space) =>
        Json.Array(space.Parameters.Index(), at => new JsonObject
        {
            ["name"] = at.Item.Name,
            ["degree"] = space.Degrees[at.Index],
            ["recorded"] = Json.Array(space.Recorded, setting => setting[at.Index]),
        });

    private static JsonObject RequiredKeysOf(Model model) =>
        new()
        {
            ["format_version"] = ModelFile.FormatVersion,
            ["method"] = model.Provenance.Method,
            ["rank"] = model.Rank,
            ["quantity"] = Quantities.shared(model.Channels) is { } shared ? Json.Word(shared.Value) : null,
            ["period"] = model.Range.Period,
            ["guarded"] = model.Dynamics.Guard is not null,
            ["channels"] = Json.Array(model.Channels, channel => new JsonObject
            {
                ["name"] = channel.Name,
                ["unit"] = channel.Unit,
                ["quantity"] = Json.Word(channel.Quantity),
            }),
            ["inputs"] = Json.Array(model.Inputs, input => new JsonObject { ["name"] = input.Name, ["unit"] = input.Unit }),
            ["parameters"] = model.Variation is { } variation ? Describe(variation.Space) : [],
            ["outputs"] = Json.Array(model.Outputs.Stored.Extras, extra => Json.Word(extra.Source)),
            ["terms"] = Json.Array(model.Dynamics.Terms, term => new JsonObject
            {
                ["kind"] = term.Name,
                ["acts_on"] = Json.Word(term.ActsOn),
            }),
            ["provenance"] = new JsonObject
            {
                ["version"] = model.Provenance.Version,
                ["options"] = model.Provenance.Options is { } options ? JsonNode.Parse(options) : null,
                ["records"] = Json.Array(model.Provenance.Records, record => new JsonObject
                {
                    ["samples"] = record.Samples,
                    ["sha256"] = record.Sha256,
                }),
            },
        };

    private static IEnumerable<TermArray> ArraysOf(OutputMap outputs) =>
        [
            Of("basis", outputs.Stored.Shapes),
            Of("offset", outputs.Offset.ToArray()),
            Of("weights", outputs.Weights.ToArray()),
            .. outputs.Stored.Extras.Select(extra => Of(ModelFile.ArrayName(extra.Source), extra.Matrix)),
        ];

    private static IEnumerable<TermArray> ArraysOf(Dynamics dynamics)
    {
        yield return Of("mass", Operators.toMatrix(dynamics.Mass));
        yield return Of("damping", Operators.toMatrix(dynamics.Damping));
        yield return Of("stiffness", Operators.toMatrix(dynamics.Stiffness));
        if (dynamics.Inputs > 0)
            yield return new("input_matrix", dynamics.InputMatrix, dynamics.Size, dynamics.Inputs);
        if (dynamics.Guard is { } guard)
        {
            yield return Of("position_reach", guard.PositionAxes);
            yield return Of("velocity_reach", guard.VelocityAxes);
        }
        foreach (var (k, term) in dynamics.Terms.Index())
            foreach (var array in term.Arrays)
                yield return array with { Name = ModelFile.TermPrefix(k) + array.Name };
    }

    private static IEnumerable<TermArray> StacksOf(Model model)
    {
        var controls = model.Controls;
        var samples = model.Uncertainty?.Value.Samples.Value ?? [];
        Coefficients[] sampled = [.. samples.SelectMany(sample => sample)];
        return
        [
            .. Differing(ModelFile.ControlPrefix, [controls.Length], model.Variation?.Controls ?? [], [model.Coefficients]),
            .. Differing(ModelFile.SamplePrefix, [samples.Length, controls.Length], sampled, controls),
        ];
    }

    /// <summary>Stacks those arrays in which some members differ from what would stand in for them.</summary>
    /// <param name="counts">The shape of the members, which goes before that of each array.</param>
    /// <param name="standIns">They repeat along the members.</param>
    private static IEnumerable<TermArray> Differing(string prefix, int[] counts, Coefficients[] members, Coefficients[] standIns)
    {
        var sharesOutputs = members.Index().All(at => at.Item.Outputs == standIns[at.Index % standIns.Length].Outputs);
        TermArray[] AllOf(Coefficients one) =>
            [
                .. sharesOutputs ? [] : ArraysOf(one.Outputs),
                .. ArraysOf(one.Dynamics),
                new(ModelFile.InputDelay, [one.Dynamics.InputDelay]),
            ];

        TermArray[][] own = [.. members.Select(AllOf)];
        TermArray[][] usual = [.. standIns.Select(AllOf)];
        bool Differs(int array) =>
            own.Index().Any(at => !at.Item[array].Values.SequenceEqual(usual[at.Index % usual.Length][array].Values));
        TermArray Stacked(TermArray first, int array) =>
            new(prefix + first.Name, [.. own.SelectMany(arrays => arrays[array].Values)], [.. counts, .. first.Shape]);

        return usual[0].Index().Where(at => Differs(at.Index)).Select(at => Stacked(at.Item, at.Index));
    }

    private void Add(IEnumerable<TermArray> arrays)
    {
        foreach (var array in arrays)
            zip.Add(array.Name, new NumericArray(array.Values, array.Shape));
    }
}
