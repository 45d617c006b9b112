using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Modelling;

public sealed class AwkwardProblemTests
{
    private static readonly DepotInstance Line = Problems.Parse(Problems.Line);
    private static readonly DepotInstance Town = new LocationRoutingGenerator(
        25,
        5,
        IsClustered: false,
        IsTight: true,
        1
    ).Generate();

    [Fact]
    public void No_customers_cost_only_the_depots_that_must_open()
    {
        Assert.Equal(0, Cost(Line with { Customers = [] }));
        Assert.Equal(0, Cost(Line with { Customers = [], Depots = [] }));
        Assert.Equal(100, Cost(Line with { Customers = [], FewestDepots = 1 }));
        Assert.Equal(
            300,
            Cost(Problems.Parse(Problems.Line.With("300}", "300, 'status': 'required'}")) with { Customers = [] })
        );
    }

    [Fact]
    public void One_customer_gets_one_route() => Assert.Equal(125, Cost(Line with { Customers = [Line.Customers[0]] }));

    [Fact]
    public void Customers_without_demand_are_still_visited()
    {
        var idle = Line with { Customers = [.. Line.Customers.Select(customer => customer with { Demand = 0 })] };
        Assert.Equal(165, Cost(idle));
        Assert.Equal(
            165,
            Cost(
                idle with
                {
                    Vehicle = idle.Vehicle with { Capacity = 0 },
                    Depots = [.. idle.Depots.Select(depot => depot with { Capacity = 0 })],
                }
            )
        );
    }

    [Fact]
    public void Sites_at_one_point_make_a_packing_problem()
    {
        double[] demands = [7, 7, 7, 3, 3, 3, 6, 6, 4, 4, 5, 5, 2, 2, 2, 2, 2];
        var problem = Line with
        {
            Depots = [.. Line.Depots.Select(depot => depot with { X = 3, Capacity = 70 })],
            Customers = [.. demands.Select((demand, i) => new CustomerNode($"{i}", demand) { X = 3, Y = 0 })],
        };
        Assert.Equal(100 + 7 * 5, Cost(problem));
    }

    [Theory]
    [InlineData(null, double.PositiveInfinity)]
    [InlineData(null, 1000)]
    [InlineData(40, double.PositiveInfinity)]
    public void A_crowd_at_one_point_gets_full_vehicles(int? maxRoutes, double maxDuration)
    {
        var problem = new LocationRoutingInstance(
            [
                new("D")
                {
                    X = 0,
                    Y = 0,
                    MaxRoutes = maxRoutes,
                },
            ],
            [.. Enumerable.Range(0, 2000).Select(i => new CustomerNode($"{i}", 1) { X = 3, Y = 4 })],
            new(50) { FixedCost = 100, MaxDuration = maxDuration }
        );
        Assert.Equal(40 * 110, problem.Solve(20_000).Plan().Cost.Total);
    }

    [Fact]
    public void One_place_under_two_longitudes_costs_nothing_to_reach()
    {
        var problem = new LocationRoutingInstance(
            [new("D") { X = -0.1, Y = 51.5 }],
            [new("c", 1) { X = 359.9, Y = 51.5 }],
            new(5)
        );
        Assert.Equal(0, Cost(problem with { Distances = new() { Coordinates = Coordinates.Sphere } }), 1e-9);
    }

    [Fact]
    public void The_one_dear_depot_with_a_road_back_is_found_among_many()
    {
        var near = Enumerable.Range(0, 70).Select(i => $"D{i}").ToList();
        string depots = string.Concat(near.Select(id => $"{{'id': '{id}', 'openingCost': 10}}, "));
        string roads = string.Concat(
            near.Select(id =>
                $"{{'from': '{id}', 'to': 'c', 'distance': 1}}, {{'from': 'c', 'to': '{id}', 'distance': null}}, "
            )
        );
        var problem = Problems.Parse(
            (
                "{'model': 'location-routing', 'vehicle': {'capacity': 9}, 'customers': [{'id': 'c', 'demand': 1}], "
                + $"'depots': [{depots}{{'id': 'Z', 'openingCost': 6000}}], "
                + $"'distances': [{roads}{{'from': 'Z', 'to': 'c', 'distance': 50}}]}}"
            ).Replace('\'', '"')
        );
        Assert.Equal(6100, Cost(problem));
    }

