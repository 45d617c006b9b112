using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>
/// The format of the Prins, Tuzun and Barreto sets: one stream of numbers, whose meaning follows from their order.
/// </summary>
internal static class ProdhonFormat
{
    private const int WholeCostScale = 100;

    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics)
    {
        var lines = new TextLines(utf8, diagnostics);
        int customerCount = NextCount(ref lines, "the number of customers", SharedSchema.MostCustomers);
        int depotCount = NextCount(ref lines, "the number of depots", SharedSchema.MostDepots);
        RefuseSurplus(lines, customerCount, depotCount);

        var tables = new ProblemTables(LocationRoutingTables.Schema, diagnostics);
        tables.Set("model", tables.Schema.Name);
        SiteRows depots = new(tables["depots"]);
        SiteRows customers = new(tables["customers"]);
        for (int i = 1; i <= depotCount; i++)
            ReadSite(ref lines, depots, $"D{i}", "a depot's x", "a depot's y");
        for (int i = 1; i <= customerCount; i++)
            ReadSite(ref lines, customers, $"{i}", "a customer's x", "a customer's y");
        ReadSetting(ref lines, tables, "vehicle.capacity", "the vehicle's capacity");
        ReadColumn(ref lines, tables["depots"], "capacity", "a depot's capacity");
        ReadColumn(ref lines, tables["customers"], "demand", "a customer's demand");
        ReadColumn(ref lines, tables["depots"], "openingCost", "a depot's opening cost");
        ReadSetting(ref lines, tables, "vehicle.fixedCost", "the cost of a route");
        int costKind = NextCount(ref lines, "the last number, 0 for whole costs or 1 for real ones,", most: 1);
        if (costKind == 0)
            UseWholeCosts(tables);
        return tables;
    }

    /// <summary>The published costs of these sets take a hundred times each distance, rounded up.</summary>
    public static void UseWholeCosts(ProblemTables tables)
    {
        tables.Set("distance.scale", WholeCostScale);
        tables.Set("distance.rounding", "up");
    }

    private static void ReadSite(ref TextLines lines, SiteRows sites, string id, string xName, string yName)
    {
        double x = NextNumber(ref lines, xName);
        double y = NextNumber(ref lines, yName);
        sites.Add(id, x, y, lines.Number);
    }

    private static void ReadSetting(ref TextLines lines, ProblemTables tables, string setting, string what)
    {
        double value = NextNumber(ref lines, what);
        tables.Set(setting, value, lines.Number);
    }

    /// <summary>Reads one number for each row of a table.</summary>
    private static void ReadColumn(ref TextLines lines, Table table, string field, string what)
    {
        int column = table.Schema.IndexOf(field);
        for (int row = 0; row < table.Rows; row++)
        {
            double value = NextNumber(ref lines, what);
            table.Set(row, column, value, lines.Number);
        }
    }

    /// <summary>From this line, or else the next.</summary>
    private static double NextNumber(ref TextLines lines, string what)
    {
        if (lines.Line.IsEmpty && !lines.MoveNext())
            throw lines.Fatal($"the file is cut off: it ends where {what} should be");
        return lines.TakeNumber(what);
    }

    private static int NextCount(ref TextLines lines, string what, int most)
    {
        double value = NextNumber(ref lines, what);
        return lines.AsCount(value, what, most);
    }

    /// <summary>
    /// A surplus number would shift the meaning of all after it, so they are counted first, and the likely line is
    /// named.
    /// </summary>
    private static void RefuseSurplus(TextLines lines, int customers, int depots)
    {
        const long NumbersPerDepot = 4; // x, y, capacity and opening cost
        const long NumbersPerCustomer = 3; // x, y and demand
        const long Settings = 3; // the vehicle's capacity, a route's cost and the kind of costs
        long expected = NumbersPerDepot * depots + NumbersPerCustomer * customers + Settings;
        long coordinates = 2L * (depots + customers);
        long found = 0;
        var suspect = lines;
        int suspectWords = 0;
        do
        {
            int words = lines.CountWords();

            // The usual layout has a pair of coordinates on a line, and after those one number.
            int usualWords = found < coordinates ? 2 : 1;
            bool isSuspect = words > usualWords || found + words > expected;
            if (suspectWords == 0 && isSuspect)
            {
                suspect = lines;
                suspectWords = words;
            }
            found += words;
        } while (lines.MoveNext());
        if (found > expected)
        {
            throw suspect.Fatal(
                $"surplus numbers: this line has {suspectWords}, and the file has {found - expected} more "
                    + $"than the Prodhon format takes for {customers} customers and {depots} depots"
            );
        }
    }
}
