using System.Collections;
using System.Reflection;
using LrpEngine.Modelling;
using LrpEngine.Models;
using LrpEngine.Tables;

namespace LrpEngine.Library;

/// <summary>
/// Between the caller's problems and tables. A property stands for the setting or table of its name, so a problem that
/// is built in code passes the same checks as a file, and a new field needs no line here.
/// </summary>
internal static class ProblemMapping
{
    // What a problem has in place of a vehicle that was not given.
    private static readonly Vehicle NoVehicle = new() { Capacity = double.PositiveInfinity };

    /// <exception cref="InvalidInputException">The problem has faults.</exception>
    public static Instance Bind(Problem problem) => ModelCatalog.Bind(ToTables(problem));

    /// <summary>Faults go to the tables' diagnostics.</summary>
    public static ProblemTables ToTables(Problem problem) => ToTables(problem, supplied: []);

    /// <inheritdoc cref="ToTables(Problem)"/>
    /// <param name="supplied">The settings and columns that will be set, and so may be missing.</param>
    public static ProblemTables ToTables(Problem problem, IEnumerable<string> supplied)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var model = ModelCatalog.Named(problem.Model);
        var tables = new ProblemTables(model.Schema().Waiving([.. SubstitutesIn(problem), .. supplied]), new(""))
        {
            Scenario = problem.Applied,
        };
        tables.Set("formatVersion", FormatVersions.Newest);
        tables.Settings.HasClockTimes = problem is LocationRoutingProblem { HasClockTimes: true };
        new RowMapping(problem.GetType(), tables.Settings).Write(problem, 0);
        foreach (var (name, property) in Parts(problem.GetType()))
        {
            if (property.GetValue(problem) is not { } part || part.Equals(NoVehicle))
                continue;
            if (tables.Find(name) is { } table)
                WriteRows(RowTypeOf(property), (IEnumerable)part, table);
            else
                new RowMapping(property.PropertyType, tables.Settings, $"{name}.").Write(part, 0);
        }

        ScenarioTable.Write(problem.Scenarios, tables[ScenarioTable.Name]);
        RowMapping.RequireAll(tables.Settings, 0);
        DayColumn.Settle(tables.All, tables.Diagnostics);
        if (problem.Matrix is { } matrix && tables.Diagnostics.ErrorCount == 0)
            MatrixRows.Write(matrix, tables);
        return tables;
    }

    /// <summary>Of tables without faults.</summary>
    /// <exception cref="InvalidInputException">Their model has no public type.</exception>
    public static Problem FromTables(ProblemTables tables)
    {
        var type = ModelCatalog.Named(tables.Schema.Name).PublicType;
        object problem = new RowMapping(type, tables.Settings).Read(0);
        foreach (var (name, property) in Parts(type))
        {
            if (tables.Find(name) is { } table)
            {
                property.SetValue(problem, ReadRows(RowTypeOf(property), table));
                continue;
            }
            var group = new RowMapping(property.PropertyType, tables.Settings, $"{name}.");
            if (group.HasValues(0))
                property.SetValue(problem, group.Read(0));
        }

        var read = problem is LocationRoutingProblem routing ? Complete(routing, tables) : (Problem)problem;
        return read with
        {
            Scenarios = [.. ScenarioTable.Read(tables).Select(stated => stated.Scenario)],
            Applied = tables.Scenario,
        };
    }

    /// <summary>A problem's tables that have a record for each row, and its groups of settings.</summary>
    public static IEnumerable<(string Name, PropertyInfo Property)> Parts(Type type) =>
        type.GetProperties()
            .Where(property => !RowMapping.IsCell(property))
            .Where(property => property.Name is not (nameof(Problem.Matrix) or nameof(Problem.Scenarios)))
            .Select(property => (RowMapping.NameOf(property), property));

    private static IEnumerable<string> SubstitutesIn(Problem problem)
    {
        if (problem is LocationRoutingProblem { Orders.Count: > 0 })
            yield return "orders";
        if (problem is LocationRoutingProblem { NewDepots: not null })
            yield return "newDepots.max";
    }

    /// <summary>Adds what no cell says.</summary>
    private static LocationRoutingProblem Complete(LocationRoutingProblem problem, ProblemTables tables) =>
        problem with
        {
            HasClockTimes = tables.HasClockTimes,
            Vehicle = problem.Vehicle with { Capacity = tables.Number("vehicle.capacity") ?? double.PositiveInfinity },
        };

    private static Type RowTypeOf(PropertyInfo table) => table.PropertyType.GenericTypeArguments[0];

    private static void WriteRows(Type type, IEnumerable rows, Table table)
    {
        var mapping = new RowMapping(type, table);
        foreach (Row? source in rows)
        {
            int row = table.AddRow(0);
            if (source is null)
            {
                table.Error(row, null, "is null", DiagnosticCode.Missing);
                continue;
            }
            mapping.Write(source, row);
            RowMapping.RequireAll(table, row);
        }
    }

    private static Array ReadRows(Type type, Table table)
    {
        var mapping = new RowMapping(type, table);
        var rows = Array.CreateInstance(type, table.Rows);
        for (int row = 0; row < table.Rows; row++)
            rows.SetValue(mapping.Read(row), row);
        return rows;
    }
}
