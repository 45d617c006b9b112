using LrpEngine.Exact.Mip;
using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;

namespace LrpEngine.Exact.Formulations;

/// <summary>
/// The model (1)-(31) of Guerrero, Prodhon, Velasco and Amaya 2013; constraints are named by its numbers. Periods count
/// from 1, period 0 is the initial stock, and period p + 1 stands for what is left at the end. As in the paper, i is a
/// depot, j a customer, k a vehicle, and t and l are periods.
/// </summary>
internal sealed class GuerreroModel : Formulation
{
    private readonly GuerreroData data;
    private readonly OpenDepots y;
    private readonly GuerreroRoutes routes;
    private readonly GuerreroDepot[] depots;

    public GuerreroModel(MultiPeriodInstance instance, LinearModel model)
        : base(model)
    {
        data = new(instance);
        y = new(instance, model);

        // Each period, vehicle and customer has an arc to every customer, and a lot for every depot and period.
        double stops = instance.Periods * Math.Pow(data.CustomerCount, 2);
        model.Expect(stops * (data.CustomerCount + y.Rows.Count() * instance.Periods));

        routes = new(data, model, y);
        var brought = routes.Deliveries.ToLookup(lot => lot.Customer);
        foreach (int j in data.Customers)
            new GuerreroCustomer(data, model, routes, j, [.. brought[j]]).AddConstraints(y.Rows);
        var shipped = routes.Deliveries.ToLookup(lot => lot.Depot);
        depots = [.. y.Rows.Select(i => new GuerreroDepot(data, model, routes, i, y[i], [.. shipped[i]]))];
    }

    public override void Encode(CheckedPlan plan, Values values)
    {
        y.Encode(plan, values);
        routes.Encode(plan, values);
        foreach (var depot in depots)
            depot.Encode(plan, values);
    }

    public override StatedPlan Decode(Values values)
    {
        var demands = data.Customers.SelectMany(j => data.Customer(j).Demands);
        double scale = demands.Append(data.Instance.MinDelivery).Max();
        return new([.. routes.Decode(values, scale)])
        {
            OpenDepots = y.Decode(values),
            Receipts = [.. depots.SelectMany(depot => depot.Decode(values, scale))],
        };
    }
}
