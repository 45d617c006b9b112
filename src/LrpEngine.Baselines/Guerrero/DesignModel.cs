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
    // The solver's quantities are this far from what it means, at most.
    private const int Decimals = 7;
    private const int PollMilliseconds = 50;

    private readonly Solver solver = Solver.CreateSolver("SCIP")
        ?? throw new InvalidOperationException("OR-Tools has no SCIP solver.");
    private readonly Horizon horizon;
    private readonly Variable[] isOpen;
    private readonly List<Link> links = [];

    /// <param name="costs">By depot, customer and period.</param>
    /// <param name="homes">Each customer's depot, where that is fixed.</param>
    public DesignModel(Horizon horizon, double[,,] costs, int[]? homes)
    {
        this.horizon = horizon;
        isOpen = Array.ConvertAll(horizon.Depots, depot => Whole(depot.IsRequired ? 1 : 0, 1, depot.OpeningCost));
        Require(horizon.Network.FewestOpen, horizon.Network.MostOpen, isOpen.Select(open => (open, 1.0)));
        for (int customer = 0; customer < horizon.Network.Customers; customer++)
            AddCustomer(customer, costs, homes?[customer] ?? horizon.Network.PinnedDepot[customer]);
        var byDepot = links.ToLookup(link => link.Depot);
        for (int depot = 0; depot < isOpen.Length; depot++)
            AddDepot(depot, [.. byDepot[depot]]);
    }

    public void Close(int depot) => isOpen[depot].SetUb(0);

    public void ForceVisit(int customer, int period) =>
        Require(1, 1, links.Where(link => link.Customer == customer).Select(link => (link.Visits[period], 1.0)));

    /// <summary>The best design found in the time; null if there is none.</summary>
    public Design? Solve(double seconds, Budget budget)
    {
        solver.SetTimeLimit((long)Math.Clamp(1000 * Math.Min(seconds, budget.SecondsLeft), 1, int.MaxValue));
        solver.SetSolverSpecificParametersAsString("misc/catchctrlc = FALSE");
        var watch = new Timer(
            _ => _ = budget.WasCancelled && solver.InterruptSolve(),
            null,
            PollMilliseconds,
            PollMilliseconds
        );
        var status = solver.Solve();
        watch.DisposeAsync().AsTask().Wait();
        if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
            return null;

        var design = Design.Of(horizon, []);
        foreach (var link in links.Where(link => link.Visits.Any(visit => visit.SolutionValue() > 0.5)))
        {
            double?[] quantities =
            [
                .. link.Visits.Zip(link.Quantities, (visit, quantity) =>
                    visit.SolutionValue() > 0.5
                        ? Math.Max(0, Math.Round(quantity.SolutionValue(), Decimals))
                        : (double?)null
                ),
            ];
            design.Depots[link.Customer] = link.Depot;
            design.Quantities[link.Customer] = Design.Suits(horizon, link.Customer, quantities)
                ? quantities
                : Design.Latest(horizon, link.Customer);
        }

        // A need below the solver's tolerance gets no visit.
        return Enumerable
            .Range(0, design.Depots.Length)
            .Any(one => horizon.NeedsVisit(one) && design.Depots[one] == Design.None)
            ? null
            : design;
    }

    public void Dispose() => solver.Dispose();

    /// <summary>Constraints 2, 7, 9, 10, 33 and 34, on what has been delivered by each period.</summary>
    private void AddCustomer(int customer, double[,,] costs, int home)
    {
        double[] needed = [.. horizon.Bounds.Needed[customer]];
        double[] full = [.. horizon.Bounds.Full[customer]];
        double[] rates = [.. horizon.Rates[customer]];
        int[] periods = [.. Enumerable.Range(0, horizon.Periods)];
        Link[] own =
        [
            .. Enumerable
                .Range(0, isOpen.Length)
                .Where(depot => home == Network.NotPinned || depot == home)
                .Select(depot => new Link(
                    depot,
                    customer,
                    Whole(0, 1, 0),
                    Array.ConvertAll(periods, t => Whole(0, 1, costs[depot, customer, t])),
                    Array.ConvertAll(rates, rate => Real(horizon.Rule.Most, rate))
                )),
        ];
        links.AddRange(own);
        Require(horizon.NeedsVisit(customer) ? 1 : 0, 1, own.Select(link => (link.IsChosen, 1.0)));
        foreach (var link in own)
            AtMostZero((link.IsChosen, 1), (isOpen[link.Depot], -1));
        foreach (int t in periods)
        {
            (Variable, double)[] level =
            [
                .. own.SelectMany(link => link.Quantities[..(t + 1)]).Select(quantity => (quantity, 1.0)),
            ];
            Require(needed[t], Math.Max(needed[t], full[t]), level);
            if (horizon.Rule.FillsUp)
                Require(0, double.PositiveInfinity, [.. level, .. own.Select(link => (link.Visits[t], -full[t]))]);
            foreach (var link in own)
            {
                AtMostZero(
                    (link.Quantities[t], 1),
                    (link.Visits[t], -Math.Min(horizon.Rule.Most, full[t] - (t > 0 ? needed[t - 1] : 0)))
                );
                AtMostZero((link.Visits[t], horizon.Rule.Least), (link.Quantities[t], -1));
                AtMostZero((link.Visits[t], 1), (link.IsChosen, -1));
            }
        }
    }

    /// <summary>Constraints 3, 5, 6, 8 and 35, on the stock at the end of each period.</summary>
    private void AddDepot(int depot, Link[] own)
    {
        var terms = horizon.Depots[depot];
        var open = isOpen[depot];
        double largest = Math.Min(
            terms.Capacity,
            own.Sum(link => Math.Min(horizon.Bounds.Full[link.Customer][^1], horizon.Periods * horizon.Rule.Most))
        );
        var fleet = Whole(0, Math.Min(terms.MaxRoutes, own.Length), horizon.FleetCost);
        var before = (Variable: open, Factor: terms.InitialStock);
        for (int t = 0; t < horizon.Periods; t++)
        {
            Variable received = Real(double.PositiveInfinity, 0);
            Variable stock = Real(double.PositiveInfinity, terms.Holding[t]);
            (Variable, double)[] shipped = [.. own.Select(link => (link.Quantities[t], 1.0))];
            if (terms.Production is { } production)
                Require(0, 0, [(received, 1), (open, -production)]);
            else
                AtMostZero((received, 1), (Whole(0, 1, terms.OrderCost), -largest));
            Require(double.NegativeInfinity, terms.Capacity, [before, (received, 1)]);
            Require(0, 0, [(before.Variable, -before.Factor), (received, -1), (stock, 1), .. shipped]);
            AtMostZero([(fleet, -horizon.Rule.Most), .. shipped]);
            before = (stock, 1);
        }
    }

    private Variable Whole(double least, double most, double cost) => Priced(solver.MakeIntVar(least, most, ""), cost);

    private Variable Real(double most, double cost) => Priced(solver.MakeNumVar(0, most, ""), cost);

    private Variable Priced(Variable variable, double cost)
    {
        solver.Objective().SetCoefficient(variable, cost);
        return variable;
    }

    private void AtMostZero(params (Variable, double)[] terms) => Require(double.NegativeInfinity, 0, terms);

    private void Require(double least, double most, IEnumerable<(Variable Variable, double Factor)> terms)
    {
        var row = solver.MakeConstraint(least, most);
        foreach (var (variable, factor) in terms)
            row.SetCoefficient(variable, factor);
    }

    /// <summary>A customer's variables for one depot.</summary>
    private sealed record Link(int Depot, int Customer, Variable IsChosen, Variable[] Visits, Variable[] Quantities);
}
