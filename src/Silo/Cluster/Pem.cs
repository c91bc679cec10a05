using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using LOpInf.Mechanics;

namespace LOpInf.Silo;

/// <summary>Reads certificates from PEM files.</summary>
/// <param name="options">The options that name the files, for the message.</param>
internal sealed class Pem(string options)
{
    /// <summary>The first certificate of a file, with its key.</summary>
    public X509Certificate2 WithKey(string certificate, string key) =>
        Explained(() =>
        {
            // A key from PEM is ephemeral, and TLS on Windows takes no such key.
            using var ephemeral = X509Certificate2.CreateFromPemFile(certificate, key);
            return X509CertificateLoader.LoadPkcs12(ephemeral.Export(X509ContentType.Pkcs12), null);
        });

    public X509Certificate2Collection All(string path) =>
        Explained(() =>
        {
            var certificates = new X509Certificate2Collection();
            certificates.ImportFromPemFile(path);
            return certificates.Count > 0 ? certificates : throw new CryptographicException($"{path} holds no certificate");
        });

    private T Explained<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure)
            when (failure is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"The certificates cannot be used ({failure.Message.TrimEnd('.')}). {options} must name PEM files, and the "
                    + "key must be the certificate's."
            );
        }
    }
}
