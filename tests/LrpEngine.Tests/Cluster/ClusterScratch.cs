using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using LrpEngine.Cluster.Workers;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cluster;

/// <summary>Workers and certificates of one test's own, on loopback.</summary>
public abstract class ClusterScratch : Scratch
{
    private protected ConcurrentQueue<string> Log { get; } = [];

    /// <summary>In this process.</summary>
    private protected Task<Worker> StartWorker(Func<WorkerSettings, WorkerSettings>? change = null)
    {
        var settings = new WorkerSettings(1, Log.Enqueue) { MembersFolder = PathOf("members") };
        return Worker.Start(change?.Invoke(settings) ?? settings, default);
    }

    /// <summary>Makes an authority and a certificate from it, and returns the options that name them.</summary>
    protected string[] Tls(string name)
    {
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var from = DateTimeOffset.UtcNow.AddHours(-1);
        var until = DateTimeOffset.UtcNow.AddHours(1);
        CertificateRequest root = new($"CN={name}", authorityKey, HashAlgorithmName.SHA256);
        CertificateRequest leaf = new("CN=machine", key, HashAlgorithmName.SHA256);
        root.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        leaf.CertificateExtensions.Add(names.Build());
        using var authority = root.CreateSelfSigned(from, until);
        using var issued = leaf.Create(authority, from, until, [1]);
        return
        [
            "--certificate",
            Save($"{name}.pem", issued.ExportCertificatePem()),
            "--key",
            Save($"{name}.key", key.ExportPkcs8PrivateKeyPem()),
            "--authority",
            Save($"{name}-ca.pem", authority.ExportCertificatePem()),
        ];
    }

    /// <summary>Asserts that a solve in the cluster writes the very file that a local one does.</summary>
    protected static void AssertSamePlan(string problem, int iterations, params string[] cluster)
    {
        string[] solve = ["solve", problem, "--iterations", $"{iterations}", "--seed", "7", "--out", "-"];
        var remote = Run([.. solve, "--cluster", .. cluster]);
        Assert.True(remote.Exit == 0 && !remote.Error.Contains("lost", StringComparison.Ordinal), remote.Error);
        Assert.Equal(Run(solve).Output, remote.Output);
    }

    protected static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    protected static void AssertRefused(string words, params string[] args)
    {
        var outcome = Run(args);
        Assert.Equal((2, ""), (outcome.Exit, outcome.Output));
        Assert.Contains(words, outcome.Error);
    }
}
