using System.Net;
using System.Net.Sockets;

namespace LrpEngine.Cluster.Clients;

/// <summary>The host and port of the worker that a client is told to start from.</summary>
internal static class WorkerAddress
{
    // A name server that does not answer must not hang the command.
    private static readonly TimeSpan LookupTimeout = TimeSpan.FromSeconds(4);

    /// <exception cref="InvalidInputException">It is no address, is unknown, or needs TLS.</exception>
    public static async Task<IPEndPoint[]> Resolve(string address, bool hasTls)
    {
        var uri = Parse(address);
        var found = await LookUp(uri, address);
        if (!hasTls && !found.All(IPAddress.IsLoopback))
        {
            throw new InvalidInputException(
                address,
                "is beyond loopback, where workers need mutual TLS: give --certificate, --key and --authority"
            );
        }
        return Array.ConvertAll(found, each => new IPEndPoint(each, uri.Port));
    }

    private static Uri Parse(string address)
    {
        bool isUri = Uri.TryCreate($"tcp://{address}", UriKind.Absolute, out var uri);
        if (isUri && uri is { Port: > 0, PathAndQuery: "/", UserInfo: "" })
            return uri;
        throw new InvalidInputException(
            "--cluster",
            "should be what lrp worker prints, as in 127.0.0.1:7000, or an address that starts with redis://"
        );
    }

    private static async Task<IPAddress[]> LookUp(Uri uri, string address)
    {
        try
        {
            return await Dns.GetHostAddressesAsync(uri.IdnHost).WaitAsync(LookupTimeout);
        }
        catch (Exception failure) when (failure is SocketException or TimeoutException or ArgumentException)
        {
            throw new InvalidInputException(address, "names no machine that can be found");
        }
    }
}
