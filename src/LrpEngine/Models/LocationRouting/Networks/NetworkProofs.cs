using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Networks;

/// <summary>Quick proofs that the plants cannot supply the depots, or that some day has no plan.</summary>
internal static class NetworkProofs
{
    // Orders and depots, summed over the days; about half a second. The quieter days past this are left to the search.
    private const long MostRows = 1_000_000;

    private const int MostPlantsNamed = 5;

    public static IEnumerable<Reason> Reasons(LocationRoutingInstance instance) =>
        instance.Calendar is { } calendar ? OfDays(instance, calendar) : OfSupply(instance, effort: 1);

    /// <summary>Those of the busiest day that has any, as one fault tends to recur on many days.</summary>
    private static List<Reason> OfDays(LocationRoutingInstance instance, Calendar calendar)
    {
        var choices = DepotChoices.Of(instance, TiesOnAnyDay(instance, calendar).Contains);
        List<Reason> reasons = [.. choices.Faults(instance.FewestDepots, instance.MostDepots)];
        var busiestFirst = calendar.Days.Index().OrderByDescending(day => RequiredDemand(instance, day.Item));
        double effort = 1;
        long rows = 0;
        foreach (var (index, day) in busiestFirst.TakeWhile(_ => reasons.Count == 0 && rows < MostRows))
        {
            var problem = instance.OnDay(index);

            // A fleet's proofs need no search to be set up, so they also serve for one plain vehicle.
            var ofRoutes = new Infeasibility(problem, problem.Vehicles, effort).OfOneDay();
            reasons.AddRange(OfSupply(problem, effort).Concat(ofRoutes).Select(reason => Dated(reason, day.Id)));
            rows += day.Orders.Length + problem.Depots.Count + (problem.NewDepots?.Max ?? 0);
            effort = 1.0 / calendar.Days.Count;
        }
        return reasons;
    }

    private static HashSet<string> TiesOnAnyDay(LocationRoutingInstance instance, Calendar calendar)
    {
        HashSet<string> names = [];
        foreach (var order in calendar.Days.SelectMany(day => day.Orders))
        {
            if (instance.Customers[order.Customer] is { Depot: { } name, Terms.SkipCost: null })
                names.Add(name);
        }
        return names;
    }

    private static double RequiredDemand(LocationRoutingInstance instance, OrderDay day) =>
        day.Orders.Where(order => instance.Customers[order.Customer].Terms.SkipCost is null).Sum(order => order.Demand);

    /// <summary>A customer's amounts are those of its order.</summary>
    private static Reason Dated(Reason reason, string day)
    {
        string text = $"on day {Quote.Text(day)}, {reason.Text}";
        return reason is { Table: "customers", Field: "demand" or "volume" or "pickup" or "pickupVolume" }
            ? new(text, "orders", reason.Field, [.. reason.Keys, day])
            : reason with
            {
                Text = text,
            };
    }

    private static IEnumerable<Reason> OfSupply(LocationRoutingInstance instance, double effort)
    {
        if (instance.Plants.Count == 0)
            return [];
        double needed = instance.Customers.Where(each => each.Terms.SkipCost is null).Sum(each => each.Demand);
        PlantNode[] plants = [.. instance.Plants.Where(plant => plant.Status != SiteStatus.Excluded)];
        double supply = plants.Sum(plant => plant.Capacity);
        if (!CheckedLegs.IsWithin(needed, supply))
            return [Shortfall(plants, supply, needed)];
        if (instance.Trunk.Splits || needed == 0)
            return [];
        return OfOneTrunkRoute(
            instance,
            Math.Min(instance.Trunk.Capacity, plants.Max(plant => plant.Capacity)),
            effort
        );
    }

    private static Reason Shortfall(PlantNode[] plants, double supply, double needed)
    {
        if (plants.Length == 0)
            return $"every plant is excluded, and the customers need {Quote.Number(needed)}";
        string amounts = $"can supply {Quote.Number(supply)} of the {Quote.Number(needed)} needed";
        if (plants is [var only])
            return new($"plant {Quote.Text(only.Id)} {amounts}", "plants", "capacity", only.Id);
        string names = string.Join(", ", plants.Take(MostPlantsNamed).Select(plant => Quote.Text(plant.Id)));
        string others = plants.Length > MostPlantsNamed ? $" and {plants.Length - MostPlantsNamed} more" : "";
        return $"the plants {names}{others} {amounts}";
    }

    /// <summary>What fails only because no depot gets more than one trunk route brings.</summary>
    private static IEnumerable<Reason> OfOneTrunkRoute(LocationRoutingInstance instance, double most, double effort)
    {
        if (double.IsInfinity(most))
            return [];
        var capped = instance with
        {
            Depots = [.. instance.Depots.Select(Capped)],
            NewDepots = instance.NewDepots is { } added ? added with { Terms = Capped(added.Terms) } : null,
        };
        var reasons = Verdict.Capped(new Infeasibility(capped, capped.Fleet, effort).OfOneDay());
        if (reasons.Count == 0 || new Infeasibility(instance, instance.Fleet, effort).OfOneDay().Any())
            return [];
        string cause = $"without trunk.split, a depot gets at most {Quote.Number(most)}, so";
        return reasons.Select(reason => reason with { Text = $"{cause} {reason.Text}" });

        DepotNode Capped(DepotNode depot) => depot with { Capacity = Math.Min(depot.Capacity, most) };
    }
}
