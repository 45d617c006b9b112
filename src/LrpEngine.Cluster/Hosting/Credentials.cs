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
        if (certificate is not null && authority is null)
            throw new InvalidInputException("--certificate", "needs --authority, the only one that will be trusted");
        if (authority is null)
            return null;

        var trusted = ReadAuthority(authority);
        if (certificate is null)
            return new(null, trusted);

        X509Certificate2Collection issuers = [.. trusted];
        var own = ReadOwn(certificate, key, issuers);
        var credentials = new Credentials(SslStreamCertificateContext.Create(own, issuers, offline: true), trusted);
        if (credentials.WouldAdmit(own, issuers))
            return credentials;
        throw new InvalidInputException(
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

    private static X509Certificate2Collection ReadAuthority(string path)
    {
        X509Certificate2Collection trusted = [];
        try
        {
            trusted.ImportFromPemFile(path);
        }
        catch (Exception failure) when (IsReadFailure(failure))
        {
            throw Unreadable(path, "a certificate", failure);
        }
        if (trusted.Count == 0)
            throw new InvalidInputException(path, "has no certificate in PEM form");
        return trusted;
    }

    /// <param name="issuers">Gets all the certificates of the file.</param>
    private static X509Certificate2 ReadOwn(string path, string? keyPath, X509Certificate2Collection issuers)
    {
        try
        {
            issuers.ImportFromPemFile(path);

            // Windows does not use a key for TLS unless it came from PKCS #12.
            using var read = X509Certificate2.CreateFromPemFile(path, keyPath);
            return X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception failure) when (IsReadFailure(failure))
        {
            throw Unreadable(path, "a certificate with its key", failure);
        }
    }

    private static bool IsReadFailure(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException;

    private static InvalidInputException Unreadable(string path, string wanted, Exception failure) =>
        new(path, $"cannot be read as {wanted} in PEM form: {failure.Message}");

    private bool WouldAdmit(X509Certificate2 certificate, X509Certificate2Collection issuers)
    {
        using var chain = new X509Chain { ChainPolicy = Policy() };
        chain.ChainPolicy.ExtraStore.AddRange(issuers);
        chain.Build(certificate);
        return Admits(chain);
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
