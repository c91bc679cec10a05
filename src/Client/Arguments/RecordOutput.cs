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
    public void Write(ParseResult parsed, bool asJson, Func<RecordStream> make)
    {
        var path = parsed.GetRequiredValue(file);
        var write = DataWriter.To(path);
        var record = make();
        write(record);
        terminal.Result(asJson, ToJson(path, record), Describe(path, record));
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
