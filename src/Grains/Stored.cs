using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using LOpInf.Mechanics;

namespace LOpInf.Grains;

/// <summary>The JSON of everything that a sweep stores or sends.</summary>
internal static class Stored
{
    public const int FormatVersion = 2;

    /// <summary>
    /// Values that are their type's default are left out, so that a new option changes no hash until it is used. An option
    /// that this program does not know is an error, since a run without it would get the id of the run with it.
    /// </summary>
    public static JsonSerializerOptions Json { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        };

    /// <summary>For what carries a format version, which must be read before anything else can be judged.</summary>
    public static JsonSerializerOptions LenientJson { get; } =
        new(Json) { UnmappedMemberHandling = JsonUnmappedMemberHandling.Skip };

    public static string Hash<T>(T value) => Name(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(value, Json)));

    /// <summary>Writes to a stream, and returns the name of what was written.</summary>
    public static string Copy(Action<Stream> write, Stream to)
    {
        using var hash = SHA256.Create();
        using (var hashing = new CryptoStream(to, hash, CryptoStreamMode.Write, leaveOpen: true))
            write(hashing);
        return Name(hash.Hash);
    }

    /// <summary>The first half of a SHA-256 digest.</summary>
    public static string Name(ReadOnlySpan<byte> digest) => Convert.ToHexStringLower(digest[..16]);

    public static void RequireReadable(int version, string what)
    {
        if (version > FormatVersion)
            throw new InputException(
                $"{what}: its format version is {version}, and this lopinf reads up to {FormatVersion}. Update lopinf."
            );
    }
}
