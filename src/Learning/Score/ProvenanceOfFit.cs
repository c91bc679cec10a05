using System.Text.Json;
using System.Text.Json.Serialization;
using LOpInf.Kernels;
using LOpInf.Mechanics;
using Record = LOpInf.Mechanics.Record;

namespace LOpInf.Learning;

/// <summary>Notes what went into a fit, so that its model tells how to make it again.</summary>
internal static class ProvenanceOfFit
{
    private static readonly JsonSerializerOptions Style = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public static Provenance Of(FitMethod method, FitOptions options, IReadOnlyList<Record> records)
    {
        var effective = JsonSerializer.SerializeToNode(options, Style)!.AsObject();
        if (!method.TrainsNetworks)
            effective.Remove(Style.PropertyNamingPolicy!.ConvertName(nameof(FitOptions.Neural)));
        if (method.NeedsSystem)
            effective["system"] = options.System?.Family;
        return Provenance.Of(method.Name, effective.ToJsonString(), Concurrent.Map(records, options.Threads, RecordDigest.Of));
    }
}
