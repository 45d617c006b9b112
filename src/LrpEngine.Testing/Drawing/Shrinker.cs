using System.Reflection;
using LrpEngine.Library;

namespace LrpEngine.Testing.Drawing;

/// <summary>
/// Makes simpler problems of one: with fewer sites, products, vehicles, periods or orders, then without a part of
/// its network, and then with fewer optional fields.
/// </summary>
internal static class Shrinker
{
    /// <summary>All are valid, and the boldest come first.</summary>
    public static IEnumerable<Problem> Shrink(Problem problem)
    {
        var candidates = FewerRows(problem).Concat(Plainer(problem)).Concat(FewerFields(problem));
        return candidates.Where(simpler => simpler != problem && IsValid(simpler));
    }

    private static bool IsValid(Problem problem) => problem.Validate().All(found => found.Severity != Severity.Error);

    /// <summary>From the largest table on: without each half of it, then each quarter, down to each row.</summary>
    private static IEnumerable<Problem> FewerRows(Problem problem)
    {
        foreach (var table in problem.Tables().OrderByDescending(table => problem.RowsOf(table).Length))
        {
            // Only orders and rows with ids are dropped. The rows that name those go with them.
            var rows = problem.RowsOf(table);
            if (
                rows.Length < 2
                || rows[0] is not (Site or Product or FleetVehicle or VehicleType or PlanningDay or OrderLine)
            )
                continue;
            for (int size = (rows.Length + 1) / 2; size > 0; size /= 2)
            {
                foreach (var dropped in rows.Chunk(size))
                    yield return Orphans.RemoveFrom(problem.WithRows(table, rows.Except(dropped)));
            }
        }
    }

    private static IEnumerable<Problem> Plainer(Problem problem)
    {
        if (problem is MultiPeriodProblem { Periods: > 1 } multiPeriod)
            yield return WithoutLastPeriod(multiPeriod);
        foreach (var simpler in problem is LocationRoutingProblem network ? WithoutAPart(network) : [])
            yield return simpler;
        yield return problem with
        {
            Distances = [],
            Matrix = null,
        };
        yield return problem with
        {
            Distance = null,
        };
        if (problem is DepotProblem withDepots)
            yield return withDepots with
            {
                DepotCount = null,
            };
    }

    private static Problem[] WithoutAPart(LocationRoutingProblem problem) =>
        [
            problem with
            {
                NewDepots = null,
            },
            problem with
            {
                Orders = [],
                Days = [],
                Territories = null,
            },
            problem with
            {
                Days = [],
            },
            Orphans.RemoveFrom(problem with { Plants = [], Trunk = null }),
        ];

    private static MultiPeriodProblem WithoutLastPeriod(MultiPeriodProblem problem) =>
        problem with
        {
            Periods = problem.Periods - 1,
            Demands = [.. problem.Demands.Where(row => row.Period < problem.Periods)],
            HoldingCosts = [.. problem.HoldingCosts.Where(row => row.Period < problem.Periods)],
        };

    /// <summary>Each leaves out one setting, or one column.</summary>
    private static IEnumerable<Problem> FewerFields(Problem problem)
    {
        foreach (var setting in OptionalFields(problem.GetType()))
            yield return problem.With(setting, null);
        foreach (var part in problem.Parts())
        {
            if (part.PropertyType.GenericTypeArguments is [var rowType])
            {
                foreach (var column in OptionalFields(rowType))
                    yield return problem.WithRows(part, problem.RowsOf(part).Select(row => row.With(column, null)));
            }
            else if (part.GetValue(problem) is { } group)
            {
                foreach (var setting in OptionalFields(group.GetType()))
                    yield return problem.With(part, group.With(setting, null));
            }
        }
    }

    private static IEnumerable<PropertyInfo> OptionalFields(Type type) =>
        type.GetProperties()
            .Where(property => RowMapping.IsCell(property) && property.CanWrite && IsNullable(property));

    private static bool IsNullable(PropertyInfo property) =>
        new NullabilityInfoContext().Create(property).ReadState == NullabilityState.Nullable;
}
