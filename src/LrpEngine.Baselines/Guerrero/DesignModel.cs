using Google.OrTools.LinearSolver;
using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Baselines.Guerrero;

/// <summary>
/// The supply-chain design MIP of section 3.1, in which a visit has an estimated cost in place of a route. With each
/// customer's depot fixed, it is the lot-sizing problem of section 3.4.
/// </summary>
internal sealed class DesignModel : IDisposable
{
    // The solver's quantities are right to so many decimals.
    private const int Decimals = 7;

    private readonly ScipModel model = new();
    private readonly Horizon horizon;
    private readonly Variable[] isOpen;
    private readonly List<Link> links = [];

    // By depot and period.
    private readonly Variable[][] receipts;

    /// <param name="costs">By depot, customer and period.</param>
    /// <param name="homes">Each customer's depot, where that is fixed.</param>
    public DesignModel(Horizon horizon, double[,,] costs, int[]? homes)
    {
        this.horizon = horizon;
        isOpen = Array.ConvertAll(horizon.Depots, depot => model.Binary(depot.OpeningCost, depot.IsRequired));
        model.Between(horizon.Network.FewestOpen, horizon.Network.MostOpen, isOpen.Select(open => new Term(open)));
        for (int customer = 0; customer < horizon.Network.Customers; customer++)
            AddCustomer(customer, costs, homes?[customer] ?? horizon.Network.PinnedDepot[customer]);
        var byDepot = links.ToLookup(link => link.Depot);
        receipts = [.. Enumerable.Range(0, isOpen.Length).Select(depot => AddDepot(depot, [.. byDepot[depot]]))];
    }

    public void Close(int depot) => isOpen[depot].SetUb(0);

    public void ForceVisit(int customer, int period)
    {
        var own = links.Where(link => link.Customer == customer);
        model.Equal(1, own.Select(link => new Term(link.Visits[period])));
    }

    /// <summary>The best design found in the time; null if there is none.</summary>
    public Design? Solve(double seconds, Budget budget)
    {
        if (!model.Solve(seconds, budget))
            return null;
        double[][] received = Array.ConvertAll(receipts, periods => Array.ConvertAll(periods, ReadQuantity));
        var design = Design.Empty(horizon) with { Receipts = received };
        foreach (var link in links.Where(link => link.Visits.Any(ScipModel.IsSet)))
        {
            design.Depots[link.Customer] = link.Depot;
            design.Quantities[link.Customer] = ReadSchedule(link);
        }

        // A need below the solver's tolerance gets no visit.
        var needy = Enumerable.Range(0, design.Depots.Length).Where(horizon.NeedsVisit);
        return needy.Any(customer => design.Depots[customer] == Design.None) ? null : design;
    }

    public void Dispose() => model.Dispose();

    private static double ReadQuantity(Variable quantity) =>
        Math.Max(0, Math.Round(quantity.SolutionValue(), Decimals));

    /// <summary>
    /// The latest schedule stands in for one that keeps the rules only within the solver's tolerance.
    /// </summary>
    private double?[] ReadSchedule(Link link)
    {
        var quantities = new double?[horizon.Periods];
        for (int t = 0; t < quantities.Length; t++)
        {
            if (ScipModel.IsSet(link.Visits[t]))
                quantities[t] = ReadQuantity(link.Quantities[t]);
        }
        return Design.Suits(horizon, link.Customer, quantities) ? quantities : Design.Latest(horizon, link.Customer);
    }

    /// <summary>Constraints 2, 7, 9, 10, 33 and 34, on what has been delivered by each period.</summary>
    private void AddCustomer(int customer, double[,,] costs, int home)
    {
        var depots = Enumerable.Range(0, isOpen.Length).Where(depot => home == Network.NotPinned || depot == home);
        Link[] own = [.. depots.Select(depot => NewLink(depot, customer, costs))];
        links.AddRange(own);
        AssignToOneOpenDepot(customer, own);
        for (int t = 0; t < horizon.Periods; t++)
        {
            KeepCustomerStocked(customer, own, t);
            foreach (var link in own)
                DeliverOnlyOnVisit(link, t);
        }
    }

