using System.Runtime.InteropServices;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Formats;

/// <summary>Records in a .npy file: samples, samples × channels or its transpose, or records × either of those.</summary>
internal static class NpyTables
{
    public static IReadOnlyList<Table> Read(Stream stream, string path, DataOptions options)
    {
        NumericArray array;
        try
        {
            array = Npy.Read(stream);
        }
        catch (InvalidDataException failure)
        {
            throw new InputException($"{path}: {failure.Message}. Save a real array again with numpy.save.");
        }

        var (rows, columns) = array.Shape switch
        {
            _ when array.Values.Length == 0 => throw new InputException($"{path}: the array is empty. Save it again with its samples."),
            [var samples] => (samples, 1),
            [.., var second, var last] when array.Shape.Length <= 3 => (second, last),
            _ => throw new InputException($"{path}: the array has {array.Shape.Length} axes. Save it as samples x channels, or records x samples x channels."),
        };
        NumericArray[] records = array.Shape.Length < 3
            ? [new(array.Values, rows, columns)]
            : [.. array.Values.Chunk(rows * columns).Select(values => new NumericArray(values, rows, columns))];
        var axis = options.Samples ?? FindSamples(records[0], path, options);
        return [.. records.Select(record => axis == SampleAxis.Rows ? record : record.Transposed()).Select((record, k) => new Table(
            records.Length > 1 ? $"{path}, record {k + 1}" : path,
            [.. Enumerable.Repeat(new Channel("", ""), record.Shape[1])], record.Values, row => $"sample {row + 1}"))];
    }

    /// <summary>One row for each sample: its time, then the channels.</summary>
    public static void Write(Stream stream, Record record)
    {
        var (values, width) = (Operators.flat(record.Values), record.Channels.Length);
        Npy.WriteHeader(stream, record.Samples, width + 1);
        for (var k = 0; k < record.Samples; k++)
        {
            stream.Write(MemoryMarshal.AsBytes(record.Times.AsSpan(k, 1)));
            stream.Write(MemoryMarshal.AsBytes(values.AsSpan(k * width, width)));
        }
    }

    private static SampleAxis FindSamples(NumericArray array, string path, DataOptions options)
    {
        var (rows, columns) = (array.Shape[0], array.Shape[1]);
        var timeRunsDown = TimeColumn.IsClock([.. Enumerable.Range(0, rows).Select(row => array.Values[row * columns])]);
        if (timeRunsDown != TimeColumn.IsClock(array.Values[..columns]) && Math.Min(rows, columns) > 1)
            return timeRunsDown ? SampleAxis.Rows : SampleAxis.Columns;
        if (rows == columns) throw new InputException($"{path}: the array is square. Say whether samples are rows or columns with --samples.");
        if (Math.Min(rows, columns) > 1)
            options.Note($"{path}: the longer axis is taken as time, which gives {Math.Max(rows, columns)} samples. --samples rows|columns overrules that.");
        return rows > columns ? SampleAxis.Rows : SampleAxis.Columns;
    }
}
