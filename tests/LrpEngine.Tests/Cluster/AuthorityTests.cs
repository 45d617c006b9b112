using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using LrpEngine.Cluster.Hosting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Cluster;

/// <summary>Certificates that come from a root by way of intermediate authorities.</summary>
public sealed class AuthorityTests : ClusterScratch
{
    private readonly X509Certificate2 root;
    private readonly X509Certificate2 east;
    private readonly X509Certificate2 west;

    public AuthorityTests()
    {
        root = Issue("root", null);
        east = Issue("east", root);
        west = Issue("west", root);
    }

    [Fact]
    public async Task Machines_of_two_intermediates_meet_under_their_root()
    {
        using var worker = await WorkerWith(Machine("worker", east, shows: [east], trusts: [root]));
        AssertSamePlan(Example, 200, [$"{worker.Address}", .. Machine("client", west, shows: [west], trusts: [root])]);
        AssertSamePlan(
            Example,
            200,
            [$"{worker.Address}", .. Machine("client", west, shows: [], trusts: [west, root])]
        );
    }

    [Fact]
    public async Task An_intermediate_as_the_authority_admits_its_own_and_not_its_roots_others()
    {
        using var worker = await WorkerWith(Machine("worker", east, shows: [], trusts: [east]));
        string[] sibling = Machine("sibling", west, shows: [west, root, east], trusts: [root]);
        AssertRefused("no worker answers", ["solve", Example, "--cluster", $"{worker.Address}", .. sibling]);
        Assert.Empty(Log);
        AssertSamePlan(Example, 200, [$"{worker.Address}", .. Machine("client", east, shows: [], trusts: [east])]);
    }

    [Fact]
    public void A_chain_must_be_sound_up_to_the_authority()
    {
        X509Certificate2 namesake = Issue("east", root);
        X509Certificate2 expired = Issue("old", root, hours: -1);
        var plain = Issue("plain", east, isAuthority: false);
        string[][] unsound =
        [
            Machine("gap", east, shows: [], trusts: [root]),
            Machine("namesake", namesake, shows: [], trusts: [east]),
            Machine("late", expired, shows: [], trusts: [expired]),
            Machine("second-hand", plain, shows: [plain], trusts: [east]),
        ];
        Assert.All(unsound, files =>
            Assert.Contains(
                "not issued by the authority",
                Assert.Throws<InvalidInputException>(() => Credentials.Read(files[1], files[3], files[5])).Message
            )
        );
    }

    [NeedsProgram("redis-server")]
    public async Task Redis_is_trusted_through_an_intermediate_and_takes_a_user()
    {
        string[] server = Machine("redis", east, shows: [east], trusts: [root]);
        string[] own = Machine("own", east, shows: [], trusts: [east]);
        int port = FreePort();
        using var redis = new Child(
            Folder,
            "redis-server",
            "--bind",
            "127.0.0.1",
            "--port",
            "0",
            "--tls-port",
            $"{port}",
            "--tls-cert-file",
            server[1],
            "--tls-key-file",
            server[3],
            "--tls-ca-cert-file",
            server[5],
            "--save",
            "",
            "--requirepass",
            "other",
            "--user",
            "bob",
            "on",
            "nopass",
            "~*",
            "&*",
            "+@all"
        );
        redis.Says("Ready to accept");
        AssertRefused("lists no worker", ["solve", Example, "--cluster", $"rediss://bob@127.0.0.1:{port}", .. own]);
        AssertRefused("refuses", ["solve", Example, "--cluster", $"rediss://other@127.0.0.1:{port}", .. own]);
        AssertRefused("TLS settings", ["solve", Example, "--cluster", $"rediss://bob@localhost:{port}", .. own]);

        // Here its clock is this machine's.
        var listing = await new RedisAddress($"rediss://bob@127.0.0.1:{port}", "").Connect(
            Credentials.Read(own[1], own[3], own[5])
        );
        Assert.InRange((await listing.ClockOffset()).Duration(), TimeSpan.FromTicks(1), Child.Patience);
    }

    private static X509Certificate2 Issue(string name, X509Certificate2? issuer, bool isAuthority = true, int hours = 1)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, true));
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var signer = issuer?.GetECDsaPrivateKey();
        using var issued = request.Create(
            issuer?.SubjectName ?? request.SubjectName,
            X509SignatureGenerator.CreateForECDsa(signer ?? key),
            DateTimeOffset.UtcNow.AddHours(-2),
            DateTimeOffset.UtcNow.AddHours(hours),
            Guid.NewGuid().ToByteArray()
        );
        return issued.CopyWithPrivateKey(key);
    }

    private static string Pem(X509Certificate2[] all) =>
        string.Join('\n', all.Select(each => each.ExportCertificatePem()));

    private Task<LrpEngine.Cluster.Workers.Worker> WorkerWith(string[] files) =>
        StartWorker(settings => settings with { Credentials = Credentials.Read(files[1], files[3], files[5]) });

    /// <summary>The options that name a new machine's files.</summary>
    private string[] Machine(string name, X509Certificate2 issuer, X509Certificate2[] shows, X509Certificate2[] trusts)
    {
        using var own = Issue(name, issuer, isAuthority: false);
        using var key = own.GetECDsaPrivateKey()!;
        return
        [
            "--certificate",
            Save($"{name}.pem", Pem([own, .. shows])),
            "--key",
            Save($"{name}.key", key.ExportPkcs8PrivateKeyPem()),
            "--authority",
            Save($"{name}-ca.pem", Pem(trusts)),
        ];
    }
}
