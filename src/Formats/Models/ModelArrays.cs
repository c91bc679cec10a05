using System.IO.Compression;
using LOpInf.Mechanics;
using MathNet.Numerics.LinearAlgebra;

namespace LOpInf.Formats;

/// <summary>The arrays of a model file, as the model has them, or one of its control models or samples.</summary>
internal sealed class ModelArrays
{
    private readonly Dictionary<string, Lazy<NumericArray>> stored;
    private readonly Func<string, NumericArray?> replaced = _ => null;

    public ModelArrays(ZipArchive zip) =>
        stored = zip
            .Entries.Where(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal))
            .Select(entry => entry.FullName[..^".npy".Length])
            .Distinct()
            .ToDictionary(name => name, name => new Lazy<NumericArray>(() => Finite(name, zip.Array(name))));

    private ModelArrays(ModelArrays of, Func<string, NumericArray?> replaced)
    {
        stored = of.stored;
        this.replaced = replaced;
    }

    public IEnumerable<string> Names => stored.Keys;

    /// <summary>Those of one member of a stack. Where the stack lacks an array, these stand in.</summary>
    /// <param name="counts">The shape of the members.</param>
    public ModelArrays Member(string prefix, int[] counts, int member)
    {
        NumericArray? Slice(string name)
        {
            if (!stored.TryGetValue(prefix + name, out var lazy))
                return replaced(name);
            var stack = lazy.Value;
            var begins = string.Join(" x ", counts);
            Require(stack.Shape.Take(counts.Length).SequenceEqual(counts), $"'{prefix}{name}' should begin with {begins}");
            var length = stack.Values.Length / counts.Aggregate((a, b) => a * b);
            return new(stack.Values[(member * length)..((member + 1) * length)], stack.Shape[counts.Length..]);
        }

        return new(this, Slice);
    }

    /// <summary>Null for one that a file need not have, and lacks.</summary>
    public NumericArray? Find(string name) => replaced(name) ?? stored.GetValueOrDefault(name)?.Value;

    /// <param name="shape">Empty for any.</param>
    public double[] Values(string name, params int[] shape)
    {
        var array = Find(name) ?? throw new InvalidDataException($"it has no {name}.npy");
        Require(shape.Length == 0 || array.Shape.SequenceEqual(shape), $"'{name}' should be {string.Join(" x ", shape)}");
        return array.Values;
    }

    public double[] Positive(string name, int length)
    {
        var values = Values(name, length);
        Require(values.All(value => value > 0), $"'{name}' is not positive");
        return values;
    }

    public Matrix<double> Matrix(string name, int rows, int columns) =>
        Operators.columns(columns, Values(name, rows, columns)).Transpose();

    public static void Require(bool condition, string otherwise)
    {
        if (!condition)
            throw new InvalidDataException(otherwise);
    }

    private static NumericArray Finite(string name, NumericArray array)
    {
        Require(array.Values.All(double.IsFinite), $"'{name}' is not finite");
        return array;
    }
}
