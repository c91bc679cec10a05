using System.Text;
using LOpInf.Mechanics;

namespace LOpInf.Grains;

/// <summary>How one load case ended. Its numbers are those of a <see cref="LoadResponse"/>, where the status is ok.</summary>
internal readonly record struct CaseResponse(Status Status, string? Reason)
{
    public double Peak { get; init; }

    public double Rms { get; init; }

    public double RangeRatio { get; init; }

    public int Channel { get; init; }

    public bool IsWithinRange { get; init; }
}

/// <summary>
/// The responses of a batch as an object: for each case a byte of status, then its reason or else 29 bytes of numbers.
/// </summary>
internal static class StoredResponses
{
    public static void Write(Stream stream, LoadResponse[] responses)
    {
        using var buffer = new MemoryStream();
        using var writer = new BinaryWriter(buffer);
        writer.Write(responses.Length);
        foreach (var response in responses)
        {
            writer.Write((byte)(response.Failure is null ? Status.Ok : Execution.StatusOf(response.Failure)));
            if (response.Failure is not null)
            {
                writer.Write(response.Failure.Message);
                continue;
            }
            writer.Write(response.Peak);
            writer.Write(response.Rms);
            writer.Write(response.RangeRatio);
            writer.Write(response.Channel);
            writer.Write(response.IsWithinRange);
        }
        buffer.WriteTo(stream);
    }

    public static IEnumerable<CaseResponse> Read(Store store, string name)
    {
        using var reader = new BinaryReader(store.OpenRead(name), Encoding.UTF8);
        for (var left = reader.ReadInt32(); left > 0; left--)
        {
            var status = (Status)reader.ReadByte();
            yield return status != Status.Ok
                ? new CaseResponse(status, reader.ReadString())
                : new CaseResponse(status, null)
                {
                    Peak = reader.ReadDouble(),
                    Rms = reader.ReadDouble(),
                    RangeRatio = reader.ReadDouble(),
                    Channel = reader.ReadInt32(),
                    IsWithinRange = reader.ReadBoolean(),
                };
        }
    }
}
