using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>The multi-depot files of Cordeau, Gendreau and Laporte 1997.</summary>
internal static class CordeauFormat
{
    // The first number of a file tells its kind of problem.
    private const int MultiDepot = 2;

    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics)
    {
        var lines = new TextLines(utf8, diagnostics);
        lines.MoveNext();
        RequireMultiDepot(ref lines);
        int vehicles = lines.TakeCount("the number of vehicles", int.MaxValue);
        int customerCount = lines.TakeCount("the number of customers", SharedSchema.MostCustomers);
        int depotCount = lines.TakeCount("the number of depots", SharedSchema.MostDepots);

        var tables = new ProblemTables(LocationRoutingTables.Schema, diagnostics);
        tables.Set("model", tables.Schema.Name);
        ReadVehicle(ref lines, tables, depotCount);
        SiteRows customers = new(tables["customers"]);
        for (int i = 1; i <= customerCount; i++)
        {
            int row = ReadSite(ref lines, customers, "customer", i, customerCount);
            customers.Set(row, "serviceTime", lines.TakeNumber("the service time"));
            customers.Set(row, "demand", lines.TakeNumber("the demand"));
            SkipVisits(ref lines, depotCount);
        }
        SiteRows depots = new(tables["depots"]);
        for (int i = 1; i <= depotCount; i++)
        {
            int row = ReadSite(ref lines, depots, "depot", i, depotCount);
            depots.Set(row, "maxRoutes", vehicles);
            if (i == depotCount)
                RefuseCutOffNumber(lines, utf8[^1]);
            SkipZeros(ref lines);
        }
        if (lines.MoveNext())
        {
            throw lines.Fatal(
                $"surplus numbers after the {customerCount} customers and {depotCount} depots "
                    + "that the first line announces"
            );
        }
        return tables;
    }

    private static void RequireMultiDepot(ref TextLines lines)
    {
        double type = lines.TakeNumber("the problem type");
        if (type == MultiDepot)
            return;
        throw lines.Fatal(
            $"Cordeau problem type {Quote.Number(type)} is not modelled; "
                + $"only type {MultiDepot}, multi-depot routing, is"
        );
    }

    /// <summary>Each depot has a line for its vehicles, and all must say the same.</summary>
    private static void ReadVehicle(ref TextLines lines, ProblemTables tables, int depotCount)
    {
        if (depotCount == 0)
            return;
        var limits = ReadLimits(ref lines);
        tables.Set("vehicle.capacity", limits.Capacity, lines.Number);
        if (limits.Duration != 0)
            tables.Set("vehicle.maxDuration", limits.Duration, lines.Number);
        for (int i = 1; i < depotCount; i++)
        {
            if (ReadLimits(ref lines) == limits)
                continue;
            throw lines.Fatal("this depot's vehicles differ from the first depot's, and a mixed fleet is not modelled");
        }
    }

    private static VehicleLimits ReadLimits(ref TextLines lines)
    {
        if (!lines.MoveNext())
            throw lines.Fatal("the file is cut off: it ends among the depots' limits");
        double duration = lines.TakeNumber("the longest duration");
        double capacity = lines.TakeNumber("the vehicle's capacity");
        lines.EndLine("the duration and the capacity");
        return new(duration, capacity);
    }

    private static int ReadSite(ref TextLines lines, SiteRows sites, string kind, int number, int count)
    {
        if (!lines.MoveNext())
            throw lines.Fatal($"the file is cut off: it ends before {kind} {number} of {count}");
        int id = lines.TakeCount("the site's number", int.MaxValue);
        double x = lines.TakeNumber("x");
        double y = lines.TakeNumber("y");
        return sites.Add($"{id}", x, y, lines.Number);
    }

    /// <summary>If nothing at all follows the last depot's y, it may have lost digits.</summary>
    private static void RefuseCutOffNumber(TextLines lines, byte lastOfFile)
    {
        if (!lines.Line.IsEmpty || lastOfFile is (byte)'\n' or (byte)'\r' or (byte)' ')
            return;
        throw lines.Fatal(
            "the file is cut off: it ends in a depot's y, without the zeros or the line end that follow it"
        );
    }

    /// <summary>A depot's line has the columns of a customer's, filled with zeros.</summary>
    private static void SkipZeros(ref TextLines lines)
    {
        while (!lines.Line.IsEmpty)
        {
            if (lines.TakeNumber("a number") == 0)
                continue;
            throw lines.Fatal("a depot's line has a service time, a demand or a time window, which are not modelled");
        }
    }

    /// <summary>
    /// The format is shared with periodic problems: here a customer has one visit, and a list of every depot.
    /// </summary>
    private static void SkipVisits(ref TextLines lines, int depots)
    {
        if (lines.Line.IsEmpty)
            return;
        if (lines.TakeNumber("the number of visits") != 1)
            throw lines.Fatal("a customer with other than one visit is not modelled");
        int choices = lines.TakeCount("the number of depots to choose from", int.MaxValue);
        if (choices != depots)
            throw lines.Fatal($"the customer may use {choices} of the {depots} depots, which is not modelled");
        for (int i = 0; i < choices; i++)
            lines.TakeNumber("a depot to choose");
        lines.EndLine("the depots to choose from");
    }

    /// <param name="Duration">0 for no limit.</param>
    private readonly record struct VehicleLimits(double Duration, double Capacity);
}
