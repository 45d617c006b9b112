using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// The part of <see cref="GuerreroModel"/> that keeps the stock, the orders and the fleet of depot i.
/// </summary>
internal sealed class GuerreroDepot
{
    private readonly GuerreroData data;
    private readonly LinearModel model;
    private readonly GuerreroRoutes routes;
    private readonly int i;
    private readonly PeriodDepot depot;
    private readonly Var isOpen;
    private readonly Lot[] w1;
    private readonly Var fleet;

    // Whether it orders, by period. A depot that produces has none.
    private readonly Dictionary<int, Var> z = [];

    /// <param name="shipped">What the vehicles may take from it.</param>
    public GuerreroDepot(GuerreroData data, LinearModel model, GuerreroRoutes routes, int i, Var isOpen, Lot[] shipped)
    {
        this.data = data;
        this.model = model;
        this.routes = routes;
        this.i = i;
        this.isOpen = isOpen;
        depot = data.Depot(i);
        w1 = [.. Enumerable.Range(0, data.End).SelectMany(data.UsePeriods, AddLot)];
        int mostVehicles = Math.Min(data.CustomerCount, depot.MaxRoutes ?? int.MaxValue);
        fleet = model.Whole($"T_{i + 1}", mostVehicles, data.Instance.Vehicle.FixedCost);

        UseInitialStock();
        foreach (int t in data.Periods)
        {
            ShipFromStock(shipped, t);
            KeepCapacity(t);
            KeepFleetSize(t);
            SendNoMoreThanVehiclesCarry(t);
            if (depot.Production is { } production)
                ReceiveProduction(production, t);
            else
                ReceiveOnlyOnOrder(t);
        }
        foreach (int j in data.Customers.Where(j => routes.MayServe(i, j)))
        {
            HaveVehicleFor(j);
            OrderInTimeFor(j);
        }
    }

    public void Encode(CheckedPlan plan, Values values)
    {
        foreach (var receipt in plan.Source.Receipts.Where(each => each.Depot == depot.Id && each.Quantity > 0))
            values.Set(z[(int)receipt.Period]);
        foreach (var use in plan.OpenDepots.Cast<PeriodDepotUse>().Where(each => each.Depot.Id == depot.Id))
            values[fleet] = use.Fleet;
    }

    /// <param name="scale">About the largest quantity.</param>
    public IEnumerable<StatedReceipt> Decode(Values values, double scale)
    {
        foreach (int t in z.Keys)
        {
            double quantity = values.Quantity(Lot.ReceivedIn(t, w1), scale);
            if (quantity > 0)
                yield return new(depot.Id, t, quantity);
        }
    }

    private Lot AddLot(int t, int l) =>
        new(i, Lot.None, t, l, model.Real($"w1_{i + 1}_{t}_{l}", cost: data.KeepingCost(depot.Store, t, l)));

    /// <summary>(3).</summary>
    private void ShipFromStock(Lot[] shipped, int t) =>
        model.Equal("c3", Lot.UsedIn(t, w1), Lot.ReceivedIn(t, shipped));

    /// <summary>(5).</summary>
    private void UseInitialStock() => model.Equal("c5", Lot.ReceivedIn(0, w1), depot.Store.InitialStock * isOpen);

    /// <summary>(6).</summary>
    private void KeepCapacity(int t)
    {
        double mostNeeded = data.MostUnordered + data.Instance.Periods * data.Customers.Sum(data.MostBrought);
        model.AtMost("c6", Lot.HeldIn(t, w1), Math.Min(depot.Store.Capacity, mostNeeded) * isOpen);
    }

    /// <summary>(8). A depot gains nothing by ordering more than the customers can still take.</summary>
    private void ReceiveOnlyOnOrder(int t)
    {
        double largestOrder = Math.Min(depot.Store.Capacity, data.Customers.Sum(j => MostStillTaken(j, t)));
        z[t] = model.Binary($"z_{i + 1}_{t}", depot.OrderCost);
        model.AtMost("c8", Lot.ReceivedIn(t, w1), largestOrder * z[t]);
        model.AtMost("c8", z[t], isOpen);
    }

    private double MostStillTaken(int j, int t)
    {
        var customer = data.Customer(j);
        double byVisits = (data.End - t) * data.MostBrought(j);
        return Math.Min(byVisits, customer.Store.Capacity + customer.Demands[(t - 1)..].Sum());
    }

    /// <summary>In place of (8), for a depot that produces.</summary>
    private void ReceiveProduction(double production, int t) =>
        model.Equal("production", Lot.ReceivedIn(t, w1), production * isOpen);

    /// <summary>(17).</summary>
    private void KeepFleetSize(int t) => model.AtMost("c17", routes.Departures(i, t), fleet);

    /// <summary>(30).</summary>
    private void SendNoMoreThanVehiclesCarry(int t)
    {
        double perVehicle = Math.Min(depot.Store.Capacity, data.MostCarried);
        model.AtMost("c30", Lot.UsedIn(t, w1), perVehicle * routes.Departures(i, t));
    }

    /// <summary>Not in the paper; it strengthens the bound.</summary>
    private void HaveVehicleFor(int j) => model.AtLeast("fleet", fleet, routes.Serves(i, j));

    /// <summary>
    /// Not in the paper: an order is due by the time that one customer alone has used up all initial stock.
    /// </summary>
    private void OrderInTimeFor(int j)
    {
        if (depot.Production is not null)
            return;
        var customer = data.Customer(j);
        double stock = customer.Store.InitialStock + depot.Store.InitialStock;
        foreach (int t in data.Periods)
        {
            if (CheckedLegs.IsWithin(customer.Demands[..t].Sum(), stock))
                continue;
            model.AtLeast("order", data.Periods.Take(t).Total(l => z[l]), routes.Serves(i, j));
            return;
        }
    }
}
