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
        var text = new TextLines(utf8, diagnostics);
        text.MoveNext();
        int sites = text.TakeCount("the number of sites", SharedSchema.MostCustomers);
        int periods = text.TakeCount("the number of periods", MultiPeriodTables.MostPeriods);
        if (sites == 0)
            throw text.Fatal("the number of sites is 0, but it counts the depot");
        MultiPeriodTables.RequireRoom(diagnostics, sites - 1, 1, periods);
        tables.Set("periods", periods, text.Number);
        tables.Set("vehicle.capacity", text.TakeNumber("the vehicle's capacity"), text.Number);
        tables.Set("distance.rounding", "nearest");
        ReadDepot(ref text, tables, text.TakeCount("the number of vehicles", int.MaxValue));
        for (int i = 1; i < sites; i++)
        {
            if (!text.MoveNext())
                throw text.Fatal($"the file is cut off: it ends before customer {i} of {sites - 1}");
            ReadCustomer(ref text, tables, periods);
        }
        if (text.MoveNext())
            throw text.Fatal($"surplus numbers after the {sites - 1} customers that the first line announces");
        return tables;
    }

    private static void ReadDepot(ref TextLines text, ProblemTables tables, int vehicles)
    {
        text.MoveNext();
        if (text.TakeCount("the depot's number", int.MaxValue) != 0)
            throw text.Fatal("the depot's number must be 0");
        var depots = new SiteRows(tables["depots"]);
        int row = AddSite(ref text, tables, depots, "0");
        depots.Set(row, "production", text.TakeNumber("the production"));
        depots.Set(row, "holdingCost", text.TakeNumber("the holding cost"));
        depots.Set(row, "maxRoutes", vehicles);
        new NewRow(tables["depots"], row).With("status", "required");
        text.EndLine("the depot's holding cost");
    }

    private static void ReadCustomer(ref TextLines text, ProblemTables tables, int periods)
    {
        var customers = new SiteRows(tables["customers"]);
        var id = $"{text.TakeCount("the customer's number", int.MaxValue)}";
        int row = AddSite(ref text, tables, customers, id);
        customers.Set(row, "capacity", text.TakeNumber("the most stock"));
        if (text.TakeNumber("the least stock") != 0)
            throw text.Fatal("a least stock other than 0 is not modelled");
        double demand = text.TakeNumber("the demand");
        if (demand is < 0 or > Field.Largest)
            throw text.Fatal(
                $"the demand is {Quote.Number(demand)}; it must be from 0 to {Quote.Number(Field.Largest)}"
            );
        for (int period = 1; period <= periods; period++)
            new NewRow(tables["demands"], tables["demands"].AddRow(text.Number))
                .With("customer", id)
                .With("period", period)
                .With("quantity", demand);
        customers.Set(row, "holdingCost", text.TakeNumber("the holding cost"));
        text.EndLine("the customer's holding cost");
    }

    private static int AddSite(ref TextLines text, ProblemTables tables, SiteRows sites, string id)
    {
        int row = sites.Add(id, text.TakeNumber("x"), text.TakeNumber("y"), text.Number);
        sites.Set(row, "initialStock", text.TakeNumber("the initial stock"));
        new NewRow(tables["holdingCosts"], tables["holdingCosts"].AddRow(text.Number))
            .With("site", id)
            .With("period", 0)
            .With("cost", 0);
        return row;
    }
}
