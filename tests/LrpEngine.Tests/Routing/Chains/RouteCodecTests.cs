using LrpEngine.Modelling.DepotModels;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Storage;
using LrpEngine.Testing.Drawing;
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
            Focus = routes[1].Stops,
        };

        var arrived = Codec.DecodeUnit(Codec.EncodeUnit(sent));
        Assert.Equal(routes[1..].Select(Describe), arrived.Routes.Select(Describe));
        Assert.Equal(sent.Depots, arrived.Depots);
        Assert.Equal(sent.Unrouted, arrived.Unrouted);
        Assert.Equal(sent.ShadowPrices, arrived.ShadowPrices);
        Assert.Equal(isRegion, arrived.IsRegion);
        Assert.Equal(sent.Focus, arrived.Focus);
        var stray = sent with { Unrouted = [], Focus = routes[0].Stops };
        Assert.Throws<InvalidDataException>(() => Codec.DecodeUnit(Codec.EncodeUnit(stray)));

        var result = Codec.DecodeResult(Codec.EncodeResult(Mispriced(routes)), sent);
        Assert.Equal(routes.Select(Describe), result.Select(Describe));
    }

    [SeededProperty(MaxTest = 20)]
    public void A_fleets_routes_arrive_with_their_vehicles_trips_and_shares(int seed, bool isFirst)
    {
        var search = Drawn.WithAllRules(seed, 60, 3).ToSearch();
        var codec = new RouteCodec(search.Engine);
        var routes = RandomRoutes.Of(search, seed);
        var sent = new RouteUnit(Mispriced(routes), search.Engine.Network.Depots)
        {
            Vehicles = [int.MaxValue, 0, 2],
            IsFirst = isFirst,
        };

        var arrived = codec.DecodeUnit(codec.EncodeUnit(sent));
        Assert.Contains(routes, route => route.Trips > 1);
        Assert.Equal(routes.Select(Describe), arrived.Routes.Select(Describe));
        Assert.Equal(sent.Vehicles, arrived.Vehicles);
        Assert.Equal(isFirst, arrived.IsFirst);
        var result = codec.DecodeResult(codec.EncodeResult(sent.Routes), sent);
        Assert.Equal(routes.Select(Describe), result.Select(Describe));
    }

    [Fact]
    public void Trunk_routes_arrive_whole_and_only_from_the_problems_plants()
    {
        var search = Drawn.Network(1, 10, 3, Support.Ground.Plane, isRoomy: true, NetworkParts.Plants).ToSearch();
        var codec = new RouteCodec(search.Engine);
        SupplyRoute Sent(SupplyRoute route) =>
            Assert.Single(
                codec.DecodeUnit(codec.EncodeUnit(new([], search.Engine.Network.Depots) { Supply = [route] })).Supply
                    ?? []
            );

        var route = new SupplyRoute(0, [2, 0], [1.5, 4], Trucks: 3);
        Assert.Equivalent(route, Sent(route), strict: true);
        Assert.Throws<InvalidDataException>(() => Sent(route with { Plant = 9 }));
        Assert.Throws<InvalidDataException>(() => Sent(route with { Quantities = [1.5, double.NaN] }));
    }

    [Theory]
    [InlineData("no valid share", "c2", 0.0)]
    [InlineData("no valid share", "c2", double.NaN)]
    [InlineData("no valid share", "c2", 1.5)]
    [InlineData("no valid share", "c1", 0.5)]
    [InlineData("other shares", "c2", 0.4)]
    [InlineData("other shares", "c2", 0.6)]
    public void A_result_with_a_wrong_share_is_refused(string fault, string customer, double share)
    {
        var (search, unit) = FleetUnit();
        var route = unit.Routes[0];
        Visit[] visits = [.. route.Visits];
        int stop = Array.FindIndex(route.Stops, each => search.Customers[each].Id == customer);
        visits[stop] = visits[stop] with { Share = share };
        Assert.Contains(fault, Refusal(search, unit, [route with { Visits = visits }, .. unit.Routes[1..]]));
    }

    [Fact]
    public void A_result_needs_a_known_vehicle_and_may_leave_out_only_an_optional_customer()
    {
        var (search, unit) = FleetUnit();
        var codec = new RouteCodec(search.Engine);
        Assert.Equal(3, codec.DecodeResult(codec.EncodeResult(unit.Routes), unit).Length);
        Assert.Contains("other customers", Refusal(search, unit, unit.Routes[..2]));
        Route[] inThirdKind = [unit.Routes[0] with { Home = new(0, 2) }, .. unit.Routes[1..]];
        Assert.Contains("out of range", Refusal(search, unit, inThirdKind));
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

    private static (DepotSearchProblem Search, RouteUnit Unit) FleetUnit()
    {
        var problem = Problems.Parse(FleetDay.Problem);
        var search = problem.ToSearch();
        var start = search.StartFrom(problem.Check(FleetDay.Plan).Source);
        return (search, new(start.Routes, search.Engine.Network.Depots) { Unrouted = start.Unrouted });
    }

    private static string Refusal(DepotSearchProblem search, RouteUnit unit, Route[] result)
    {
        var codec = new RouteCodec(search.Engine);
        return Assert.Throws<InvalidDataException>(() => codec.DecodeResult(codec.EncodeResult(result), unit)).Message;
    }

    private static Route[] Mispriced(Route[] routes) => Array.ConvertAll(routes, route => route with { Cost = 0 });

    private static string Describe(Route route) =>
        $"{route.Home} {string.Join(' ', route.Stops)} {string.Join(' ', route.Visits)} {route.Cost}";
}
