using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>
/// The inventory-routing files of the 12th DIMACS challenge. Its rules charge nothing for the initial stock.
/// </summary>
internal static class DimacsFormat
{
    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics)
    {
        var tables = new ProblemTables(MultiPeriodTables.Schema, diagnostics);
        tables.Set("model", tables.Schema.Name);
        var lines = new TextLines(utf8, diagnostics);
        lines.MoveNext();
        int sites = lines.TakeCount("the number of sites", SharedSchema.MostCustomers);
        int periods = lines.TakeCount("the number of periods", MultiPeriodTables.MostPeriods);
        if (sites == 0)
            throw lines.Fatal("the number of sites is 0, but it counts the depot");
        int customers = sites - 1;
        MultiPeriodTables.RequireRoom(diagnostics, customers, 1, periods);
        tables.Set("periods", periods, lines.Number);
        tables.Set("vehicle.capacity", lines.TakeNumber("the vehicle's capacity"), lines.Number);
        tables.Set("distance.rounding", "nearest");
        int vehicles = lines.TakeCount("the number of vehicles", int.MaxValue);
        ReadDepot(ref lines, tables, vehicles);
        for (int i = 1; i <= customers; i++)
        {
            if (!lines.MoveNext())
                throw lines.Fatal($"the file is cut off: it ends before customer {i} of {customers}");
            ReadCustomer(ref lines, tables, periods);
        }
        if (lines.MoveNext())
            throw lines.Fatal($"surplus numbers after the {customers} customers that the first line announces");
        return tables;
    }

    private static void ReadDepot(ref TextLines lines, ProblemTables tables, int vehicles)
    {
        lines.MoveNext();
        if (lines.TakeCount("the depot's number", int.MaxValue) != 0)
            throw lines.Fatal("the depot's number must be 0");
        var depots = new SiteRows(tables["depots"]);
        int row = ReadSite(ref lines, tables, depots, "0");
        depots.Set(row, "production", lines.TakeNumber("the production"));
        depots.Set(row, "holdingCost", lines.TakeNumber("the holding cost"));
        depots.Set(row, "maxRoutes", vehicles);
        new NewRow(tables["depots"], row).With("status", "required");
        lines.EndLine("the depot's holding cost");
    }

    private static void ReadCustomer(ref TextLines lines, ProblemTables tables, int periods)
    {
        var customers = new SiteRows(tables["customers"]);
        string id = $"{lines.TakeCount("the customer's number", int.MaxValue)}";
        int row = ReadSite(ref lines, tables, customers, id);
        customers.Set(row, "capacity", lines.TakeNumber("the most stock"));
        if (lines.TakeNumber("the least stock") != 0)
            throw lines.Fatal("a least stock other than 0 is not modelled");
        ReadDemand(ref lines, tables["demands"], id, periods);
        customers.Set(row, "holdingCost", lines.TakeNumber("the holding cost"));
        lines.EndLine("the customer's holding cost");
    }

    /// <summary>One number, which holds for every period.</summary>
    private static void ReadDemand(ref TextLines lines, Table demands, string customer, int periods)
    {
        double demand = lines.TakeNumber("the demand");
        if (demand is < 0 or > Field.Largest)
        {
            throw lines.Fatal(
                $"the demand is {Quote.Number(demand)}; it must be from 0 to {Quote.Number(Field.Largest)}"
            );
        }
        for (int period = 1; period <= periods; period++)
            AddRow(demands, lines.Number).With("customer", customer).With("period", period).With("quantity", demand);
    }

    private static int ReadSite(ref TextLines lines, ProblemTables tables, SiteRows sites, string id)
    {
        double x = lines.TakeNumber("x");
        double y = lines.TakeNumber("y");
        int row = sites.Add(id, x, y, lines.Number);
        sites.Set(row, "initialStock", lines.TakeNumber("the initial stock"));

        // The initial stock is that of period 0.
        AddRow(tables["holdingCosts"], lines.Number).With("site", id).With("period", 0).With("cost", 0);
        return row;
    }

    private static NewRow AddRow(Table table, int line) => new(table, table.AddRow(line));
}
