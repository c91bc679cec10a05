namespace LOpInf.Silo;

/// <summary>Raised when something cannot be stored. An embedded sweep then stops, since all further work would be lost.</summary>
internal sealed class StorageAlarm
{
    private string? first;

    public string? Message => Volatile.Read(ref first);

    public void Raise(string message) => Interlocked.CompareExchange(ref first, message, null);
}
