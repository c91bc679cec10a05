using System.IO.Compression;
using System.Text.Json.Nodes;
using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Formats;

/// <summary>
/// Writes the newest format version. All that version 1 held keeps its name, so scripts that read it go on working.
/// </summary>
internal sealed class ModelWriter(ZipArchive zip)
{
    public void Write(Model model)
    {
        zip.Add(ModelFile.Manifest, to => Json.Write(to, ManifestOf(model)));
        Add(model.Outputs);
        Add("position_range", model.Range.Positions);
        Add("velocity_range", model.Range.Velocities);
        Add(model.Dynamics);
    }

    private static JsonObject ManifestOf(Model model)
    {
        var manifest = RequiredKeysOf(model);
        if (model.Range.Opening != model.Range.Period)
            manifest["opening"] = model.Range.Opening;
        if (model.Range.ZerosVary)
            manifest["zeros_vary"] = true;
        if (model.Dynamics.InputDelay != 0)
            manifest["input_delay"] = model.Dynamics.InputDelay;
        return manifest;
    }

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
            ["parameters"] = new JsonArray(),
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

    private void Add(OutputMap outputs)
    {
        Add("basis", outputs.Stored.Shapes);
        Add("offset", outputs.Offset.ToArray());
        Add("weights", outputs.Weights.ToArray());
        foreach (var extra in outputs.Stored.Extras)
            Add(ModelFile.ArrayName(extra.Source), extra.Matrix);
    }

    private void Add(Dynamics dynamics)
    {
        Add("mass", Operators.toMatrix(dynamics.Mass));
        Add("damping", Operators.toMatrix(dynamics.Damping));
        Add("stiffness", Operators.toMatrix(dynamics.Stiffness));
        if (dynamics.Inputs > 0)
            zip.Add("input_matrix", new NumericArray(dynamics.InputMatrix, dynamics.Size, dynamics.Inputs));
        if (dynamics.Guard is { } guard)
        {
            Add("position_reach", guard.PositionAxes);
            Add("velocity_reach", guard.VelocityAxes);
        }
        foreach (var (k, term) in dynamics.Terms.Index())
            foreach (var array in term.Arrays)
                zip.Add(ModelFile.TermPrefix(k) + array.Name, new NumericArray(array.Values, array.Shape));
    }

    private void Add(string name, double[] vector) => zip.Add(name, new NumericArray(vector, vector.Length));

    private void Add(string name, Matrix<double> matrix) =>
        zip.Add(name, new NumericArray(matrix.ToRowMajorArray(), matrix.RowCount, matrix.ColumnCount));
}
