using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace LOpInf.Formats;

/// <summary>The conventions of our JSON files: indented, with names and words in snake case.</summary>
internal static class Json
{
    public static void Write(Stream stream, JsonNode node)
    {
        using (
            var writer = new Utf8JsonWriter(
                stream,
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
            node.WriteTo(writer);
        stream.WriteByte((byte)'\n');
    }

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => [.. items.Select(convert)];

    /// <summary>The value of each parameter under its name.</summary>
    public static JsonObject Of(IEnumerable<Mechanics.ParameterValue> setting) =>
        new(setting.Select(one => KeyValuePair.Create(one.Name, (JsonNode?)one.Value)));

    /// <summary>JSON has no other numbers.</summary>
    public static double? Finite(double number) => double.IsFinite(number) ? number : null;

    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    public static T Parse<T>(string word)
        where T : struct, Enum =>
        Enum.TryParse<T>(word.Replace("_", ""), ignoreCase: true, out var value) && Word(value) == word && Enum.IsDefined(value)
            ? value
            : throw new FormatException($"'{Table.Excerpt(word)}' is unknown");
}
