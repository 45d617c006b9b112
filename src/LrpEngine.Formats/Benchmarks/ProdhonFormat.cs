using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>
/// The format of the Prins, Tuzun and Barreto sets: one stream of numbers, whose meaning follows from their order.
/// </summary>
internal static class ProdhonFormat
{
    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics)
    {
        var lines = new TextLines(utf8, diagnostics);
        int customerCount = lines.AsCount(
            Next(ref lines, "the number of customers"),
            "the number of customers",
            SharedSchema.MostCustomers
        );
        int depotCount = lines.AsCount(
            Next(ref lines, "the number of depots"),
            "the number of depots",
            SharedSchema.MostDepots
        );
        RefuseSurplus(lines, customerCount, depotCount);

        var tables = new ProblemTables(LocationRoutingTables.Schema, diagnostics);
        tables.Set("model", tables.Schema.Name);
        SiteRows depots = new(tables["depots"]);
        SiteRows customers = new(tables["customers"]);
        for (int i = 1; i <= depotCount; i++)
            depots.Add($"D{i}", Next(ref lines, "a depot's x"), Next(ref lines, "a depot's y"), lines.Number);
        for (int i = 1; i <= customerCount; i++)
            customers.Add($"{i}", Next(ref lines, "a customer's x"), Next(ref lines, "a customer's y"), lines.Number);
        tables.Set("vehicle.capacity", Next(ref lines, "the vehicle's capacity"), lines.Number);
        for (int row = 0; row < depotCount; row++)
            depots.Set(row, "capacity", Next(ref lines, "a depot's capacity"), lines.Number);
        for (int row = 0; row < customerCount; row++)
            customers.Set(row, "demand", Next(ref lines, "a customer's demand"), lines.Number);
        for (int row = 0; row < depotCount; row++)
            depots.Set(row, "openingCost", Next(ref lines, "a depot's opening cost"), lines.Number);
        tables.Set("vehicle.fixedCost", Next(ref lines, "the cost of a route"), lines.Number);

        const string Flag = "the last number, 0 for whole costs or 1 for real ones,";
        if (lines.AsCount(Next(ref lines, Flag), Flag, 1) == 0)
            UseWholeCosts(tables);
        return tables;
    }

    /// <summary>The published costs of these sets take a hundred times each distance, rounded up.</summary>
    public static void UseWholeCosts(ProblemTables tables)
    {
        tables.Set("distance.scale", 100);
        tables.Set("distance.rounding", "up");
    }

    private static double Next(ref TextLines lines, string what) =>
        !lines.Line.IsEmpty || lines.MoveNext()
            ? lines.TakeNumber(what)
            : throw lines.Fatal($"the file is cut off: it ends where {what} should be");

    /// <summary>
    /// A surplus number would shift the meaning of all after it, so they are counted first, and the likely line is
    /// named.
    /// </summary>
    private static void RefuseSurplus(TextLines lines, int customers, int depots)
    {
        long expected = 4L * depots + 3L * customers + 3;
        long coordinates = 2L * (depots + customers);
        long found = 0;
        var suspect = lines;
        int suspectWords = 0;
        do
        {
            int words = lines.CountWords();
            bool isOdd = found < coordinates ? words > 2 : words > 1 || found + words > expected;
            if (suspectWords == 0 && isOdd)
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
