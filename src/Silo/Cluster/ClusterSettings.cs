namespace LOpInf.Silo;

/// <summary>How silos and clients reach a cluster.</summary>
/// <param name="Name">Clusters of different names can share a Redis.</param>
/// <param name="Tls">Null where connections are plain.</param>
/// <param name="Insecure">Whether the operator allows plain connections off loopback.</param>
/// <param name="Timeout">How long to wait for Redis or for a silo.</param>
internal sealed record ClusterSettings(Redis Redis, string Name, string? Store, MutualTls? Tls, bool Insecure, TimeSpan Timeout)
{
    public void RequireProtection(bool onLoopback, string what)
    {
        if (onLoopback || Tls is not null || Insecure)
            return;
        throw new Mechanics.InputException(
            $"{what} is not on loopback, so connections need mutual TLS. Give --certificate, --key and --authority, or opt out with --insecure-no-tls."
        );
    }

    public void Identify(Orleans.Configuration.ClusterOptions options) => options.ClusterId = options.ServiceId = Name;
}