    private Link NewLink(int depot, int customer, double[,,] costs)
    {
        var periods = Enumerable.Range(0, horizon.Periods);
        var isChosen = model.Binary(cost: 0);
        Variable[] visits = [.. periods.Select(t => model.Binary(costs[depot, customer, t]))];
        Variable[] quantities = [.. periods.Select(t => model.Real(horizon.Rule.Most, horizon.Rates[customer][t]))];
        return new(depot, customer, isChosen, visits, quantities);
    }

    private void AssignToOneOpenDepot(int customer, Link[] own)
    {
        model.Between(horizon.NeedsVisit(customer) ? 1 : 0, 1, own.Select(link => new Term(link.IsChosen)));
        foreach (var link in own)
            model.AtMost(0, [new(link.IsChosen), new(isOpen[link.Depot], -1)]);
    }

    private void KeepCustomerStocked(int customer, Link[] own, int t)
    {
        double needed = horizon.Bounds.Needed[customer][t];
        double full = horizon.Bounds.Full[customer][t];
        Term[] delivered =
        [
            .. own.SelectMany(link => link.Quantities[..(t + 1)]).Select(quantity => new Term(quantity)),
        ];
        model.Between(needed, Math.Max(needed, full), delivered);
        if (horizon.Rule.FillsUp)
            model.AtLeast(0, [.. delivered, .. own.Select(link => new Term(link.Visits[t], -full))]);
    }

    private void DeliverOnlyOnVisit(Link link, int t)
    {
        double neededBefore = t > 0 ? horizon.Bounds.Needed[link.Customer][t - 1] : 0;
        double largest = Math.Min(horizon.Rule.Most, horizon.Bounds.Full[link.Customer][t] - neededBefore);
        model.AtMost(0, [new(link.Quantities[t]), new(link.Visits[t], -largest)]);
        model.AtMost(0, [new(link.Visits[t], horizon.Rule.Least), new(link.Quantities[t], -1)]);
        model.AtMost(0, [new(link.Visits[t]), new(link.IsChosen, -1)]);
    }

    /// <summary>Constraints 3, 5, 6, 8 and 35, on the stock at the end of each period.</summary>
    /// <returns>What it receives in each period.</returns>
    private Variable[] AddDepot(int depot, Link[] own)
    {
        var terms = horizon.Depots[depot];
        double largestOrder = Math.Min(terms.Capacity, own.Sum(link => MostDelivered(link.Customer)));
        var fleet = model.Whole(Math.Min(terms.MaxRoutes, own.Length), horizon.FleetCost);
        var stockBefore = new Term(isOpen[depot], terms.InitialStock);
        var byPeriod = new Variable[horizon.Periods];
        for (int t = 0; t < horizon.Periods; t++)
        {
            var received = model.Real(double.PositiveInfinity, cost: 0);
            var stock = model.Real(double.PositiveInfinity, terms.Holding[t]);
            Term[] shipped = [.. own.Select(link => new Term(link.Quantities[t]))];
            ReceiveProductionOrOrder(depot, received, largestOrder);
            model.AtMost(terms.Capacity, [stockBefore, new(received)]);
            BalanceStock(stockBefore, received, shipped, stock);
            model.AtMost(0, [new(fleet, -horizon.Rule.Most), .. shipped]);
            stockBefore = new(stock);
            byPeriod[t] = received;
        }
        return byPeriod;
    }

    private double MostDelivered(int customer) =>
        Math.Min(horizon.Bounds.Full[customer][^1], horizon.Periods * horizon.Rule.Most);

    private void ReceiveProductionOrOrder(int depot, Variable received, double largestOrder)
    {
        var terms = horizon.Depots[depot];
        if (terms.Production is { } production)
        {
            model.Equal(0, [new(received), new(isOpen[depot], -production)]);
            return;
        }
        var isOrdered = model.Binary(terms.OrderCost);
        model.AtMost(0, [new(received), new(isOrdered, -largestOrder)]);
    }

    private void BalanceStock(Term before, Variable received, Term[] shipped, Variable after) =>
        model.Equal(0, [new(before.Variable, -before.Factor), new(received, -1), new(after), .. shipped]);

    /// <summary>A customer's variables for one depot.</summary>
    private sealed record Link(int Depot, int Customer, Variable IsChosen, Variable[] Visits, Variable[] Quantities);
}
