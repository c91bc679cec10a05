using System.Text.Json;
using LOpInf.Formats;
using LOpInf.Mechanics;

namespace LOpInf.Grains;

/// <summary>The file store.json, which makes a folder a store.</summary>
/// <param name="Id">Tells this store from all others, wherever it is mounted. Format version 1 has none.</param>
internal sealed record StoreMarker(int FormatVersion, string? Id)
{
    /// <summary>Null where the folder holds no store.</summary>
    /// <exception cref="InputException">It is damaged, or of a later format.</exception>
    public static StoreMarker? Read(string folder)
    {
        var path = PathIn(folder);
        if (!File.Exists(path))
            return null;
        try
        {
            var marker = InputFile.Read(path, stream => JsonSerializer.Deserialize<StoreMarker>(stream, Stored.LenientJson))
                ?? throw new JsonException();
            Stored.RequireReadable(marker.FormatVersion, folder);
            return marker;
        }
        catch (JsonException)
        {
            throw new InputException($"{path}: it is damaged. Restore it from a copy, or start again in a new folder.");
        }
    }

    public static StoreMarker WriteNew(string folder)
    {
        var marker = new StoreMarker(Stored.FormatVersion, $"{Guid.NewGuid():N}");
        AtomicFiles.Write((PathIn(folder), stream => JsonSerializer.Serialize(stream, marker, Stored.Json)));
        return marker;
    }

    private static string PathIn(string folder) => Path.Combine(folder, "store.json");
}
