using System.Text;
using System.Text.Json.Nodes;
using LOpInf.Formats;

namespace LOpInf.Reports;

/// <summary>A file that is yet to be written.</summary>
/// <param name="Name">Relative to the folder that it goes into.</param>
internal sealed record OutputFile(string Name, Action<Stream> Content)
{
    public static OutputFile OfRows(string name, IEnumerable<string?[]> rows) => new(name, stream => Csv.WriteRows(stream, rows));

    public static OutputFile OfJson(string name, JsonNode json) => new(name, stream => Json.Write(stream, json));

    public static OutputFile OfText(string name, string text) => new(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>No file takes its name until all are on disk. They then do so in order.</summary>
    public static void WriteAll(string folder, IEnumerable<OutputFile> files) =>
        AtomicFiles.Write([.. files.Select(file => (Path.Combine(folder, file.Name), file.Content))]);
}
