using LrpEngine.Modelling;
using LrpEngine.Models.Refill;

namespace LrpEngine.Tests.Support;

/// <summary>Tries every plan of a tiny refill problem on the checker.</summary>
internal static class RefillOptimum
{
    private const string NextVehicle = "|";

    /// <summary>
    /// Over all orders, with at most one refill or change of vehicle between two customers. Infinite if none is
    /// feasible.
    /// </summary>
    public static double Of(RefillInstance problem) =>
        Orders([.. problem.Customers.Select(customer => customer.Id)])
            .Min(order =>
                Least(
                    problem,
                    order,
                    [
                        [],
                        [NextVehicle],
                        .. problem.Facilities.Select(facility => (string[])[facility.Id]),
                    ],
                    [
                        [],
                    ]
                )
            );

    /// <summary>Over all ways to put up to two refills in each gap of one tour, its two ends included.</summary>
    public static double OfOrder(RefillInstance problem, string[] order)
    {
        string[] ids = [.. problem.Facilities.Select(facility => facility.Id)];
        string[][] ways =
        [
            [],
            .. ids.Select(id => (string[])[id]),
            .. from one in ids from other in ids where one != other select (string[])[one, other],
        ];
        return Least(problem, order, ways, ways);
    }

    private static double Least(RefillInstance problem, string[] order, string[][] between, string[][] atEnds)
    {
        IEnumerable<string[]> tours = atEnds;
        foreach (var (i, customer) in order.Index())
            tours =
                from tour in tours
                from way in i + 1 < order.Length ? between : atEnds
                select (string[])[.. tour, customer, .. way];
        return tours
            .Select(tour => string.Join(' ', tour).Split(NextVehicle, StringSplitOptions.TrimEntries))
            .Select(routes =>
                problem.Check(
                    new StatedPlan([.. routes.Select(route => new StatedRoute(problem.Depot.Id, route.Split(' ')))])
                )
            )
            .Min(plan => plan.BrokenRules.Count == 0 ? plan.Cost.Total : double.PositiveInfinity);
    }

    private static IEnumerable<string[]> Orders(string[] ids)
    {
        if (ids.Length == 0)
            return [ids];
        return ids.SelectMany(first => Orders([.. ids.Except([first])]), (first, rest) => (string[])[first, .. rest]);
    }
}
