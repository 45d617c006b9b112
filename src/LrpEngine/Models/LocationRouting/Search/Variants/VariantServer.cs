using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Variants;

/// <summary>Runs the units of any variant of a problem, on a worker of a cluster.</summary>
internal sealed class VariantServer(LocationRoutingInstance original, int threads) : IUnitServer
{
    private const string Kind = nameof(VariantServer);

    // A variant's units come in a row, but to any worker. So many for each thread stay ready.
    private const int KeptPerThread = 4;

    // The one that was used last comes last.
    private readonly List<(byte[] Variant, Lazy<IUnitServer> Server)> kept = [];

    /// <summary>What goes before each unit of a variant.</summary>
    public static byte[] Preface(byte[] variant) => new WireWriter().Text(Kind).Array(variant).ToBytes();

    public bool Serves(byte[] unit) => new WireReader(unit).Text() == Kind;

    public byte[] Serve(int worker, byte[] unit, Budget budget)
    {
        var wire = new WireReader(unit);
        wire.Text();
        var server = ServerOf(wire.Array<byte>());
        return server.Value.Serve(worker, wire.Rest(), budget);
    }

    private Lazy<IUnitServer> ServerOf(byte[] variant)
    {
        lock (kept)
        {
            int place = kept.FindIndex(each => each.Variant.AsSpan().SequenceEqual(variant));
            var server = place >= 0 ? kept[place].Server : new(() => Build(variant));
            if (place >= 0 || kept.Count == KeptPerThread * threads)
                kept.RemoveAt(Math.Max(place, 0));
            kept.Add((variant, server));
            return server;
        }
    }

    private IUnitServer Build(byte[] variant) => VariantCodec.Decode(variant, original).RouteServer(threads);
}
