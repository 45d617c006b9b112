using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace LrpEngine.Cluster.Hosting;

/// <summary>
/// One end's certificate, and the only authority that it trusts. The machine's own authorities count for nothing.
/// </summary>
internal sealed class Credentials(SslStreamCertificateContext? own, X509Certificate2Collection authority)
{
    /// <summary>Null where only Redis is spoken to over TLS.</summary>
    public X509Certificate2? Own => own?.TargetCertificate;

    /// <summary>
    /// From PEM files; null if none is named. The certificate's file may also hold its issuers and its key.
    /// </summary>
    /// <exception cref="InvalidInputException">They cannot be read, or do not belong together.</exception>
    public static Credentials? Read(string? certificate, string? key, string? authority)
    {
        if (certificate is null && key is not null)
            throw new InvalidInputException("--key", "needs --certificate");
        if (authority is null)
            return certificate is null
                ? null
                : throw new InvalidInputException(
                    "--certificate",
                    "needs --authority, the only one that will be trusted"
                );

        X509Certificate2Collection trusted = [];
        Pem(authority, "a certificate", () => trusted.ImportFromPemFile(authority));
        if (trusted.Count == 0)
            throw new InvalidInputException(authority, "has no certificate in PEM form");
        if (certificate is null)
            return new(null, trusted);

        X509Certificate2Collection issuers = [.. trusted];
        X509Certificate2? own = null;
        Pem(certificate, "a certificate with its key", () =>
        {
            issuers.ImportFromPemFile(certificate);

            // Windows does not use a key for TLS unless it came from PKCS #12.
            using var read = X509Certificate2.CreateFromPemFile(certificate, key);
            own = X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null);
        });
        var credentials = new Credentials(SslStreamCertificateContext.Create(own!, issuers, offline: true), trusted);
        using var chain = new X509Chain { ChainPolicy = credentials.Policy() };
        chain.ChainPolicy.ExtraStore.AddRange(issuers);
        chain.Build(own!);
        return credentials.Admits(chain)
            ? credentials
            : throw new InvalidInputException(
                certificate,
                $"has expired, or was not issued by the authority in {authority}. "
                    + "Any authority between the two must be in one of these files"
            );
    }

    /// <summary>
    /// Both ends must show a certificate. Its names are not read: the authority's signature is what admits a machine.
    /// </summary>
    public void Configure(TlsOptions tls)
    {
        tls.LocalCertificate = Own;
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (_, chain, _) => Admits(chain);
        tls.OnAuthenticateAsClient = (_, options) =>
        {
            options.TargetHost = "lrp";
            Configure((SslClientAuthenticationOptions)options.SslClientAuthenticationOptions);
        };
        tls.OnAuthenticateAsServer = (_, options) =>
            Configure((SslServerAuthenticationOptions)options.SslServerAuthenticationOptions);
    }

    /// <summary>
    /// Shows the certificate with its issuers, and builds the other end's chain for <see cref="Admits"/>.
    /// </summary>
    public void Configure(SslClientAuthenticationOptions client)
    {
        client.ClientCertificates = null;
        client.ClientCertificateContext = own;
        client.CertificateChainPolicy = Policy();

        // A resumed session does not bring the other end's issuers again.
        client.AllowTlsResume = false;
    }

    /// <summary>
    /// Whether a chain is sound up to the authority. .NET ends a chain only at a root, so it calls one that ends
    /// at an intermediate authority partial, and need not look at that one's dates.
    /// </summary>
    public bool Admits(X509Chain? chain)
    {
        if (chain is null)
            return false;
        foreach (var link in chain.ChainElements)
        {
            var certificate = link.Certificate;
            bool isAuthority = authority.Any(each => each.RawData.SequenceEqual(certificate.RawData));
            var excused = isAuthority ? X509ChainStatusFlags.PartialChain : X509ChainStatusFlags.NoError;
            if (link.ChainElementStatus.Any(fault => (fault.Status & ~excused) != 0))
                return false;
            if (isAuthority)
                return certificate.NotBefore <= DateTime.Now && DateTime.Now <= certificate.NotAfter;
        }
        return false;
    }

    private static void Pem(string path, string wanted, Action read)
    {
        try
        {
            read();
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InvalidInputException(path, $"cannot be read as {wanted} in PEM form: {failure.Message}");
        }
    }

    private void Configure(SslServerAuthenticationOptions server)
    {
        server.ServerCertificateSelectionCallback = null;
        server.ServerCertificateContext = own;
        server.CertificateChainPolicy = Policy();
        server.AllowTlsResume = false;
    }

    private X509ChainPolicy Policy()
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authority);
        policy.ExtraStore.AddRange(authority);
        return policy;
    }
}
