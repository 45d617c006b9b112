using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Routing.Chains;

public sealed class RouteCodecTests
{
    private readonly RouteEngine engine = PlainProblems.Draw(new(1), 12, 3).ToEngine();

    private RouteCodec Codec => new(engine);

    [SeededProperty(MaxTest = 30)]
    public void A_unit_and_its_result_arrive_whole_and_are_priced_anew(int seed, bool isRegion, bool hasPrices)
    {
        var random = new Random(seed);
        var routes = engine.RandomRoutes(random, [0, 2]);
        var sent = new RouteUnit(Mispriced(routes[1..]), [new(0, 17.5, 4, 2.25), new(2, double.PositiveInfinity, 9)])
        {
            Unrouted = routes[0].Stops,
            ShadowPrices = hasPrices ? [random.NextDouble(), 0] : null,
            IsRegion = isRegion,
        };

        var arrived = Codec.DecodeUnit(Codec.EncodeUnit(sent));
        Assert.Equal(routes[1..].Select(Describe), arrived.Routes.Select(Describe));
        Assert.Equal(sent.Depots, arrived.Depots);
        Assert.Equal(sent.Unrouted, arrived.Unrouted);
        Assert.Equal(sent.ShadowPrices, arrived.ShadowPrices);
        Assert.Equal(isRegion, arrived.IsRegion);

        var result = Codec.DecodeResult(Codec.EncodeResult(Mispriced(routes)), sent);
        Assert.Equal(routes.Select(Describe), result.Select(Describe));
    }

    /// <summary>One product fills a vector of 2, 4 or 8 numbers.</summary>
    [Theory]
    [InlineData(2, 8)]
    [InlineData(4, 4)]
    [InlineData(8, 2)]
    public void A_storage_row_of_another_machine_gets_the_padding_of_this_one(int theirWidth, int ownWidth)
    {
        engine.Network.Depots[1] = new(1, 50, 3) { Storage = Padded(100, ownWidth) };
        var sent = new RouteUnit([], [new(1, 20, 2) { Storage = Padded(40, theirWidth) }]);
        Assert.Equal(Padded(40, ownWidth), Codec.DecodeUnit(Codec.EncodeUnit(sent)).Depots[0].Storage);

        static double[] Padded(double room, int width) => [room, .. new double[width - 1]];
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 1, 2, 2)]
    [InlineData(0, 1, 2, 3)]
    [InlineData(0, 1, 12)]
    public void A_result_that_does_not_serve_just_the_units_customers_is_refused(params int[] stops)
    {
        var route = engine.Evaluate(0, [0, 1, 2]);
        byte[] result = Codec.EncodeResult([route with { Stops = stops }]);
        Assert.Throws<InvalidDataException>(() => Codec.DecodeResult(result, new([route], engine.Network.Depots)));
    }

    [Fact]
    public void A_codec_knows_its_own_units_from_those_of_another_model()
    {
        Assert.True(Codec.Reads(Codec.EncodeUnit(new([], []))));
        Assert.False(Codec.Reads(new ToyCodec().EncodeUnit(ToyChains.UnitOn(new([])))));
    }

    private static Route[] Mispriced(Route[] routes) => Array.ConvertAll(routes, route => route with { Cost = 0 });

    private static string Describe(Route route) => $"{route.Home} {string.Join(' ', route.Stops)} {route.Cost}";
}
