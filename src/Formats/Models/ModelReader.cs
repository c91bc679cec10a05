using System.IO.Compression;
using System.Text.Json.Nodes;
using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Formats;

/// <summary>Reads every format version. Version 1 is version 2 without inputs, extra outputs and provenance.</summary>
internal sealed class ModelReader
{
    // A matrix that another program wrote may be this far from symmetric, relative to its size.
    private const double Asymmetry = 1e-12;

    private readonly ZipArchive zip;
    private readonly string path;
    private readonly JsonNode? manifest;
    private readonly int version;
    private readonly int rank;

    public ModelReader(ZipArchive zip, string path)
    {
        this.zip = zip;
        this.path = path;
        manifest = JsonNode.Parse(zip.Unpack(ModelFile.Manifest));
        version = (int)Field(manifest, "format_version");
        if (version > ModelFile.FormatVersion)
            throw TooNew($"its format version is {version}, and this lopinf reads up to {ModelFile.FormatVersion}");
        Require(version >= 1, $"its format version is {version}");
        if (SinceVersion2("parameters").Count > 0)
            throw TooNew("its coefficients depend on parameters, which this lopinf cannot set");
        rank = (int)Field(manifest, "rank");
        Require(rank >= 1, "its rank is not positive");
    }

    public Model Read()
    {
        Channel[] inputs = [.. SinceVersion2("inputs").Select(input => new Channel(Text(input, "name"), Text(input, "unit")))];
        var dynamics = ReadDynamics(inputs.Length);
        var period = (double)Field(manifest, "period");
        Require(period > 0, "its period is not positive");
        var opening = (double?)manifest?["opening"] ?? period;
        Require(opening > 0, "its opening is not positive");
        var zerosVary = (bool?)manifest?["zeros_vary"] ?? false;
        var positions = Positive("position_range", rank);
        var range = new TrainingRange(positions, Positive("velocity_range", rank), period, opening, zerosVary);
        return new Model(dynamics, inputs, ReadOutputs(inputs.Length), range, ReadProvenance());
    }

    private Dynamics ReadDynamics(int inputs)
    {
        var mass = Symmetric("mass");
        Operators.toMatrix(mass).Cholesky();
        return new Dynamics(
            mass,
            Symmetric("damping"),
            Symmetric("stiffness"),
            [.. Field(manifest, "terms").AsArray().Select(ReadTerm)]
        )
        {
            InputMatrix = inputs == 0 ? [] : Array("input_matrix", rank, inputs),
            InputDelay = (double?)manifest?["input_delay"] ?? 0,
            Guard = (bool)Field(manifest, "guarded")
                ? new(Positive("position_reach", rank), Positive("velocity_reach", rank))
                : null,
        };
    }

    private Term ReadTerm(JsonNode? term, int index)
    {
        var prefix = ModelFile.TermPrefix(index);
        var arrays = zip
            .Entries.Select(entry => Path.GetFileNameWithoutExtension(entry.FullName))
            .Where(name => name.StartsWith(prefix, StringComparison.Ordinal))
            .Select(name => new TermArray(name[prefix.Length..], Array(name)));
        var kind = Text(term, "kind");
        return TermKinds.Restore(kind, Json.Parse<Variable>(Text(term, "acts_on")), rank, [.. arrays])
            ?? throw TooNew($"it has a term of the kind '{Table.Excerpt(kind)}', which this lopinf does not know");
    }

    private OutputMap ReadOutputs(int inputs)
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
                OutputSource.Products => zip.Array(ModelFile.ArrayName(source)).Shape is [_, > 0 and var count] ? count : 1,
                _ => rank,
            };
            Require(columns > 0, "an output depends on inputs, but it has none");
            return new(source, Matrix(ModelFile.ArrayName(source), channels.Length, columns));
        }

        OutputTerm[] extras = [.. SinceVersion2("outputs").Select(ReadExtra)];
        Require(extras.DistinctBy(extra => extra.Source).Count() == extras.Length, "an output is listed twice");
        var shapes = Matrix("basis", channels.Length, rank);
        Require(version > 1 || (rank <= channels.Length && shapes.QR().IsFullRank), "its basis is singular");
        var offset = CreateVector.Dense(Array("offset", channels.Length));
        return new OutputMap(channels, offset, CreateVector.Dense(Positive("weights", channels.Length)), shapes, extras);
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

    private double[] Array(string name, params int[] shape)
    {
        var array = zip.Array(name);
        Require(shape.Length == 0 || array.Shape.SequenceEqual(shape), $"'{name}' should be {string.Join(" x ", shape)}");
        Require(array.Values.All(double.IsFinite), $"'{name}' is not finite");
        return array.Values;
    }

    private double[] Positive(string name, int length)
    {
        var values = Array(name, length);
        Require(values.All(value => value > 0), $"'{name}' is not positive");
        return values;
    }

    private Matrix<double> Matrix(string name, int rows, int columns) =>
        Operators.columns(columns, Array(name, rows, columns)).Transpose();

    private BandMatrix Symmetric(string name)
    {
        var matrix = Matrix(name, rank, rank);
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

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
            throw new InvalidDataException(otherwise);
    }
}
