namespace LOpInf.Formats;

/// <summary>An array whose last index runs fastest.</summary>
internal sealed record NumericArray(double[] Values, params int[] Shape);

/// <summary>An array as a file holds it.</summary>
/// <param name="FirstRunsFastest">As in Fortran and MATLAB.</param>
internal sealed record StoredArray(Numbers Numbers, int[] Shape, bool FirstRunsFastest)
{
    public long Length => Shape.Aggregate(1L, (product, axis) => product * axis);

    public long Stride(int axis) =>
        (FirstRunsFastest ? Shape[..axis] : Shape[(axis + 1)..]).Aggregate(1L, (product, length) => product * length);

    public NumericArray ToArray()
    {
        if (Numbers is HeldNumbers held && (!FirstRunsFastest || Shape.Length < 2))
            return new(held.Values, Shape);
        var (values, strides) = (new double[Length], Shape.Select((_, axis) => Stride(axis)).ToArray());
        for (var to = 0; to < values.Length; to++)
        {
            long from = 0,
                rest = to;
            for (var axis = Shape.Length - 1; axis >= 0; axis--)
                (from, rest) = (from + rest % Shape[axis] * strides[axis], rest / Shape[axis]);
            values[to] = Numbers.At(from);
        }
        return new(values, Shape);
    }
}
