using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Models.LocationRouting;

namespace LrpEngine.Tests.Support;

/// <summary>The models that choose depots, and location-routing once more with a fleet.</summary>
public enum DepotModel
{
    LocationRouting,
    ReorderPoint,
    MultiProduct,
    MultiPeriod,
    Fleet,
}

/// <summary>Random problems whose depots stand together in twos or threes.</summary>
internal static class Sized
{
    public static DepotInstance Draw(
        int seed,
        DepotModel model,
        int customers,
        int depots,
        Ground ground,
        bool isRoomy
    ) =>
        model switch
        {
            DepotModel.MultiPeriod => Drawn.Periods(seed, customers, depots, 1 + seed % 3, ground, isRoomy),
            DepotModel.Fleet => Drawn.Fleet(seed, customers, depots, ground, isRoomy).WithoutSplits(),
            _ => Drawn.WithDepots(seed, (Model)model, customers, depots, ground, isRoomy),
        };

    /// <summary>
    /// Each run of rows becomes a site with the id and the position of its first, so that a tie to that row is one to
    /// the site. Only a first row stays required, and only it keeps its ties.
    /// </summary>
    public static DepotInstance InSites(this DepotInstance problem, int rows)
    {
        var sites = problem.Depots.Chunk(rows).ToList();
        var siteOf = sites.SelectMany(site => site.Select(row => (row.Id, Site: site[0].Id))).ToDictionary();
        DepotNode[] depots = [.. sites.SelectMany(site => site.Select(row => AtSiteOf(site[0], row)))];
        var sized = problem with
        {
            Depots = depots,
            Customers = [.. problem.Customers.Select(each => each with { Depot = SiteOf(each.Depot) })],
            FewestDepots = Math.Min(problem.FewestDepots, 1),
        };
        if (sized is not LocationRoutingInstance fleet)
            return sized;
        VehicleTerms[] kinds = [.. fleet.Vehicles.Select(kind => kind with { Depot = SiteOf(kind.Depot) })];
        return fleet with { Vehicles = kinds, Vehicle = kinds[0] };

        string? SiteOf(string? id) => id is null ? null : siteOf[id];
    }

    /// <summary>The same rows at the same positions, any of which may open together.</summary>
    public static DepotInstance Unrelated(this DepotInstance problem) =>
        problem with
        {
            Depots = [.. problem.Depots.Select(depot => depot with { Site = null })],
        };

    /// <summary>The problem once for each way to leave one row of each site.</summary>
    public static IEnumerable<DepotInstance> InEachSize(this DepotInstance problem)
    {
        IEnumerable<DepotNode[]> choices =
        [
            [],
        ];
        foreach (var site in problem.Depots.GroupBy(depot => depot.Place))
        {
            DepotNode[] rows =
            [
                .. site.Where(row => row.Status == SiteStatus.Required).ToArray() is [_] required
                    ? required
                    : [.. site],
            ];
            choices = [.. choices.SelectMany(chosen => rows.Select(row => (DepotNode[])[.. chosen, row]))];
        }

        return choices.Select(chosen =>
            problem with
            {
                Depots =
                [
                    .. problem.Depots.Select(row =>
                        chosen.Contains(row) ? row : row with { Status = SiteStatus.Excluded }
                    ),
                ],
            }
        );
    }

    /// <summary>Each feasible plan in which a closed depot has taken over all of an open one at its position.</summary>
    public static IEnumerable<CheckedPlan> Handovers(this DepotInstance problem, CheckedPlan plan) =>
        from open in problem.Depots.Where(depot => plan.Sites.Contains(depot.Id))
        from twin in problem.Depots.Where(depot => !plan.Sites.Contains(depot.Id))
        where twin.Place == open.Place || (twin.X == open.X && twin.Y == open.Y)
        let other = problem.Check(Renamed(plan.Source, open.Id, twin.Id))
        where other.BrokenRules.Count == 0
        select other;

    private static DepotNode AtSiteOf(DepotNode first, DepotNode row) =>
        row with
        {
            Site = first.Id,
            X = first.X,
            Y = first.Y,
            Status = row == first || row.Status == SiteStatus.Excluded ? row.Status : default,
        };

    private static StatedPlan Renamed(StatedPlan plan, string from, string to)
    {
        return plan with
        {
            Cost = null,
            OpenDepots = [.. plan.OpenDepots.Select(NameOf)],
            Routes = [.. plan.Routes.Select(route => route with { Depot = NameOf(route.Depot), Start = null })],
            Receipts = [.. plan.Receipts.Select(receipt => receipt with { Depot = NameOf(receipt.Depot) })],
            Shipments = [.. plan.Shipments.Select(shipment => shipment with { Depot = NameOf(shipment.Depot) })],
        };

        string NameOf(string id) => id == from ? to : id;
    }
}
