using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>
/// The files of Cordeau, Gendreau and Laporte 1997, and those with time windows of Cordeau, Laporte and Mercier 2001.
/// </summary>
internal static class CordeauFormat
{
    // The first number of a file tells its kind of problem.
    private const int OneDepot = 0;
    private const int MultiDepot = 2;
    private const int OneDepotWithWindows = 4;
    private const int MultiDepotWithWindows = 6;

    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics)
    {
        var lines = new TextLines(utf8, diagnostics);
        lines.MoveNext();
        var heading = ReadHeading(ref lines);
        var limits = new VehicleLimits[heading.Depots];
        for (int i = 0; i < limits.Length; i++)
            limits[i] = ReadLimits(ref lines);

        var tables = new ProblemTables(LocationRoutingTables.Schema, diagnostics);
        tables.Set("model", tables.Schema.Name);
        if (!heading.HasSeveralDepots)
            ReadDepots(ref lines, tables, heading, endsFileIn: null);
        ReadCustomers(ref lines, tables, heading);
        if (heading.HasSeveralDepots)
            ReadDepots(ref lines, tables, heading, endsFileIn: utf8[^1]);
        if (lines.MoveNext())
        {
            throw lines.Fatal(
                $"surplus numbers after the {heading.Customers} customers and {heading.Depots} depots "
                    + "that the first line announces"
            );
        }
        if (limits.DistinctBy(each => (each.Duration, each.Capacity)).Count() > 1)
            AddKinds(tables, limits, heading.Vehicles);
        else if (limits is [var all, ..])
            AddVehicle(tables, all, heading.Vehicles);
        return tables;
    }

    private static Heading ReadHeading(ref TextLines lines)
    {
        double type = lines.TakeNumber("the problem type");
        if (type is not (OneDepot or MultiDepot or OneDepotWithWindows or MultiDepotWithWindows))
        {
            string kind = type switch
            {
                1 or 5 => ", periodic routing,",
                3 or 7 => ", site-dependent routing,",
                _ => "",
            };
            throw lines.Fatal(
                $"Cordeau problem type {Quote.Number(type)}{kind} is not read; only types {OneDepot} and {MultiDepot} "
                    + $"are, and {OneDepotWithWindows} and {MultiDepotWithWindows} with time windows"
            );
        }
        var heading = new Heading(
            (int)type,
            lines.TakeCount("the number of vehicles", int.MaxValue),
            lines.TakeCount("the number of customers", SharedSchema.MostCustomers),
            lines.TakeCount("the number of depots", SharedSchema.MostDepots)
        );
        if (!heading.HasSeveralDepots && heading.Depots != 1)
            throw lines.Fatal($"type {type} has one depot and one day, but the line ends in {heading.Depots}");
        return heading;
    }

    private static void ReadCustomers(ref TextLines lines, ProblemTables tables, Heading heading)
    {
        SiteRows customers = new(tables["customers"]);
        for (int i = 1; i <= heading.Customers; i++)
        {
            int row = ReadSite(ref lines, customers, "customer", i, heading.Customers);
            customers.Set(row, "serviceTime", lines.TakeNumber("the service time"));
            customers.Set(row, "demand", lines.TakeNumber("the demand"));
            SkipVisits(ref lines, heading.Depots);
            if (heading.HasWindows)
                ReadWindow(ref lines, customers, row);
            lines.EndLine("the depots to choose from");
        }
    }

    /// <param name="endsFileIn">The file's last byte, if the depots come last.</param>
    private static void ReadDepots(ref TextLines lines, ProblemTables tables, Heading heading, byte? endsFileIn)
    {
        SiteRows depots = new(tables["depots"]);
        for (int i = 1; i <= heading.Depots; i++)
        {
            int row = ReadSite(ref lines, depots, "depot", i, heading.Depots);
            if (i == heading.Depots && endsFileIn is { } last)
                RefuseCutOffNumber(lines, last);
            SkipZeros(ref lines, heading.HasWindows);
            if (heading.HasWindows)
                ReadWindow(ref lines, depots, row);
        }
    }

    private static void ReadWindow(ref TextLines lines, SiteRows sites, int row)
    {
        sites.Set(row, "earliest", lines.TakeNumber("the earliest time"));
        sites.Set(row, "latest", lines.TakeNumber("the latest time"));
        lines.EndLine("the time window");
    }

    private static void AddVehicle(ProblemTables tables, VehicleLimits limits, int count)
    {
        tables.Set("vehicle.capacity", limits.Capacity, limits.Line);
        if (limits.Duration != 0)
            tables.Set("vehicle.maxDuration", limits.Duration, limits.Line);
        SiteRows depots = new(tables["depots"]);
        for (int row = 0; row < tables["depots"].Rows; row++)
            depots.Set(row, "maxRoutes", count);
    }

    /// <summary>Where depots' vehicles differ, each depot has a kind with its own id.</summary>
    private static void AddKinds(ProblemTables tables, VehicleLimits[] limits, int count)
    {
        SiteRows kinds = new(tables["vehicles"]);
        foreach (var (depot, (duration, capacity, line)) in limits.Index())
        {
            string id = tables["depots"].Texts("id").At(depot);
            int row = kinds.Add(id, line);
            kinds.Set(row, "depot", id);
            kinds.Set(row, "count", count);
            kinds.Set(row, "capacity", capacity);
            if (duration != 0)
                kinds.Set(row, "maxDuration", duration);
        }
    }

    private static VehicleLimits ReadLimits(ref TextLines lines)
    {
        if (!lines.MoveNext())
            throw lines.Fatal("the file is cut off: it ends among the depots' limits");
        double duration = lines.TakeNumber("the longest duration");
        double capacity = lines.TakeNumber("the vehicle's capacity");
        lines.EndLine("the duration and the capacity");
        return new(duration, capacity, lines.Number);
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
    private static void SkipZeros(ref TextLines lines, bool hasWindow)
    {
        // The service time, the demand, the visits and the choices come before a window.
        const int ColumnsBeforeWindow = 4;
        for (int i = 0; hasWindow ? i < ColumnsBeforeWindow : !lines.Line.IsEmpty; i++)
        {
            if (lines.TakeNumber("a number") == 0)
                continue;
            throw lines.Fatal("a depot's line has a service time, a demand or a time window, which its type lacks");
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
    }

    private readonly record struct Heading(int Type, int Vehicles, int Customers, int Depots)
    {
        /// <summary>If so, they follow the customers. A single depot comes first.</summary>
        public bool HasSeveralDepots => Type is MultiDepot or MultiDepotWithWindows;

        public bool HasWindows => Type is OneDepotWithWindows or MultiDepotWithWindows;
    }

    /// <param name="Duration">0 for no limit.</param>
    private readonly record struct VehicleLimits(double Duration, double Capacity, int Line);
}
