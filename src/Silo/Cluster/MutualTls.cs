using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using LOpInf.Mechanics;
using Orleans.Connections.Security;

namespace LOpInf.Silo;

/// <summary>Each side trusts whoever holds a certificate from the cluster's own authority. Names are not compared, since addresses change.</summary>
internal sealed class MutualTls(X509Certificate2 own, X509Certificate2Collection authorities)
{
    /// <summary>All three are PEM files.</summary>
    public static MutualTls Load(string certificate, string key, string authority)
    {
        try
        {
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPemFile(authority);
            if (authorities.Count == 0)
                throw new CryptographicException($"{authority} holds no certificate");

            // A key from PEM is ephemeral, and TLS on Windows takes no such key.
            using var ephemeral = X509Certificate2.CreateFromPemFile(certificate, key);
            return new MutualTls(X509CertificateLoader.LoadPkcs12(ephemeral.Export(X509ContentType.Pkcs12), null), authorities);
        }
        catch (Exception failure)
            when (failure is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"The certificates cannot be used ({failure.Message.TrimEnd('.')}). --certificate, --key and --authority must name PEM files, and the key must be the certificate's."
            );
        }
    }

    public void Configure(TlsOptions options)
    {
        options.LocalCertificate = own;
        options.RemoteCertificateMode = options.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (other, _, _) => Trusts(other);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = Hosting.Service;
    }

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
