using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>Hands all tours of a depot to a twin, such as another size, with their quantities as they are.</summary>
internal sealed class TourResizing(RouteEngine engine, Horizon horizon)
{
    // Of a crowd of twins, a depot's tours are priced at so many: those that are cheapest to open.
    private const int MostTried = 16;

    private readonly Network network = horizon.Network;
    private readonly LotSizing lots = new(horizon.Periods);

    /// <summary>The plan, after each depot that has a better twin has given way to it.</summary>
    public Timetable Improve(Timetable plan)
    {
        while (true)
        {
            HashSet<int> openSites = [.. plan.OpenDepots.Select(network.Sizes.SiteOf)];
            List<Tour> tours = [];
            foreach (var district in plan.Tours.GroupBy(tour => tour.Depot))
            {
                var best = AtBestTwin([.. district], openSites);
                openSites.Add(network.Sizes.SiteOf(best[0].Depot));
                tours.AddRange(best);
            }

            if (tours.TrueForAll(tour => Array.BinarySearch(plan.OpenDepots, tour.Depot) >= 0))
                return plan;
            var next = Timetable.Of(horizon, [.. tours]);
            if (!next.Beats(plan))
                return plan;
            plan = next;
        }
    }

    /// <summary>A plan's tours with one site in a random size, for a chain to fit them to.</summary>
    public Tour[] Vary(Tour[] tours, ref Rng random)
    {
        if (tours.Length == 0)
            return tours;
        int depot = tours[random.Below(tours.Length)].Depot;
        int row = network.Sizes.DrawRowAt(depot, ref random);
        if (!MayRun(row, [.. tours.Where(tour => tour.Depot == depot)]))
            return tours;
        return Array.ConvertAll(tours, tour => tour.Depot == depot ? MovedTo(row, tour) : tour);
    }

    private List<Tour> AtBestTwin(List<Tour> tours, HashSet<int> openSites)
    {
        int depot = tours[0].Depot;
        if (horizon.Depots[depot].IsRequired || network.Sizes.TwinsOf(depot).Length == 1)
            return tours;
        return network
            .Sizes.StandInsFor(depot, openSites.Contains)
            .Where(twin => MayRun(twin, tours))
            .OrderBy(twin => horizon.Depots[twin].OpeningCost)
            .Take(MostTried)
            .Select(twin => tours.ConvertAll(tour => MovedTo(twin, tour)))
            .Prepend(tours)
            .MinBy(Standing)!;
    }

    private (double Excess, double Cost) Standing(List<Tour> tours)
    {
        var charge = Timetable.PriceDistrict(horizon, tours, lots);
        return (charge.Excess, charge.Cost);
    }

    private bool MayRun(int depot, List<Tour> tours) =>
        tours.CountBy(tour => tour.Period).All(period => period.Value <= horizon.Depots[depot].MaxRoutes)
        && tours.SelectMany(tour => tour.Stops).All(stop => network.MayServe(depot, stop));

    private Tour MovedTo(int depot, Tour tour) => Tour.Of(engine, depot, tour.Period, tour.Stops, tour.Quantities);
}
