using System.Runtime.InteropServices;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Records in a .npy file: samples, samples × channels or its transpose, or records × either of those.</summary>
internal static class NpyTables
{
    public static IReadOnlyList<Table> Read(Stream stream, string path, DataOptions options)
    {
        StoredArray array;
        try
        {
            array = Npy.Open(stream);
        }
        catch (InvalidDataException failure)
        {
            throw new InputException($"{path}: {failure.Message}. Save a real array again with numpy.save.");
        }

        var (rows, columns) = array.Shape switch
        {
            _ when array.Length == 0 => throw new InputException($"{path}: the array is empty. Save it again with its samples."),
            [var samples] => (samples, 1),
            [.., var down, var across] when array.Shape.Length <= 3 => (down, across),
            _ => throw new InputException($"{path}: the array has {array.Shape.Length} axes. Save it as samples x channels, or records x samples x channels."),
        };
        var last = array.Shape.Length - 1;
        Sheet[] records = [.. Enumerable.Range(0, last == 2 ? array.Shape[0] : 1).Select(k =>
            new Sheet(array.Numbers, k * array.Stride(0), rows, columns, array.Stride(Math.Max(0, last - 1)), array.Stride(last)))];
        var axis = options.Samples ?? FindSamples(records[0], path, options);
        return [.. records.Select(record => axis == SampleAxis.Rows ? record : record.Transposed()).Select((record, k) => new Table(
            records.Length > 1 ? $"{path}, record {k + 1}" : path,
            [.. Enumerable.Repeat(new Channel("", ""), record.Columns)], record, row => $"sample {row + 1}"))];
    }

    /// <summary>One row for each sample: its time, then the channels.</summary>
    public static void Write(Stream stream, RecordStream record)
    {
        var width = record.Channels.Length;
        Npy.WriteHeader(stream, record.Samples, width + 1);
        foreach (var block in record.Blocks)
            for (var k = 0; k < block.Samples; k++)
            {
                stream.Write(MemoryMarshal.AsBytes(block.Times.AsSpan(k, 1)));
                stream.Write(MemoryMarshal.AsBytes(Operators.flat(block.Values).AsSpan(k * width, width)));
            }
    }

    private static SampleAxis FindSamples(Sheet array, string path, DataOptions options)
    {
        var (rows, columns) = (array.Rows, array.Columns);
        var timeRunsDown = TimeColumn.IsClock(array.Column(0));
        if (timeRunsDown != TimeColumn.IsClock(array.Transposed().Column(0)) && Math.Min(rows, columns) > 1)
            return timeRunsDown ? SampleAxis.Rows : SampleAxis.Columns;
        if (rows == columns) throw new InputException($"{path}: the array is square. Say whether samples are rows or columns with --samples.");
        if (Math.Min(rows, columns) > 1)
            options.Note($"{path}: the longer axis is taken as time, which gives {Math.Max(rows, columns)} samples. --samples rows|columns overrules that.");
        return rows > columns ? SampleAxis.Rows : SampleAxis.Columns;
    }
}
