using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace LrpEngine.Tests.Formats.Page;

/// <summary>Answers every request on the loopback address with one green tile.</summary>
internal sealed class TileServer : IDisposable
{
    private const string Tile =
        "<svg xmlns='http://www.w3.org/2000/svg' width='256' height='256'><path d='M0 0h256v256H0' fill='lime'/></svg>";

    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public TileServer()
    {
        listener.Start();
        Address = $"http://{listener.LocalEndpoint}/";
        _ = Serve();
    }

    public string Address { get; }

    public ConcurrentQueue<string> Paths { get; } = [];

    public void Dispose() => listener.Dispose();

    /// <summary>It ends when the listener is disposed.</summary>
    private async Task Serve()
    {
        while (true)
            _ = Answer(await listener.AcceptTcpClientAsync());
    }

    private async Task Answer(TcpClient client)
    {
        using var _ = client;
        using var request = new StreamReader(client.GetStream());
        if (await request.ReadLineAsync() is not { } first)
            return;
        Paths.Enqueue(first.Split(' ')[1]);
        while (await request.ReadLineAsync() is { Length: > 0 }) { }
        string head =
            $"HTTP/1.1 200 OK\r\nContent-Type: image/svg+xml\r\nContent-Length: {Tile.Length}\r\nConnection: close";
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"{head}\r\n\r\n{Tile}"));
    }
}
