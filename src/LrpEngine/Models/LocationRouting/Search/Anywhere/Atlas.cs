using LrpEngine.Modelling;

namespace LrpEngine.Models.LocationRouting.Search.Anywhere;

/// <summary>
/// A problem's customers on its <see cref="Anywhere.Surface"/>, and the way back from a spot to a position.
/// </summary>
internal sealed class Atlas
{
    // A position is stated to about so many digits of the map's width: a centimetre in a hundred kilometres.
    private const int Digits = 8;
    private const int MostDecimals = 15;

    // A reach is taken to be this part shorter, so that a stated position is still within it.
    private const double ReachMargin = 1e-6;

    private readonly LocationRoutingInstance instance;
    private readonly Dictionary<Spot, Node> siteAt = [];
    private readonly int decimals;

    public Atlas(LocationRoutingInstance instance)
    {
        this.instance = instance;
        Surface = new(instance.Distances);
        Rows = instance.Customers.IndexById();
        Spots = [.. instance.Customers.Select(Surface.SpotOf)];
        foreach (var site in instance.Customers.Concat<Node>(instance.Plants).Concat(instance.Depots))
        {
            if (site.HasPosition)
                siteAt.TryAdd(Surface.SpotOf(site), site);
        }

        Origin = siteAt.Count > 0 ? siteAt.Keys.First() : Surface.SpotAt(0, 0);
        double farthest = siteAt.Count > 0 ? siteAt.Keys.Max(spot => Surface.Distance(Origin, spot)) : 0;
        Width = farthest > 0 ? 2 * farthest : 1;
        double unit = Surface.Distance(Surface.SpotAt(0, 0), Surface.SpotAt(0, 1));
        decimals = Digits - (int)Math.Floor(Math.Log10(Width / unit));
    }

    public Surface Surface { get; }

    /// <summary>By id, a customer's row.</summary>
    public Dictionary<string, int> Rows { get; }

    /// <summary>By customer.</summary>
    public Spot[] Spots { get; }

    /// <summary>That of some site.</summary>
    public Spot Origin { get; }

    /// <summary>No two sites are farther apart. It is positive.</summary>
    public double Width { get; }

    /// <summary>A site's own position if one stands there, and else one without the digits that mean nothing.</summary>
    public (double X, double Y) PositionOf(Spot spot)
    {
        if (siteAt.TryGetValue(spot, out var site))
            return (site.X, site.Y);
        var (x, y) = Surface.PositionOf(spot);
        if (decimals > MostDecimals)
            return (x, y);
        return (Math.Round(x, Math.Max(0, decimals)), Math.Round(y, Math.Max(0, decimals)));
    }

    /// <summary>The farthest that a new depot may be from a customer, for any kind of vehicle to serve it.</summary>
    public double ReachOf(CustomerNode customer)
    {
        double reach = 0;
        foreach (var kind in instance.Vehicles)
        {
            if (kind.Count != 0 && customer.Terms.Admits(kind))
                reach = Math.Max(reach, ReachOf(customer, kind));
        }

        return (1 - ReachMargin) * BeforeRounding(Math.Min(reach, customer.Terms.MaxDepotDistance));
    }

    /// <summary>On a route to that customer alone.</summary>
    private double ReachOf(CustomerNode customer, VehicleTerms kind)
    {
        var depot = instance.NewDepots!.Terms;
        var terms = customer.Terms;
        int legs = kind.Returns ? 2 : 1;
        double stay = customer.ServiceTime + (terms.Split ? 0 : terms.UnloadTime * customer.Demand);
        double leaves = Math.Max(terms.Ready, Math.Max(depot.Earliest, kind.Earliest)) + depot.LoadTime;
        double ends = kind.Returns ? Math.Min(depot.Latest, kind.Latest) : kind.Latest;
        double driving = Math.Min(kind.MaxDuration - depot.LoadTime, ends - leaves) - stay;
        double outward = Math.Min(terms.MaxDepotTime, terms.Latest - leaves);
        double homeward = kind.Returns ? ends - terms.Earliest - stay : double.PositiveInfinity;
        double time = Math.Min(driving / legs, Math.Min(outward, homeward));
        double pace = kind.TimeFactor / kind.Speed;
        return Math.Min(kind.MaxDistance / legs, pace > 0 ? time / pace : double.PositiveInfinity);
    }

    /// <summary>The longest leg that is within a limit once it is rounded.</summary>
    private double BeforeRounding(double limit)
    {
        double step = Math.Pow(10, -instance.Distances.Decimals);
        double steps = Math.Floor(limit / step * CheckedLegs.SearchLeeway);
        return instance.Distances.Rounding switch
        {
            Rounding.Up => steps * step,
            Rounding.Nearest => (steps + 0.5) * step,
            Rounding.Down => (steps + 1) * step,
            _ => limit,
        };
    }
}
