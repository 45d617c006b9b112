namespace LrpEngine.Testing.Drawing;

/// <summary>Where a drawn problem's distances come from.</summary>
internal enum Ground
{
    Plane,
    Sphere,
    Table,
}

/// <summary>What the drawing of all models shares. Every optional field is there now and then.</summary>
internal abstract class Dice(int seed)
{
    private Rng random = Rng.FromSeed(seed);

    protected int Below(int bound) => random.Below(bound);

    protected bool Chance(double probability) => random.Chance(probability);

    protected double Between(double low, double high, int decimals = 3) => random.Between(low, high, decimals);

    protected double OrZero(double low, double high) => Chance(0.1) ? 0 : Between(low, high);

    protected T? Maybe<T>(T value, double chance = 0.5)
        where T : struct => Chance(chance) ? value : null;

    protected TSite[] Sites<TSite>(int count, Ground ground, Func<int, TSite> draw)
        where TSite : Site =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(draw)
                .Select(site =>
                    ground == Ground.Sphere
                        ? site with
                        {
                            Latitude = Between(50, 50.9),
                            Longitude = Between(-0.7, 0.7),
                        }
                        : site with
                        {
                            X = Between(0, 100),
                            Y = Between(0, 100),
                        }
                ),
        ];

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
        double gaps = Chance(0.5) ? 0.15 : 0;
        return ground != Ground.Table
            ? []
            :
            [
                .. from start in sites.Index()
                from end in sites.Index()
                let isNeeded = start.Index == 0 || (end.Index == 0 && leadsHome)
                where start.Index != end.Index && (isNeeded || !Chance(2 * gaps))
                select RoadOf(start.Item, end.Item, !isNeeded && Chance(gaps)) with
                {
                    Duration = Maybe(Between(2, 40), 0.3),
                },
            ];
    }

    protected Road RoadOf(Site start, Site end, bool isClosed) =>
        new()
        {
            From = start.Id,
            To = end.Id,
            Distance = isClosed ? double.PositiveInfinity : Between(5, 90),
        };
}
