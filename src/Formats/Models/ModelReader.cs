using System.IO.Compression;
using System.Text.Json.Nodes;
using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;
using static LOpInf.Formats.ModelArrays;

namespace LOpInf.Formats;

/// <summary>Reads every format version. Version 1 is version 2 without inputs, extra outputs and provenance.</summary>
internal sealed class ModelReader
{
    // A matrix that another program wrote may be this far from symmetric, relative to its size.
    private const double Asymmetry = 1e-12;

    // Far beyond what a fit writes. They keep a damaged file from asking for endless work.
    private const int MaxDegree = 20;
    private const int MaxMembers = 100_000;

    private readonly ModelArrays own;
    private readonly string path;
    private readonly JsonNode? manifest;
    private readonly int version;
    private readonly int rank;

    public ModelReader(ZipArchive zip, string path)
    {
        own = new ModelArrays(zip);
        this.path = path;
        manifest = JsonNode.Parse(zip.Unpack(ModelFile.Manifest));
        version = (int)Field(manifest, "format_version");
        if (version > ModelFile.FormatVersion)
            throw TooNew($"its format version is {version}, and this lopinf reads up to {ModelFile.FormatVersion}");
        Require(version >= 1, $"its format version is {version}");

        // Another array would stand in for a stack that was lost, so the manifest lists them.
        foreach (var stack in manifest?["stacks"]?.AsArray() ?? [])
            own.Values((string?)stack ?? "");
        rank = (int)Field(manifest, "rank");
        Require(rank >= 1, "its rank is not positive");
    }

    public Model Read()
    {
        Channel[] inputs = [.. SinceVersion2("inputs").Select(input => new Channel(Text(input, "name"), Text(input, "unit")))];
        var dynamics = ReadDynamics(own, inputs.Length);
        var period = (double)Field(manifest, "period");
        Require(period > 0, "its period is not positive");
        var opening = (double?)manifest?["opening"] ?? period;
        Require(opening > 0, "its opening is not positive");
        var zerosVary = (bool?)manifest?["zeros_vary"] ?? false;
        var positions = own.Positive("position_range", rank);
        var range = new TrainingRange(positions, own.Positive("velocity_range", rank), period, opening, zerosVary);
        var model = Model.Of(dynamics, inputs, ReadOutputs(own, inputs.Length), range, ReadProvenance());
        if (ReadSpace() is not { } space)
            return WithUncertainty(model, [own]);

        ModelArrays[] controls =
        [
            .. Enumerable.Range(0, space.Controls).Select(k => own.Member(ModelFile.ControlPrefix, [space.Controls], k)),
        ];
        var read = controls.Select(arrays => ReadMember(arrays, ModelFile.ControlPrefix, model.Coefficients));
        return WithUncertainty(model.WithVariation(new Variation(space, [.. read])), controls);
    }

    private ParameterSpace? ReadSpace()
    {
        var listed = SinceVersion2("parameters");
        if (listed.Count == 0)
            return null;

        static ParameterList ListOf(JsonNode? parameter)
        {
            var values = Field(parameter, "recorded").AsArray().Select(value => (double?)value ?? double.NaN);
            return new(Text(parameter, "name"), [.. values]);
        }

        ParameterList[] lists = [.. listed.Select(ListOf)];
        int[] degrees = [.. listed.Select(parameter => (int)Field(parameter, "degree"))];
        Require(degrees.All(degree => degree is >= 1 and <= MaxDegree), $"a parameter's degree is not from 1 to {MaxDegree}");
        Require(degrees.Aggregate(1.0, (count, degree) => count * (degree + 1)) <= MaxMembers, "it has too many control models");
        Require(lists[0].Values.Length > 1, "a parameter has fewer than two recorded values");
        try
        {
            var settings = ParameterLists.settings(lists, lists[0].Values.Length);
            ParameterLists.requireLearnable(settings);
            return ParameterSpace.Of(settings, degrees);
        }
        catch (InputException)
        {
            throw new InvalidDataException("its parameters lack sound names or recorded values");
        }
    }

    /// <param name="controls">The arrays of each control model, or else the model's own.</param>
    private Model WithUncertainty(Model model, ModelArrays[] controls)
    {
        if (manifest?["uncertainty"] is not { } about)
            return model;
        var count = (int)Field(about, "samples");
        Require(count >= 0 && (long)count * controls.Length <= MaxMembers, $"it has {count} samples");
        var means = model.Controls;
        Coefficients Member(int sample, int control)
        {
            var arrays = controls[control].Member(ModelFile.SamplePrefix, [count, means.Length], sample * means.Length + control);
            return ReadMember(arrays, ModelFile.SamplePrefix, means[control]);
        }

        Coefficients[][] samples = [.. Enumerable.Range(0, count).Select(k => means.Select((_, c) => Member(k, c)).ToArray())];
        var errors = own.Values("own_error", model.Channels.Length);
        var posterior = Uncertainty.Of(samples, (double)Field(about, "fit_step"));
        return model.WithUncertainty(posterior.WithErrors(errors, (double)Field(about, "error_per_distance")));
    }

