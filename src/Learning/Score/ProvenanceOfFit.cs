using System.Text.Json;
using System.Text.Json.Serialization;
using LOpInf.Kernels;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>Notes what went into a fit, so that its model tells how to make it again.</summary>
internal static class ProvenanceOfFit
{
    public static Provenance Of(FitMethod method, FitOptions options, IReadOnlyList<Record> records)
    {
        var effective = JsonSerializer.SerializeToNode(options, OptionsJson.Default.FitOptions)!.AsObject();
        if (!method.TrainsNetworks)
            effective.Remove(JsonNamingPolicy.SnakeCaseLower.ConvertName(nameof(FitOptions.Neural)));
        if (method.NeedsSystem)
            effective["system"] = options.System?.Family;
        return Provenance.Of(method.Name, effective.ToJsonString(), Concurrent.Map(records, options.Threads, RecordDigest.Of));
    }
}

/// <summary>The serialiser is generated when this is built, which spares a fit the time of reflection.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    Converters = [typeof(WordConverter<Quantity>), typeof(WordConverter<UserCuts>)]
)]
[JsonSerializable(typeof(FitOptions))]
internal sealed partial class OptionsJson : JsonSerializerContext;

internal sealed class WordConverter<T>() : JsonStringEnumConverter<T>(JsonNamingPolicy.SnakeCaseLower)
    where T : struct, Enum;
