using System.CommandLine;
using System.Text.Json.Nodes;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Client;

/// <summary>The --out of a command whose result is a record.</summary>
internal sealed class RecordOutput(Subcommand command, Terminal terminal)
{
    private readonly Option<string> file = command.Text(
        "--out",
        "FILE",
        $"Where to write the motion: {DataWriter.Endings}.",
        required: true
    );

    /// <summary>The path is checked before the record is made.</summary>
    public void Write(ParseResult parsed, bool asJson, Func<RecordStream> make) => Write(parsed, asJson, null, () => [make()]);

    /// <summary>The same with a record of its uncertainty. Either both files are written, or neither.</summary>
    /// <param name="bandPath">Null where none is wanted, and <paramref name="make"/> gives the motion alone.</param>
    public void Write(ParseResult parsed, bool asJson, string? bandPath, Func<RecordStream[]> make)
    {
        var path = parsed.GetRequiredValue(file);
        if (bandPath is not null && Path.GetFullPath(bandPath) == Path.GetFullPath(path))
            throw new InputException($"--out and --uncertainty both name {path}. Give each its own file.");
        string[] paths = bandPath is null ? [path] : [path, bandPath];
        var writers = Array.ConvertAll(paths, DataWriter.For);
        var records = make();
        AtomicFiles.Write([.. paths.Select((to, k) => (to, (Action<Stream>)(stream => writers[k](stream, records[k]))))]);

        var json = ToJson(path, records[0]);
        if (bandPath is not null)
            json["uncertainty"] = bandPath;
        var ofBand = bandPath is null ? "" : $"\nWrote {bandPath}: the half-width of a 90% band about each value.";
        terminal.Result(asJson, json, Describe(path, records[0]) + ofBand);
    }

    public static JsonObject ToJson(string path, RecordStream record) =>
        new()
        {
            ["file"] = path,
            ["samples"] = record.Samples,
            ["channels"] = record.Channels.Length,
        };

    public static string Describe(string path, RecordStream record) =>
        $"Wrote {path}: {record.Samples} samples of {record.Channels.Length} channel(s), from t = {record.From:G6} to {record.Until:G6}.";
}
