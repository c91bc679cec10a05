using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace LOpInf.Silo;

/// <summary>Each side trusts whoever holds a certificate from the cluster's own authority. Names are not compared, since addresses change.</summary>
internal sealed class MutualTls(X509Certificate2 own, X509Certificate2Collection authorities)
{
    /// <summary>All three are PEM files.</summary>
    public static MutualTls Load(string certificate, string key, string authority)
    {
        var pem = new Pem("--certificate, --key and --authority");
        return new MutualTls(pem.WithKey(certificate, key), pem.All(authority));
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.RemoteCertificateMode = options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (other, _, _) => Trusts(other);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = Hosting.Service;
    }

    /// <summary>
    /// For the link to Redis, which is shown this side's certificate if it asks. A hosted Redis has one that the system trusts.
    /// </summary>
    public SslClientAuthenticationOptions ForRedis(string host) =>
        new()
        {
            TargetHost = host,
            LocalCertificateSelectionCallback = (_, _, _, _, _) => own,
            RemoteCertificateValidationCallback = (_, other, _, errors) =>
                errors == SslPolicyErrors.None || (other is X509Certificate2 certificate && Trusts(certificate)),
        };

    private bool Trusts(X509Certificate2 other)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(other);
    }
}
