using System.Reflection;
using LrpEngine.Library;

namespace LrpEngine.Testing.Drawing;

/// <summary>
/// Makes simpler problems of one: with fewer sites, products, vehicles or periods, and then with fewer optional fields.
/// </summary>
internal static class Shrinker
{
    /// <summary>All are valid, and the boldest come first.</summary>
    public static IEnumerable<Problem> Shrink(Problem problem) =>
        FewerRows(problem)
            .Concat(Plainer(problem))
            .Concat(FewerFields(problem))
            .Where(simpler => simpler != problem && simpler.Validate().All(found => found.Severity != Severity.Error));

    private static IEnumerable<Problem> FewerRows(Problem problem)
    {
        foreach (var table in Tables(problem).OrderByDescending(table => RowsOf(problem, table).Length))
        {
            var rows = RowsOf(problem, table);
            for (
                int size = (rows.Length + 1) / 2;
                rows is [Site or Product or FleetVehicle, _, ..] && size > 0;
                size /= 2
            )
            {
                foreach (var dropped in rows.Chunk(size))
                    yield return WithoutOrphans(With(problem, table, rows.Except(dropped)));
            }
        }
    }

    private static IEnumerable<Problem> Plainer(Problem problem)
    {
        if (problem is MultiPeriodProblem { Periods: > 1 and int last } timed)
        {
            yield return timed with
            {
                Periods = last - 1,
                Demands = [.. timed.Demands.Where(row => row.Period < last)],
                HoldingCosts = [.. timed.HoldingCosts.Where(row => row.Period < last)],
            };
        }

        yield return problem with
        {
            Distances = [],
            Matrix = null,
        };
        yield return problem with
        {
            Distance = null,
        };
        if (problem is DepotProblem depotModel)
            yield return depotModel with
            {
                DepotCount = null,
            };
    }

    /// <summary>Each leaves out one setting, or one column.</summary>
    private static IEnumerable<Problem> FewerFields(Problem problem)
    {
        foreach (var setting in Optional(problem.GetType()))
            yield return Copy(problem, setting, null);
        foreach (var (_, part) in ProblemMapping.Parts(problem.GetType()))
        {
            if (part.PropertyType.GenericTypeArguments is [var row])
            {
                foreach (var column in Optional(row))
                    yield return With(problem, part, RowsOf(problem, part).Select(each => Copy(each, column, null)));
            }
            else if (part.GetValue(problem) is { } group)
            {
                foreach (var setting in Optional(group.GetType()))
                    yield return Copy(problem, part, Copy(group, setting, null));
            }
        }
    }

    /// <summary>
    /// Drops the rows that name an id which is gone. A customer who was tied to a depot that is gone is freed instead.
    /// </summary>
    private static Problem WithoutOrphans(Problem problem)
    {
        HashSet<string?> Ids<TRow>(Func<TRow, string> id) =>
            [.. Tables(problem).SelectMany(table => RowsOf(problem, table)).OfType<TRow>().Select(id)];
        HashSet<string?> sites = Ids<Site>(row => row.Id);
        HashSet<string?> depots = Ids<Depot>(row => row.Id);
        HashSet<string?> customers = Ids<Customer>(row => row.Id);
        HashSet<string?> products = Ids<Product>(row => row.Id);
        HashSet<string?> vehicles = Ids<FleetVehicle>(row => row.Id);
        return Tables(problem)
            .Aggregate(problem, (kept, table) => With(
                    kept,
                    table,
                    RowsOf(kept, table)
                        .Where(row =>
                            row switch
                            {
                                Road road => sites.Contains(road.From) && sites.Contains(road.To),
                                PlantProduct made => sites.Contains(made.Plant) && products.Contains(made.Product),
                                DepotProduct held => depots.Contains(held.Depot) && products.Contains(held.Product),
                                ProductDemand demand => customers.Contains(demand.Customer)
                                    && products.Contains(demand.Product),
                                PeriodDemand demand => customers.Contains(demand.Customer),
                                PeriodHoldingCost cost => sites.Contains(cost.Site),
                                SiteStock stock => sites.Contains(stock.Site) && products.Contains(stock.Product),
                                SiteDemand demand => sites.Contains(demand.Site) && products.Contains(demand.Product),
                                VehicleSite pair => sites.Contains(pair.Site) && vehicles.Contains(pair.Vehicle),
                                _ => true,
                            }
                        )
                        .Select(row =>
                            row is Customer customer && !depots.Contains(customer.Depot)
                                ? customer with
                                {
                                    Depot = null,
                                }
                                : row
                        )
                ));
    }

    private static IEnumerable<PropertyInfo> Tables(Problem problem) =>
        ProblemMapping
            .Parts(problem.GetType())
            .Select(part => part.Property)
            .Where(part => part.PropertyType.IsGenericType);

    private static IEnumerable<PropertyInfo> Optional(Type type) =>
        type.GetProperties()
            .Where(property =>
                RowMapping.IsCell(property)
                && property.CanWrite
                && new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable
            );

    private static Row[] RowsOf(Problem problem, PropertyInfo table) =>
        [.. table.GetValue(problem) as IEnumerable<Row> ?? []];

    private static Problem With(Problem problem, PropertyInfo table, IEnumerable<Row> rows)
    {
        Row[] kept = [.. rows];
        var typed = Array.CreateInstance(table.PropertyType.GenericTypeArguments[0], kept.Length);
        kept.CopyTo(typed, 0);
        return Copy(problem, table, typed);
    }

    /// <summary>A <c>with</c> for a property that is known only at run time.</summary>
    private static T Copy<T>(T record, PropertyInfo property, object? value)
        where T : class
    {
        var copy = (T?)record.GetType().GetMethod("<Clone>$")?.Invoke(record, null)
            ?? throw new ArgumentException("It is not a record.", nameof(record));
        property.SetValue(copy, value);
        return copy;
    }
}
