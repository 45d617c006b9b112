using Google.OrTools.LinearSolver;
using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;

namespace LrpEngine.Tests.Support;

/// <summary>
/// The optimum of a small multi-period problem, by a MIP over whole routes that follows the model's rules word for
/// word.
/// </summary>
internal sealed class PeriodOptimum : IDisposable
{
    private const double Plenty = 1e4;

    private readonly Solver solver = Solver.CreateSolver("SCIP");
    private readonly MultiPeriodInstance problem;
    private readonly List<(StatedRoute Route, Variable IsDriven, Variable[] Quantities)> routes = [];
    private readonly Dictionary<string, Variable> isOpen = [];

    private PeriodOptimum(MultiPeriodInstance problem) => this.problem = problem;

    /// <summary>Null if there is no plan.</summary>
    /// <param name="given">
    /// The routes that must be driven, and no others; with their quantities, if they have them.
    /// </param>
    public static double? Of(MultiPeriodInstance problem, StatedRoute[]? given = null)
    {
        using var model = new PeriodOptimum(problem);
        return model.Solve(given);
    }

    public void Dispose() => solver.Dispose();

    private double? Solve(StatedRoute[]? given)
    {
        foreach (var depot in problem.Depots)
            isOpen[depot.Id] = Add(
                depot.Status == SiteStatus.Required ? 1 : 0,
                depot.Status == SiteStatus.Excluded ? 0 : 1,
                depot.OpeningCost,
                true
            );
        solver.MakeConstraint(problem.FewestDepots, problem.MostDepots).With(isOpen.Values);
        foreach (var route in given ?? AllRoutes())
            AddRoute(route, given is not null);
        foreach (var depot in problem.Depots.Cast<PeriodDepot>())
            AddDepot(depot);
        foreach (var customer in problem.Customers.Cast<PeriodCustomer>())
            AddCustomer(customer);
        using var exactly = new MPSolverParameters();
        exactly.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        exactly.SetDoubleParam(MPSolverParameters.DoubleParam.PRIMAL_TOLERANCE, 1e-9);
        return solver.Solve(exactly) == Solver.ResultStatus.OPTIMAL ? solver.Objective().Value() : null;
    }

    private IEnumerable<StatedRoute> AllRoutes() =>
        from depot in problem.Depots
        from stops in Orders([
            .. problem
                .Customers.Where(customer => (customer.Depot ?? depot.Id) == depot.Id)
                .Select(customer => customer.Id),
        ])
        let route = new StatedRoute(depot.Id, stops)
        where stops.Length > 0 && double.IsFinite(Length(route))
        group route by (depot.Id, string.Join(' ', stops.Order())) into same
        from period in Enumerable.Range(1, problem.Periods)
        select same.MinBy(Length)! with
        {
            Period = period,
        };

    private static IEnumerable<string[]> Orders(string[] ids) =>
        ids.SelectMany(first => Orders([.. ids.Except([first])]).Select(rest => (string[])[first, .. rest])).Append([]);

    private double Length(StatedRoute route)
    {
        Node depot = problem.Depots.Single(each => each.Id == route.Depot);
        Node[] path = [depot, .. route.Stops.Select(id => problem.Customers.Single(each => each.Id == id)), depot];
        return path.Zip(path[1..], new CheckedLegs(problem.Distances, 1).Between)
            .Sum(leg => leg?.Length ?? double.PositiveInfinity);
    }

    private void AddRoute(StatedRoute route, bool isGiven)
    {
        var isDriven = Add(isGiven ? 1 : 0, 1, problem.Vehicle.CostPerDistance * Length(route), true);
        Variable[] quantities =
        [
            .. route.Stops.Select((_, i) => Add(route.Quantities?[i] ?? 0, route.Quantities?[i] ?? Plenty, 0)),
        ];
        solver.Add(isDriven <= isOpen[route.Depot]);
        AtMost(0).With(quantities).With([isDriven], -problem.Vehicle.Capacity);
        foreach (var quantity in quantities)
            solver.Add(quantity >= problem.MinDelivery * isDriven);
        routes.Add((route, isDriven, quantities));
    }

    private void AddDepot(PeriodDepot depot)
    {
        Variable open = isOpen[depot.Id];
        Variable fleet = Add(0, depot.MaxRoutes ?? Plenty, problem.Vehicle.FixedCost, true);
        Variable stock = Stock(depot.Store, 0);
        solver.Add(stock == depot.Store.InitialStock * open);
        for (int t = 1; t <= problem.Periods; t++)
        {
            var own = routes.FindAll(each => each.Route.Depot == depot.Id && each.Route.Period == t);
            Variable received = Add(0, Plenty, 0);
            Variable left = Stock(depot.Store, t);
            solver.Add(
                depot.Production is { } made
                    ? received == made * open
                    : received <= Plenty * Add(0, 1, depot.OrderCost, true)
            );
            AtMost(depot.Capacity).With([stock, received]);
            AtMost(0).With(own.Select(each => each.IsDriven)).With([fleet], -1);
            solver
                .MakeConstraint(0, 0)
                .With(own.SelectMany(each => each.Quantities).Append(left))
                .With([stock, received], -1);
            stock = left;
        }
    }

    private void AddCustomer(PeriodCustomer customer)
    {
        var stock = Stock(customer.Store, 0);
        var served = isOpen.ToDictionary(depot => depot.Key, _ => Add(0, 1, 0, true));
        stock.SetBounds(customer.Store.InitialStock, customer.Store.InitialStock);
        AtMost(1).With(served.Values);
        for (int t = 1; t <= problem.Periods; t++)
        {
            var visits = routes.FindAll(each => each.Route.Period == t && each.Route.Stops.Contains(customer.Id));
            Variable[] filled =
            [
                stock,
                .. visits.Select(each => each.Quantities[each.Route.Stops.ToList().IndexOf(customer.Id)]),
            ];
            foreach (var own in visits.GroupBy(each => each.Route.Depot, each => each.IsDriven))
                AtMost(0).With(own).With([served[own.Key]], -1);
            AtMost(customer.Store.Capacity).With(filled);
            if (problem.OrdersUpTo)
                AtMost(0).With(visits.Select(each => each.IsDriven), customer.Store.Capacity).With(filled, -1);
            solver
                .MakeConstraint(customer.Demands[t - 1], customer.Demands[t - 1])
                .With(filled)
                .With([stock = Stock(customer.Store, t)], -1);
        }
    }

    private Variable Stock(Store store, int period) =>
        Add(0, Plenty, store.HoldingCosts[period] + problem.ObsolescenceCost);

    private Constraint AtMost(double limit) => solver.MakeConstraint(double.NegativeInfinity, limit);

    private Variable Add(double least, double most, double cost, bool isWhole = false)
    {
        var variable = solver.MakeVar(least, most, isWhole, "");
        solver.Objective().SetCoefficient(variable, cost);
        return variable;
    }
}

file static class ConstraintTerms
{
    public static Constraint With(this Constraint row, IEnumerable<Variable> variables, double factor = 1)
    {
        foreach (var variable in variables)
            row.SetCoefficient(variable, factor);
        return row;
    }
}
