using System.IO.Compression;
using System.Text.Json;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Formats;

/// <summary>Records as a sweep's store holds them: a zip of times1.npy, values1.npy, ... and records.json.</summary>
internal static class RecordFile
{
    private const string Manifest = "records.json";

    public static void Write(Stream stream, IReadOnlyList<Record> records)
    {
        using var zip = Npz.Create(stream);
        zip.Add(Manifest, to =>
            JsonSerializer.Serialize(
                to,
                records.Select(record => new About(
                    record.Source,
                    [.. record.Channels.Select(channel => channel.Name)],
                    [.. record.Channels.Select(channel => channel.Unit)]
                ))
            )
        );
        foreach (var (k, record) in records.Index())
        {
            zip.Add($"times{k + 1}", new NumericArray(record.Times, record.Samples));
            zip.Add($"values{k + 1}", new NumericArray(Operators.flat(record.Values), record.Samples, record.Channels.Length));
        }
    }

    public static Record[] Read(Stream stream)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Read);
        return
        [
            .. JsonSerializer
                .Deserialize<About[]>(zip.Unpack(Manifest))!
                .Select(
                    (about, k) =>
                        new Record(
                            about.Source,
                            [.. about.Names.Zip(about.Units, (name, unit) => new Channel(name, unit))],
                            zip.Array($"times{k + 1}").Values,
                            Operators.columns(about.Names.Length, zip.Array($"values{k + 1}").Values)
                        )
                ),
        ];
    }

    private sealed record About(string Source, string[] Names, string[] Units);
}
