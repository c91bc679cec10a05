using System.Text.Json.Nodes;

namespace LOpInf.Tests;

/// <summary>A test that gives the library and the command the same files.</summary>
public abstract class LibraryScratch : Scratch
{
    internal string ModelPath => In("model.npz");

    /// <summary>As a user would build it from arrays, without its inputs.</summary>
    internal static Recording Public(Record record) =>
        new(
            record.Times,
            record.Values.ToColumnArrays(),
            [.. record.Channels.Select(channel => channel.Name)],
            [.. record.Channels.Select(channel => channel.Unit)]
        );

    internal static Recording Signal(double[] times, Func<double, double> value, string name = "q1", string unit = "") =>
        new(times, [.. times.Select(time => new[] { value(time) })], [name], [unit]);

    internal static JsonNode JsonOf(params object[] arguments) => JsonNode.Parse(Succeed([.. arguments, "--json"]));

    /// <summary>JSON has null for NaN.</summary>
    internal static void AssertFigures(JsonNode json, params (string Key, double Value)[] figures)
    {
        foreach (var (key, value) in figures)
        {
            Assert.True(json.AsObject().ContainsKey(key), key);
            Assert.Equal((key, (double?)json[key] ?? double.NaN), (key, value));
        }
    }

    internal static void AssertRefused(string words, Func<object> work)
    {
        var message = Assert.ThrowsAny<ArgumentException>(work).Message;
        Assert.Contains(words, message);
        Assert.DoesNotContain("--", message);
    }

    internal static IEnumerable<string> Texts(JsonNode array) => array.AsArray().Select(text => (string)text);

    internal ReducedModel Loaded(Model model) => ReducedModel.Load(model.Save(ModelPath));
}
