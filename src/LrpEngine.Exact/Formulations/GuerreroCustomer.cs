using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;

namespace LrpEngine.Exact.Formulations;

/// <summary>The part of <see cref="GuerreroModel"/> that keeps the stock of customer j.</summary>
/// <param name="brought">What the vehicles may bring to it.</param>
internal sealed class GuerreroCustomer(
    GuerreroData data,
    LinearModel model,
    GuerreroRoutes routes,
    int j,
    Lot[] brought
)
{
    private readonly Store store = data.Customer(j).Store;
    private readonly double[] demands = data.Customer(j).Demands;

    public void AddConstraints(IEnumerable<int> depots)
    {
        Lot[] initial = [.. data.UsePeriods(0).Select(AddInitialLot)];
        Lot[] lots = [.. initial, .. brought];
        if (data.Instance.OrdersUpTo)
            FillUpOnEachVisit();
        UseInitialStock(initial);
        AssignToAtMostOneDepot(depots);
        foreach (int t in data.Periods)
        {
            MeetDemand(lots, t);
            KeepCapacity(lots, t);
            VisitOftenEnough(t);
            TieLotsToVisitsAndDepots(t);
        }
    }

    private Lot AddInitialLot(int l) =>
        new(Lot.None, j, 0, l, model.Real($"w2_{j + 1}_0_{l}", cost: data.KeepingCost(store, 0, l)));

    /// <summary>(2).</summary>
    private void MeetDemand(Lot[] lots, int t) => model.Equal("c2", Lot.UsedIn(t, lots), demands[t - 1]);

    /// <summary>(4).</summary>
    private void UseInitialStock(Lot[] initial) => model.Equal("c4", Lot.Total(initial), store.InitialStock);

    /// <summary>(7).</summary>
    private void KeepCapacity(Lot[] lots, int t) => model.AtMost("c7", Lot.HeldIn(t, lots), store.Capacity);

    /// <summary>(9).</summary>
    private void AssignToAtMostOneDepot(IEnumerable<int> depots) =>
        model.AtMost("c9", depots.Total(i => routes.Serves(i, j)), 1);

    /// <summary>(31).</summary>
    private void VisitOftenEnough(int t)
    {
        double needed = demands[..t].Sum() - store.InitialStock;
        double fewest = VehicleLoads.Fewest(needed, data.MostBrought(j));
        if (fewest > 0)
            model.AtLeast("c31", data.Periods.Take(t).Total(l => routes.Visits(j, l)), fewest);
    }

    /// <summary>Not in the paper. Whole solutions keep these anyway, and they make the bound far stronger.</summary>
    private void TieLotsToVisitsAndDepots(int t)
    {
        Lot[] used = Array.FindAll(brought, lot => lot.For == t);
        foreach (var lots in used.GroupBy(lot => lot.From))
            model.AtMost("visit", Lot.Total(lots), demands[t - 1] * routes.Visits(j, lots.Key));
        foreach (var lots in used.GroupBy(lot => lot.Depot))
            model.AtMost("serve", Lot.Total(lots), demands[t - 1] * routes.Serves(lots.Key, j));
    }

    /// <summary>
    /// Under order-up-to a visit brings what was used since the last, so the visits are a path through the periods.
    /// </summary>
    private void FillUpOnEachVisit()
    {
        var intervals = AddIntervals();
        var starting = intervals.ToLookup(interval => interval.From);
        var ending = intervals.ToLookup(interval => interval.Until);
        model.Equal("fill", starting[0].Total(interval => interval.IsTaken), 1);
        foreach (int t in data.Periods)
        {
            model.Equal("fill", starting[t].Total(interval => interval.IsTaken), routes.Visits(j, t));
            model.Equal("fill", ending[t].Total(interval => interval.IsTaken), routes.Visits(j, t));
            var room = ending[t].Total(interval => RoomAfter(interval) * interval.IsTaken);
            model.Equal("fill", Lot.ReceivedIn(t, brought), room);
        }
    }

    /// <summary>Those through which the stock lasts.</summary>
    private List<Interval> AddIntervals()
    {
        List<Interval> intervals = [];
        for (int from = 0; from < data.End; from++)
        {
            for (int until = from + 1; until <= data.End; until++)
            {
                if (CheckedLegs.IsWithin(Used(from, until), StockAtStart(from)))
                    intervals.Add(new(from, until, model.Real($"span_{j + 1}_{from}_{until}", most: 1)));
            }
        }
        return intervals;
    }

    private double StockAtStart(int from) => from == 0 ? store.InitialStock : store.Capacity;

    private double Used(int from, int until) => demands[Math.Max(0, from - 1)..(until - 1)].Sum();

    private double RoomAfter(Interval interval)
    {
        double roomAtStart = interval.From == 0 ? store.Capacity - store.InitialStock : 0;
        return Used(interval.From, interval.Until) + roomAtStart;
    }

    /// <summary>From one visit, or the start, until the next, or the end.</summary>
    private readonly record struct Interval(int From, int Until, Var IsTaken);
}
