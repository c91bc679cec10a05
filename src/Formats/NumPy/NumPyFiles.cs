using System.IO.Compression;
using System.Runtime.InteropServices;
using LOpInf.Mechanics;

namespace LOpInf.Formats;

/// <summary>Records in .npy and .npz files.</summary>
internal static class NumPyFiles
{
    public static IReadOnlyList<Table> ReadArray(DataFile file) => Npy.Open(file.Stream) switch
    {
        Node.Other other => throw file.Refusal($"it holds {other.What}, not a time history. Save a real array with numpy.save."),
        var array => VariableTables.Of(file, array, recordsLast: false),
    };

    public static IReadOnlyList<Table> ReadArchive(DataFile file)
    {
        var members = FileFormats.ThroughLibrary(() =>
        {
            using var zip = new ZipArchive(file.Stream, ZipArchiveMode.Read);
            if (zip.GetEntry("model.json") is not null) throw file.Refusal("this is a model, not a record. Give data here.");
            Limits.Checked(zip.Entries.Count, Limits.Variables, "variables");
            Limits.Checked(zip.Entries.Sum(entry => (double)entry.Length), Limits.UnpackedBytes, "unpacked bytes");
            return zip.Entries.Select(entry => entry.FullName).Where(name => name.EndsWith(".npy", StringComparison.Ordinal))
                .Select(name => (name[..^4], Npy.Open(zip.Unpack(name)))).ToArray();
        });
        return members.Length > 0
            ? VariableTables.Of(file, new Node.Fields(members), recordsLast: false)
            : throw file.Refusal("this archive holds no NumPy array. Unpack it, and name the files in it.");
    }

    /// <summary>One row for each sample: its time, then the channels.</summary>
    public static void WriteArray(Stream stream, RecordStream record)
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

    /// <summary>The arrays values (samples × channels), time, channels and units.</summary>
    public static void WriteArchive(Stream stream, RecordStream record)
    {
        using var zip = Npz.Create(stream);
        List<double> times = new(record.Samples);
        zip.Add("values.npy", to =>
        {
            Npy.WriteHeader(to, record.Samples, record.Channels.Length);
            foreach (var block in record.Blocks)
            {
                to.Write(MemoryMarshal.AsBytes(Operators.flat(block.Values).AsSpan()));
                times.AddRange(block.Times);
            }
        });
        zip.Add("time", new NumericArray([.. times], times.Count));
        zip.Add("channels.npy", to => Npy.WriteTexts(to, [.. record.Channels.Select(channel => channel.Name)]));
        zip.Add("units.npy", to => Npy.WriteTexts(to, [.. record.Channels.Select(channel => channel.Unit)]));
    }
}
