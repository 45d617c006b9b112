using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace LrpEngine.Cluster.Hosting;

/// <summary>One end's certificate, and the only authority that it trusts. The machine's own authorities count for nothing.</summary>
internal sealed class Credentials(X509Certificate2? own, X509Certificate2Collection authority)
{
    /// <summary>Null where only Redis is spoken to over TLS.</summary>
    public X509Certificate2? Own => own;

    /// <summary>From PEM files; null if none is named. The key may be in the certificate's file.</summary>
    /// <exception cref="InvalidInputException">They cannot be read, or do not belong together.</exception>
    public static Credentials? Read(string? certificate, string? key, string? authority)
    {
        if (certificate is null && key is not null) throw new InvalidInputException("--key", "needs --certificate");
        if (authority is null)
            return certificate is null
                ? null
                : throw new InvalidInputException("--certificate", "needs --authority, the only one that will be trusted");

        X509Certificate2Collection trusted = [];
        Pem(authority, "a certificate", () => trusted.ImportFromPemFile(authority));
        if (trusted.Count == 0) throw new InvalidInputException(authority, "has no certificate in PEM form");
        X509Certificate2? own = null;

        // Windows does not use a key for TLS unless it came from PKCS #12.
        if (certificate is not null)
            Pem(certificate, "a certificate with its key", () =>
                own = X509CertificateLoader.LoadPkcs12(X509Certificate2.CreateFromPemFile(certificate, key).Export(X509ContentType.Pkcs12), null));
        var credentials = new Credentials(own, trusted);
        return own is null || credentials.Trusts(own) ? credentials
            : throw new InvalidInputException(certificate ?? "", $"has expired, or was not issued by the authority in {authority}");
    }

    /// <summary>A chain to this policy ends at the authority.</summary>
    public X509ChainPolicy Policy()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authority);
        return policy;
    }

    /// <summary>Both ends must show a certificate. Its names are not read: the authority's signature is what admits a machine.</summary>
    public void Configure(TlsOptions tls)
    {
        (tls.LocalCertificate, tls.LocalClientCertificateSelector) = (own, (_, _, _, _, _) => own);
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (certificate, _, _) => Trusts(certificate);
        tls.OnAuthenticateAsClient = (_, options) => options.TargetHost = "lrp";
    }

    private static void Pem(string path, string wanted, Action read)
    {
        try
        {
            read();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InvalidInputException(path, $"cannot be read as {wanted} in PEM form: {failure.Message}");
        }
    }

    private bool Trusts(X509Certificate2? certificate)
    {
        using var chain = new X509Chain { ChainPolicy = Policy() };
        return certificate is not null && chain.Build(certificate);
    }
}
