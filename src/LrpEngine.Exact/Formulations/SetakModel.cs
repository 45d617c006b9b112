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
    // For the estimate of the model's size: a pair of customers takes about so many entries, and so many facilities
    // take as many as one customer.
    private const double EntriesPerPair = 10;
    private const double FacilitiesPerCustomer = 10;

    private static readonly int Home = Arc.Depot(0);

    private readonly RefillInstance instance;
    private readonly Detours detours;
    private readonly double totalDemand;
    private readonly Graph<Way> x;
    private readonly Dictionary<int, FacilityUse> facilities = [];

    public SetakModel(RefillInstance instance, LinearModel model)
        : base(model)
    {
        this.instance = instance;
        detours = new(instance, model);
        totalDemand = instance.Customers.Sum(customer => customer.Demand);
        double sites = instance.Customers.Length + instance.Facilities.Length / FacilitiesPerCustomer;
        model.Expect(Math.Pow(sites, 2) * EntriesPerPair);

        x = new(model, AddWays());
        VisitEachCustomerOnce();
        LimitVehicles();
        x.Balance();
        x.ForbidPairs();
        x.Connect();
        x.LimitDuration(instance.Vehicle.MaxDuration);
        var load = AddLoads();
        LoadOftenEnough();
        foreach (var (row, facility) in instance.Facilities.Index())
        {
            if (facility.Status != SiteStatus.Excluded)
                AddFacility(row, load);
        }
    }

    private IEnumerable<int> Customers => Enumerable.Range(0, instance.Customers.Length);

    /// <summary>No more than the demand, since a far larger limit would only strain the solver's arithmetic.</summary>
    private double MostCarried => Math.Min(instance.Vehicle.Capacity, totalDemand);

    public override void Encode(CheckedPlan plan, Values values)
    {
        var customerRows = instance.Customers.IndexById();
        var facilityRows = instance.Facilities.IndexById();
        foreach (var (row, use) in facilities)
            values.Set(use.IsOpen, plan.Sites.Contains(instance.Facilities[row].Id));
        foreach (var route in plan.Source.Routes)
        {
            int from = Home;
            List<int> via = [];
            foreach (string stop in route.Stops)
            {
                if (facilityRows.TryGetValue(stop, out int row))
                {
                    via.Add(row);
                    continue;
                }
                EncodeWay(from, [.. via], customerRows[stop], values);
                from = customerRows[stop];
                via.Clear();
            }
            EncodeWay(from, [.. via], Home, values);
        }
    }

    public override StatedPlan Decode(Values values) => new([.. x.Routes(values).Select(DecodeRoute)]);

    /// <summary>The plan's own way may not be listed, but then one that can stand in for it is.</summary>
    private void EncodeWay(int from, int[] via, int to, Values values)
    {
        var driven = detours.Driven(Site(from), via, Site(to));
        var taken = x.Between(from, to).FirstOrDefault(way => detours.CanStandIn(way.Detour, driven, way.EntersDepot));
        if (taken is null)
            return;
        values.Set(taken.IsUsed);
        foreach (int row in taken.Detour.Via)
        {
            values[facilities[row].Refills]++;
            values.Set(facilities[row].IsOpen);
        }
    }

    private StatedRoute DecodeRoute(List<Way> route)
    {
        List<string> stops = [];
        foreach (var way in route)
        {
            stops.AddRange(way.Detour.Via.Select(row => instance.Facilities[row].Id));
            if (!way.EntersDepot)
                stops.Add(Site(way.To).Id);
        }
        return new(instance.Depot.Id, [.. stops]);
    }

    private Node Site(int end) => end == Home ? instance.Depot : instance.Customers[end];

    private double Demand(int end) => end == Home ? 0 : instance.Customers[end].Demand;

    private List<Way> AddWays()
    {
        int[] ends = [Home, .. Customers];
        List<Way> ways = [];
        foreach (int from in ends)
        {
            var toFacilities = detours.From(Site(from));
            foreach (int to in ends.Where(to => to != from))
            {
                foreach (var detour in detours.Between(Site(from), toFacilities, Site(to)))
                {
                    double leastLoad = detour.IsDirect ? Demand(from) + Demand(to) : Demand(to);
                    if (CheckedLegs.IsWithin(leastLoad, instance.Vehicle.Capacity))
                        ways.Add(AddWay(from, detour, to));
                }
            }
        }
        return ways;
    }

    private Way AddWay(int from, Detour detour, int to)
    {
        // The facilities' use is charged to f, as in the paper.
        double driving = detour.Cost - detours.UseCost(detour.Via);
        double fixedCost = from == Home ? instance.Vehicle.FixedCost : 0;
        string via = string.Concat(detour.Via.Select(row => $"_r{row + 1}"));
        var isUsed = Model.Binary($"x_{from + 1}{via}_{to + 1}", driving + fixedCost);
        double service = from == Home ? instance.Depot.ServiceTime : instance.Customers[from].ServiceTime;
        return new(from, to, isUsed, service + detour.Time, detour);
    }

    /// <summary>(2).</summary>
    private void VisitEachCustomerOnce()
    {
        foreach (int i in Customers)
            Model.Equal("c2", x.Arrivals(i), 1);
    }

    /// <summary>(3).</summary>
    private void LimitVehicles() => Model.AtMost("c3", x.Departures(Home), instance.Vehicles);

    /// <summary>
    /// (8)-(11), with the load on each arc in place of that at each customer, so that a facility's output is a sum.
    /// </summary>
    private Flow<Way> AddLoads()
    {
        var load = x.AddFlow("u", LoadRange);
        foreach (int i in x.Stops)
        {
            var carriedOn = x.From(i).Where(way => !way.Loads).Total(load.On);
            Model.Equal("c11", load.Into(i) - carriedOn, Demand(i));
        }
        return load;
    }

    private FlowRange LoadRange(Way way)
    {
        if (way.EntersDepot)
            return FlowRange.Empty;
        double mostLeft = way.Loads ? MostCarried : MostCarried - Demand(way.From);
        return new(Demand(way.To), Math.Max(Demand(way.To), mostLeft));
    }

    /// <summary>Not in the paper. Whole solutions keep it anyway, and it strengthens the bound.</summary>
    private void LoadOftenEnough()
    {
        if (totalDemand == 0)
            return;
        var loadings = Arc.Used(x.Arcs.Where(way => way.Loads && !way.EntersDepot));
        Model.AtLeast("loads", loadings, VehicleLoads.Fewest(totalDemand, MostCarried));
    }

    private void AddFacility(int row, Flow<Way> load)
    {
        var facility = instance.Facilities[row];

        // It can be passed on the way to each customer, and on the way home from each.
        var refills = Model.Whole($"f_{row + 1}", 2 * instance.Customers.Length, facility.UseCost);
        var isOpen = Model.Binary($"open_{row + 1}", facility.OpeningCost, facility.Status == SiteStatus.Required);
        facilities[row] = new(refills, isOpen);
        Way[] passing = [.. x.Arcs.Where(way => way.Detour.Via.Contains(row))];
        CountRefills(passing, refills);
        if (facility.OpeningCost > 0)
            PassOnlyIfOpen(passing, isOpen);
        KeepFacilityCapacity(row, passing, load);
    }

    /// <summary>(5).</summary>
    private void CountRefills(Way[] passing, Var refills) => Model.Equal("c5", Arc.Used(passing), refills);

    /// <summary>
    /// At most one way leads to a customer, and one from it to the depot, so each such group shares a limit.
    /// </summary>
    private void PassOnlyIfOpen(Way[] passing, Var isOpen)
    {
        foreach (var alternatives in passing.GroupBy(way => (way.EntersDepot, way.EntersDepot ? way.From : way.To)))
            Model.AtMost("open", Arc.Used(alternatives), isOpen);
    }

    private void KeepFacilityCapacity(int row, Way[] passing, Flow<Way> load)
    {
        var handedOut = passing.Where(way => way.Detour.LoadsAt == row).Total(load.On);
        Model.AtMost("capacity", handedOut, instance.Facilities[row].Capacity);
    }

    private readonly record struct FacilityUse(Var Refills, Var IsOpen);

    private sealed record Way(int From, int To, Var IsUsed, double Time, Detour Detour) : Arc(From, To, IsUsed, Time)
    {
        /// <summary>Whether the vehicle loads on it.</summary>
        public bool Loads => LeavesDepot || !Detour.IsDirect;
    }
}