    [Fact]
    public void Decimal_demands_fill_a_capacity_that_equals_their_sum()
    {
        var problem = Problems.Parse(
            Problems.Line.With(
                "'demand': 6",
                "'demand': 0.1",
                "'demand': 5",
                "'demand': 0.1",
                "'capacity': 10",
                "'capacity': 0.3",
                "'capacity': 50",
                "'capacity': 0.3"
            )
        );
        Assert.Equal(165, Cost(problem));
    }

    [Theory]
    [InlineData(60, 4)]
    [InlineData(2400, 80)]
    public void Depots_that_hold_exactly_the_demand_are_all_filled(int customers, int depots)
    {
        var problem = new LocationRoutingGenerator(customers, depots, false, true, 2).Generate();
        double demand = problem.Customers.Sum(customer => customer.Demand);
        double each = Math.Floor(demand / depots);
        problem = problem with
        {
            Depots =
            [
                .. problem.Depots.Select(
                    (depot, i) => depot with { Capacity = each + (i < demand - each * depots ? 1 : 0) }
                ),
            ],
        };
        Assert.All(problem.Solve(400 * customers, threads: 2).Plan().OpenDepots, use =>
            Assert.Equal(use.Depot.Capacity, use.Load)
        );
    }

    [Fact]
    public void A_duration_that_equals_its_limit_is_allowed() =>
        Assert.Equal(190, Cost(Line with { Vehicle = Line.Vehicle with { MaxDuration = 60 } }));

    [Fact]
    public void Map_coordinates_in_the_millions_change_nothing() =>
        Assert.Equal(
            Cost(Town),
            Cost(
                Town with
                {
                    Depots =
                    [
                        .. Town.Depots.Select(depot =>
                            depot with
                            {
                                X = depot.X + 5_400_000,
                                Y = depot.Y + 70_000_000,
                            }
                        ),
                    ],
                    Customers =
                    [
                        .. Town.Customers.Select(customer =>
                            customer with
                            {
                                X = customer.X + 5_400_000,
                                Y = customer.Y + 70_000_000,
                            }
                        ),
                    ],
                }
            ),
            1e-4
        );

    [Theory]
    [InlineData(1e-3, 1)]
    [InlineData(1e6, 1)]
    [InlineData(1, 1e-3)]
    [InlineData(1, 1e6)]
    public void Scaling_quantities_or_money_gives_the_same_plan(double quantity, double money) =>
        Problems.AssertClose(
            money * Cost(Town),
            Cost(
                Town with
                {
                    Depots =
                    [
                        .. Town.Depots.Select(depot =>
                            depot with
                            {
                                Capacity = depot.Capacity * quantity,
                                OpeningCost = depot.OpeningCost * money,
                            }
                        ),
                    ],
                    Customers =
                    [
                        .. Town.Customers.Select(customer => customer with { Demand = customer.Demand * quantity }),
                    ],
                    Vehicle = new(Town.Vehicle.Capacity * quantity)
                    {
                        FixedCost = Town.Vehicle.FixedCost * money,
                        CostPerDistance = money,
                    },
                }
            )
        );

    [Fact]
    public void A_customer_with_no_road_to_a_depot_is_reached_through_others()
    {
        var problem = Problems.Parse(
            """
            {"model": "location-routing", "vehicle": {"capacity": 9}, "depots": [{"id": "D"}],
             "customers": [{"id": "a", "demand": 1}, {"id": "b", "demand": 1}, {"id": "c", "demand": 1}],
             "distances": [{"from": "D", "to": "a", "distance": 1}, {"from": "a", "to": "b", "distance": 2},
                           {"from": "b", "to": "a", "distance": null},
                           {"from": "b", "to": "c", "distance": 4}, {"from": "D", "to": "c", "distance": 8}]}
            """
        );
        var plan = problem.Solve().Plan();
        Assert.Equal(["a", "b", "c"], Assert.Single(plan.Routes).Route.Stops);
        Assert.Equal(15, plan.Cost.Total);
    }

    private static double Cost(DepotInstance problem) => problem.Solve(100_000).Plan().Cost.Total;
}