    /// <param name="usual">What stands in where the stack has nothing. Its output map may be large, and is then shared.</param>
    private Coefficients ReadMember(ModelArrays arrays, string prefix, Coefficients usual)
    {
        string[] ofOutputs = ["basis", "offset", .. usual.Outputs.Stored.Extras.Select(one => ModelFile.ArrayName(one.Source))];
        var inputs = usual.Dynamics.Inputs;
        var hasOutputs = ofOutputs.Any(name => arrays.Names.Contains(prefix + name));
        var member = new Coefficients(ReadDynamics(arrays, inputs), hasOutputs ? ReadOutputs(arrays, inputs) : usual.Outputs);

        static IEnumerable<int> Sizes(Coefficients one) =>
            one.Dynamics.Terms.SelectMany(term => term.Arrays).Select(array => array.Values.Length).Append(one.Outputs.Degree);
        Require(Sizes(member).SequenceEqual(Sizes(usual)), $"an array whose name begins with '{prefix}' has another size");
        return member;
    }

    private Dynamics ReadDynamics(ModelArrays arrays, int inputs)
    {
        var mass = Symmetric(arrays, "mass");
        Operators.toMatrix(mass).Cholesky();
        return new Dynamics(
            mass,
            Symmetric(arrays, "damping"),
            Symmetric(arrays, "stiffness"),
            [.. Field(manifest, "terms").AsArray().Select((term, index) => ReadTerm(arrays, term, index))]
        )
        {
            InputMatrix = inputs == 0 ? [] : arrays.Values("input_matrix", rank, inputs),
            InputDelay = arrays.Find(ModelFile.InputDelay)?.Values.Single() ?? (double?)manifest?[ModelFile.InputDelay] ?? 0,
            Guard = (bool)Field(manifest, "guarded")
                ? new(own.Positive("position_reach", rank), own.Positive("velocity_reach", rank))
                : null,
        };
    }

    private Term ReadTerm(ModelArrays arrays, JsonNode? term, int index)
    {
        var prefix = ModelFile.TermPrefix(index);
        var named = arrays
            .Names.Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
            .Select(name => new TermArray(name[prefix.Length..], arrays.Values(name)));
        var kind = Text(term, "kind");
        return TermKinds.Restore(kind, Json.Parse<Variable>(Text(term, "acts_on")), rank, [.. named])
            ?? throw TooNew($"it has a term of the kind '{Table.Excerpt(kind)}', which this lopinf does not know");
    }

    private OutputMap ReadOutputs(ModelArrays arrays, int inputs)
    {
        Channel ReadChannel(JsonNode? channel)
        {
            var quantity = Json.Parse<Quantity>(Text(version == 1 ? manifest : channel, "quantity"));
            return new(Text(channel, "name"), Text(channel, "unit"), null, quantity);
        }

        Channel[] channels = [.. Field(manifest, "channels").AsArray().Select(ReadChannel)];
        Require(channels.Length > 0, "it has no channel");

        OutputTerm ReadExtra(JsonNode? word)
        {
            var source = Json.Parse<OutputSource>((string?)word ?? "");

            // The number of products tells their degree, and the output map checks it.
            var columns = source switch
            {
                OutputSource.Input => inputs,
                OutputSource.Products => arrays.Find(ModelFile.ArrayName(source))?.Shape is [_, > 0 and var count] ? count : 1,
                _ => rank,
            };
            Require(columns > 0, "an output depends on inputs, but it has none");
            return new(source, arrays.Matrix(ModelFile.ArrayName(source), channels.Length, columns));
        }

        OutputTerm[] extras = [.. SinceVersion2("outputs").Select(ReadExtra)];
        Require(extras.DistinctBy(extra => extra.Source).Count() == extras.Length, "an output is listed twice");
        var shapes = arrays.Matrix("basis", channels.Length, rank);
        Require(version > 1 || (rank <= channels.Length && shapes.QR().IsFullRank), "its basis is singular");
        var offset = CreateVector.Dense(arrays.Values("offset", channels.Length));
        return new OutputMap(channels, offset, CreateVector.Dense(own.Positive("weights", channels.Length)), shapes, extras);
    }

    private Provenance ReadProvenance()
    {
        var method = Text(manifest, "method");
        if (version == 1)
            return Provenance.Of(method);
        var provenance = Field(manifest, "provenance");
        var records = Field(provenance, "records")
            .AsArray()
            .Select(record => new RecordDigest((int)Field(record, "samples"), Text(record, "sha256")));
        return new Provenance(
            method,
            (string?)provenance["version"],
            provenance["options"]?.AsObject().ToJsonString(),
            [.. records]
        );
    }

    private BandMatrix Symmetric(ModelArrays arrays, string name)
    {
        var matrix = arrays.Matrix(name, rank, rank);
        Require(
            (matrix - matrix.Transpose()).FrobeniusNorm() <= Asymmetry * matrix.FrobeniusNorm(),
            $"'{name}' is not symmetric"
        );
        return Operators.toBand(matrix);
    }

    private JsonArray SinceVersion2(string name) => version == 1 ? [] : Field(manifest, name).AsArray();

    private InputException TooNew(string cause) => new($"{path}: {cause}. Update lopinf.");

    private static string Text(JsonNode? node, string name) => (string)Field(node, name)!;

    private static JsonNode Field(JsonNode? node, string name) =>
        node?[name] ?? throw new InvalidDataException($"{ModelFile.Manifest} lacks '{name}'");
}
