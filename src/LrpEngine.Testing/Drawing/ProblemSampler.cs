namespace LrpEngine.Testing.Drawing;

/// <summary>Where a drawn problem's distances come from.</summary>
internal enum Ground
{
    Plane,
    Sphere,
    Table,
}

/// <summary>
/// What the drawing of all models shares. Every optional field is there now and then. The ranges and chances are
/// arbitrary, but the order of the draws decides which problem a seed gives.
/// </summary>
internal abstract class ProblemSampler(int seed)
{
    private const double ZeroChance = 0.1;

    // In an incomplete table, a road is closed with this chance, and left out with twice as much.
    private const double ClosedChance = 0.15;

    private Rng random = Rng.FromSeed(seed);

    protected int Below(int bound) => random.Below(bound);

    protected bool Chance(double probability) => random.Chance(probability);

    protected double Between(double low, double high, int decimals = 3) => random.Between(low, high, decimals);

    protected double OrZero(double low, double high) => Chance(ZeroChance) ? 0 : Between(low, high);

    protected T? Maybe<T>(T value, double chance = 0.5)
        where T : struct => Chance(chance) ? value : null;

    protected TSite[] Sites<TSite>(int count, Ground ground, Func<int, TSite> draw)
        where TSite : Site => [.. Enumerable.Range(0, count).Select(i => Placed(draw(i), ground))];

    protected DistanceRule Rule(Ground ground) =>
        new()
        {
            Rounding = Maybe((Rounding)Below(4)),
            Detour = Maybe(Between(1, 1.1)),
            Scale = Maybe(Between(0.5, 1)),
            Missing = Maybe(MissingRoad.Estimate, ground == Ground.Table ? 0.3 : 0),
        };

    /// <summary>Asymmetric, without the triangle inequality, and in half of the problems incomplete.</summary>
    /// <param name="leadsHome">Whether every site has a road to the first, as the first has to all.</param>
    protected Road[] Roads(Ground ground, Site[] sites, bool leadsHome = false)
    {
        double closedChance = Chance(0.5) ? ClosedChance : 0;
        if (ground != Ground.Table)
            return [];
        List<Road> roads = [];
        for (int from = 0; from < sites.Length; from++)
        {
            for (int to = 0; to < sites.Length; to++)
            {
                bool isNeeded = from == 0 || (to == 0 && leadsHome);
                if (from == to || (!isNeeded && Chance(2 * closedChance)))
                    continue;
                var road = RoadOf(sites[from], sites[to], isClosed: !isNeeded && Chance(closedChance));
                roads.Add(road with { Duration = Maybe(Between(2, 40), 0.3) });
            }
        }
        return [.. roads];
    }

    protected Road RoadOf(Site start, Site end, bool isClosed) =>
        new()
        {
            From = start.Id,
            To = end.Id,
            Distance = isClosed ? double.PositiveInfinity : Between(5, 90),
        };

    /// <summary>On the globe, the area is about as many kilometres wide as the plane has units.</summary>
    private TSite Placed<TSite>(TSite site, Ground ground)
        where TSite : Site
    {
        if (ground == Ground.Sphere)
            return site with { Latitude = Between(50, 50.9), Longitude = Between(-0.7, 0.7) };
        return site with { X = Between(0, 100), Y = Between(0, 100) };
    }
}
