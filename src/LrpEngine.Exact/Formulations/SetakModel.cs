using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.Refill;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// The model (1)-(17) of Setak, Jalili Bolhassani and Karimi 2014; constraints are named by its numbers. As printed it
/// allows a loop through a facility that never meets the depot. Here an arc into a facility and the arc out of it are
/// one variable, so the tour is one circuit.
/// </summary>
internal sealed class SetakModel : Formulation
{
    private static readonly int Home = Arc.Depot(0);

    private readonly RefillInstance problem;
    private readonly Detours detours;
    private readonly Graph<Way> x;
    private readonly Dictionary<int, (Var Refills, Var IsUsed)> facilities = [];

    public SetakModel(RefillInstance problem, LinearModel model)
        : base(model)
    {
        this.problem = problem;
        detours = new(problem, model);
        model.Expect(Math.Pow(problem.Customers.Length + problem.Facilities.Length / 10.0, 2) * 10);
        x = new(model, [.. Ways()]);
        for (int i = 0; i < problem.Customers.Length; i++)
            model.Equal("c2", x.Arrivals(i), 1);
        model.AtMost("c3", x.Departures(Home), problem.Vehicles);
        x.Balance();
        x.ForbidPairs();
        x.Connect();
        x.LimitDuration(problem.Vehicle.MaxDuration);

        // (8)-(11), with the load on each arc in place of that at each customer, so that a facility's output is a sum.
        double demand = problem.Customers.Sum(customer => customer.Demand);
        double capacity = Math.Min(problem.Vehicle.Capacity, demand);
        var load = x.Flows("u", way =>
            way.To < 0
                ? (0, 0)
                : (Demand(way.To), Math.Max(Demand(way.To), capacity - (way.Loads ? 0 : Demand(way.From))))
        );
        foreach (int i in x.Stops)
            model.Equal("c11", load.Into(i) - x.From(i).Where(way => !way.Loads).Total(load.On), Demand(i));
        if (demand > 0)
            model.AtLeast(
                "loads",
                x.Arcs.Where(way => way.Loads && way.To >= 0).Select(way => way.IsUsed).Total(),
                Math.Ceiling(demand / capacity - 1e-6)
            );
        foreach (
            var (row, facility) in problem.Facilities.Index().Where(each => each.Item.Status != SiteStatus.Excluded)
        )
            AddFacility(row, facility, load);
    }

    public override void Encode(CheckedPlan plan, Values values)
    {
        var customerRows = problem.Customers.IndexById();
        var facilityRows = problem.Facilities.IndexById();
        foreach (var (row, (_, isUsed)) in facilities)
            values[isUsed] = plan.Sites.Contains(problem.Facilities[row].Id) ? 1 : 0;
        foreach (var route in plan.Source.Routes)
        {
            int from = Home;
            var via = new List<int>();
            foreach (string? stop in route.Stops.Append(null))
            {
                if (stop is not null && facilityRows.TryGetValue(stop, out int row))
                {
                    via.Add(row);
                    continue;
                }

                int to = stop is null ? Home : customerRows[stop];
                var driven = detours.Driven(Site(from), [.. via], Site(to));
                if (
                    x.Between(from, to).FirstOrDefault(way => detours.CanStandIn(way.Detour, driven, to < 0)) is
                    { } taken
                )
                    Take(taken);
                from = to;
                via = [];
            }
        }

        void Take(Way way)
        {
            values[way.IsUsed] = 1;
            foreach (int row in way.Detour.Via)
            {
                values[facilities[row].Refills] = values[facilities[row].Refills] + 1;
                values[facilities[row].IsUsed] = 1;
            }
        }
    }

    public override StatedPlan Decode(Values values) =>
        new([
            .. x.Routes(values)
                .Select(route => new StatedRoute(
                    problem.Depot.Id,
                    [
                        .. route
                            .SelectMany(way =>
                                way.Detour.Via.Select(row => problem.Facilities[row].Id).Append(Site(way.To).Id)
                            )
                            .SkipLast(1),
                    ]
                )),
        ]);

    private Node Site(int end) => end < 0 ? problem.Depot : problem.Customers[end];

    private double Demand(int end) => end < 0 ? 0 : problem.Customers[end].Demand;

    private IEnumerable<Way> Ways()
    {
        int[] ends = [Home, .. Enumerable.Range(0, problem.Customers.Length)];
        foreach (int from in ends)
        {
            var ways = detours.From(Site(from));
            double service = from < 0 ? problem.Depot.ServiceTime : problem.Customers[from].ServiceTime;
            foreach (
                var (to, detour) in ends.Where(to => to != from)
                    .SelectMany(to => detours.Between(Site(from), ways, Site(to)).Select(way => (to, way)))
            )
            {
                if (
                    !CheckedLegs.IsWithin(
                        (detour.Via.Length == 0 ? Demand(from) : 0) + Demand(to),
                        problem.Vehicle.Capacity
                    )
                )
                    continue;
                double cost =
                    detour.Cost
                    - detour.Via.Sum(row => problem.Facilities[row].UseCost)
                    + (from < 0 ? problem.Vehicle.FixedCost : 0);
                string name = $"x_{from + 1}{string.Concat(detour.Via.Select(row => $"_r{row + 1}"))}_{to + 1}";
                yield return new(from, to, Model.Binary(name, cost), service + detour.Time, detour);
            }
        }
    }

    private void AddFacility(int row, FacilityNode facility, Graph<Way>.Flow load)
    {
        var (refills, isUsed) = facilities[row] = (
            Model.Whole($"f_{row + 1}", 2 * problem.Customers.Length, facility.UseCost),
            Model.Binary($"open_{row + 1}", facility.OpeningCost, facility.Status == SiteStatus.Required)
        );
        Way[] ways = [.. x.Arcs.Where(way => way.Detour.Via.Contains(row))];
        Model.Equal("c5", ways.Select(way => way.IsUsed).Total(), refills);
        foreach (
            var same in ways.Where(_ => facility.OpeningCost > 0)
                .GroupBy(way => way.To >= 0 ? way.To : ~way.From, way => way.IsUsed)
        )
            Model.AtMost("open", same.Total(), isUsed);
        Model.AtMost("capacity", ways.Where(way => way.Detour.Via[^1] == row).Total(load.On), facility.Capacity);
    }

    private sealed record Way(int From, int To, Var IsUsed, double Time, Detour Detour) : Arc(From, To, IsUsed, Time)
    {
        /// <summary>Whether the vehicle loads on it.</summary>
        public bool Loads => From < 0 || Detour.Via.Length > 0;
    }
}
