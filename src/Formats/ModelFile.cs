using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using LOpInf.Kernels;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Formats;

/// <summary>model.npz, as docs/model-file.md describes it.</summary>
internal static class ModelFile
{
    public const string Name = "model.npz";
    public const int FormatVersion = 1;

    private const string Manifest = "model.json";

    /// <summary>Equal models give equal bytes.</summary>
    public static void Write(Stream stream, Model model)
    {
        using var zip = Npz.Create(stream);
        void AddArray(string name, double[] values, params int[] shape) => zip.Add(name, new NumericArray(values, shape));
        void AddMatrix(string name, Matrix<double> matrix) =>
            AddArray(name, matrix.ToRowMajorArray(), matrix.RowCount, matrix.ColumnCount);

        var manifest = new JsonObject
        {
            ["format_version"] = FormatVersion,
            ["method"] = model.Method,
            ["rank"] = model.Rank,
            ["quantity"] = Json.Word(model.Quantity),
            ["period"] = model.Extent.Period,
            ["guarded"] = model.Dynamics.Guard is not null,
            ["channels"] = Json.Array(model.Channels, channel => new JsonObject
            {
                ["name"] = channel.Name,
                ["unit"] = channel.Unit,
            }),
            ["terms"] = Json.Array(model.Dynamics.Terms, term => new JsonObject
            {
                ["kind"] = Json.Word(term.Kind),
                ["acts_on"] = Json.Word(term.ActsOn),
            }),
        };
        zip.Add(Manifest, to => Json.Write(to, manifest));
        AddMatrix("basis", model.Basis);
        AddArray("offset", model.Offset.ToArray(), model.Offset.Count);
        AddArray("weights", model.Weights.ToArray(), model.Weights.Count);
        AddMatrix("mass", Operators.toMatrix(model.Dynamics.Mass));
        AddMatrix("damping", Operators.toMatrix(model.Dynamics.Damping));
        AddMatrix("stiffness", Operators.toMatrix(model.Dynamics.Stiffness));
        AddArray("position_range", model.Extent.Positions, model.Rank);
        AddArray("velocity_range", model.Extent.Velocities, model.Rank);
        if (model.Dynamics.Guard is { } guard)
        {
            AddArray("position_reach", guard.PositionReach, model.Rank);
            AddArray("velocity_reach", guard.VelocityReach, model.Rank);
        }
        foreach (var (k, term) in model.Dynamics.Terms.Index())
            foreach (var array in term.Arrays)
                AddArray($"term{k + 1}_{array.Name}", array.Values, array.Shape);
    }

    /// <param name="path">The file, or the folder that holds it.</param>
    public static Model Read(string path)
    {
        if (Directory.Exists(path))
            path = Path.Combine(path, Name);
        return InputFile.Read(path, stream => Read(stream, path));
    }

    public static Model Read(Stream stream, string path)
    {
        try
        {
            using var zip = new ZipArchive(stream, ZipArchiveMode.Read);
            return Read(zip, path);
        }
        catch (Exception failure)
            when (failure
                    is InvalidDataException
                        or JsonException
                        or ArgumentException
                        or InvalidOperationException
                        or FormatException
                        or NotSupportedException
                        or IOException
            )
        {
            throw new InputException(
                $"{path}: this is not a model, or it is damaged ({failure.Message.TrimEnd('.')}). Copy it again, or make a new one with lopinf fit."
            );
        }
    }

    private static Model Read(ZipArchive zip, string path)
    {
        var manifest = JsonNode.Parse(zip.Unpack(Manifest));
        var version = (int)Field(manifest, "format_version");
        if (version > FormatVersion)
            throw new InputException(
                $"{path}: its format version is {version}, and this lopinf reads up to {FormatVersion}. Update lopinf."
            );
        Require(version >= 1, $"its format version is {version}");

        double[] Array(string name, params int[] shape)
        {
            var array = zip.Array(name);
            Require(shape.Length == 0 || array.Shape.SequenceEqual(shape), $"'{name}' should be {string.Join(" x ", shape)}");
            Require(array.Values.All(double.IsFinite), $"'{name}' is not finite");
            return array.Values;
        }

        var (rank, period) = ((int)Field(manifest, "rank"), (double)Field(manifest, "period"));
        Channel[] channels =
        [
            .. Field(manifest, "channels")
                .AsArray()
                .Select(c => new Channel((string)Field(c, "name")!, (string)Field(c, "unit")!)),
        ];
        Require(rank >= 1 && rank <= channels.Length, "its rank does not fit its channels");

        double[] Positive(string name, int length)
        {
            var values = Array(name, length);
            Require(values.All(value => value > 0), $"'{name}' is not positive");
            return values;
        }

        BandMatrix Symmetric(string name)
        {
            var matrix = Operators.columns(rank, Array(name, rank, rank));
            Require(
                (matrix - matrix.Transpose()).FrobeniusNorm() <= 1e-12 * matrix.FrobeniusNorm(),
                $"'{name}' is not symmetric"
            );
            return Operators.toBand(matrix);
        }

        Term ReadTerm(JsonNode? term, int k)
        {
            var prefix = $"term{k + 1}_";
            var names = zip
                .Entries.Select(entry => Path.GetFileNameWithoutExtension(entry.FullName))
                .Where(name => name.StartsWith(prefix, StringComparison.Ordinal));
            return TermKinds.Restore(
                Json.Parse<TermKind>((string)Field(term, "kind")!),
                Json.Parse<Variable>((string)Field(term, "acts_on")!),
                rank,
                [.. names.Select(name => new TermArray(name[prefix.Length..], Array(name)))]
            );
        }

        var dynamics = new Dynamics(
            Symmetric("mass"),
            Symmetric("damping"),
            Symmetric("stiffness"),
            [.. Field(manifest, "terms").AsArray().Select(ReadTerm)]
        )
        {
            Guard = (bool)Field(manifest, "guarded")
                ? new(Positive("position_reach", rank), Positive("velocity_reach", rank))
                : null,
        };
        Operators.toMatrix(dynamics.Mass).Cholesky();
        var extent = new Extent(Positive("position_range", rank), Positive("velocity_range", rank), period);
        Require(period > 0, "its period is not positive");
        var basis = Operators.columns(rank, Array("basis", channels.Length, rank)).Transpose();
        Require(basis.QR().IsFullRank, "its basis is singular");
        return new Model(
            (string)Field(manifest, "method")!,
            channels,
            Json.Parse<Quantity>((string)Field(manifest, "quantity")!),
            CreateVector.Dense(Array("offset", channels.Length)),
            CreateVector.Dense(Positive("weights", channels.Length)),
            basis,
            dynamics,
            extent
        );
    }

    private static JsonNode Field(JsonNode? node, string name) =>
        node?[name] ?? throw new InvalidDataException($"{Manifest} lacks '{name}'");

    private static void Require(bool condition, string otherwise)
    {
        if (!condition)
            throw new InvalidDataException(otherwise);
    }
}
