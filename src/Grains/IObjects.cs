using System.Collections;

namespace LOpInf.Grains;

/// <summary>Takes objects, and names each by the hash of its content.</summary>
internal interface IObjects
{
    string Put(Action<Stream> write);

    /// <summary>As JSON.</summary>
    string Put<T>(T value);
}

/// <summary>Names objects as a store would, and keeps only the lengths of lists.</summary>
internal sealed class UnstoredObjects : IObjects
{
    private readonly Dictionary<string, int> lengths = [];

    public int LengthOf(string list) => lengths[list];

    public string Put(Action<Stream> write) => Stored.Copy(write, Stream.Null);

    public string Put<T>(T value)
    {
        var name = Stored.Hash(value);
        if (value is ICollection list) lengths[name] = list.Count;
        return name;
    }
}
