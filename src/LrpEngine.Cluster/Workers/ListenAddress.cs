using System.Net;
using System.Net.Sockets;
using LrpEngine.Tables;

namespace LrpEngine.Cluster.Workers;

/// <param name="Gateway">Where clients reach a worker.</param>
/// <param name="SiloPort">Where other workers do.</param>
internal sealed record ListenAddress(IPEndPoint Gateway, int SiloPort)
{
    private const int AnyFreePort = 0;

    /// <summary>The address that the settings ask for, which may leave the port open.</summary>
    /// <exception cref="InvalidInputException">A worker may not listen there.</exception>
    public static IPEndPoint Parse(WorkerSettings settings)
    {
        string option = $"--listen {Quote.Printable(settings.Listen)}";

        // A bare port would parse as an IP address, and the last port has none after it for the silo.
        bool isBareNumber = !settings.Listen.AsSpan().ContainsAny('.', ':');
        if (!IPEndPoint.TryParse(settings.Listen, out var asked) || isBareNumber || asked.Port == IPEndPoint.MaxPort)
        {
            throw new InvalidInputException(
                option,
                "should be an IP address of this machine, with or without a port, as in 10.0.0.5:7000"
            );
        }
        if (!IPAddress.IsLoopback(asked.Address) && settings.Credentials?.Own is null)
        {
            throw new InvalidInputException(
                option,
                "is beyond loopback, where a worker needs mutual TLS: give --certificate, --key and --authority"
            );
        }
        if (asked.Address.Equals(IPAddress.Any) || asked.Address.Equals(IPAddress.IPv6Any))
            throw new InvalidInputException(option, "must be the one address that other machines reach this one at");
        return asked;
    }

    /// <summary>The ports asked for, or two free ones. It listens on both for a moment, to be sure of them.</summary>
    /// <exception cref="InvalidInputException">One of them is taken.</exception>
    public static ListenAddress FindPorts(IPEndPoint asked, int? siloPort)
    {
        int nextPort = asked.Port == AnyFreePort ? AnyFreePort : asked.Port + 1;
        try
        {
            using TcpListener gateway = new(asked);
            using TcpListener silo = new(asked.Address, siloPort ?? nextPort);
            gateway.Start();
            silo.Start();
            return new(new(asked.Address, PortOf(gateway)), PortOf(silo));
        }
        catch (SocketException failure)
        {
            throw new InvalidInputException(
                $"--listen {asked}",
                $"cannot be listened on, with the port after it: {failure.Message}"
            );
        }
    }

    private static int PortOf(TcpListener listener) => ((IPEndPoint)listener.LocalEndpoint).Port;
}
