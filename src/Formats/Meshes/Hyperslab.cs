namespace LOpInf.Formats;

/// <summary>Evenly spaced entries along each axis of an array, such as one time of an array that holds all.</summary>
/// <param name="selection">The start on each axis, then the strides, then the counts.</param>
internal sealed class Hyperslab(int[] selection)
{
    private readonly int rank = selection.Length / 3;

    public int[] Counts => selection[(2 * rank)..];

    /// <param name="numbers">With the last axis running fastest.</param>
    public double[] Of(double[] numbers, int[] dimensions)
    {
        if (selection.Length != 3 * dimensions.Length)
            throw new InvalidDataException("a HyperSlab does not have the rank of its array");
        int[] indices = [0];
        foreach (var (axis, length) in dimensions.Index())
        {
            var start = selection[axis];
            var stride = selection[rank + axis];
            var count = selection[2 * rank + axis];
            if (stride == 0 || count == 0 || start + (count - 1L) * stride >= length)
                throw new InvalidDataException("a HyperSlab reaches beyond its array");
            var outer = indices;
            indices = new int[outer.Length * count];
            for (var k = 0; k < indices.Length; k++)
                indices[k] = outer[k / count] * length + start + k % count * stride;
        }
        return Array.ConvertAll(indices, index => numbers[index]);
    }
}
