using System.Text;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>The files with time windows of Solomon 1987, and of Gehring and Homberger 1999.</summary>
internal static class SolomonFormat
{
    // A name, VEHICLE, and then the fleet's heading, with room for a remark.
    private const int HeadingLines = 4;

    public static bool Recognises(ReadOnlySpan<byte> utf8)
    {
        var lines = new TextLines(utf8, new(""));
        return SkipHeading(ref lines);
    }

    public static ProblemTables Read(ReadOnlySpan<byte> utf8, Diagnostics diagnostics)
    {
        var tables = new ProblemTables(LocationRoutingTables.Schema, diagnostics);
        tables.Set("model", tables.Schema.Name);
        VrplibType.Windows.Round(tables);
        var lines = new TextLines(utf8, diagnostics);
        var first = lines;
        first.MoveNext();
        string name = Encoding.UTF8.GetString(first.Line);
        if (first.TakeKeyword() is not ("VEHICLE" or "NUMBER"))
            tables.Set("name", name);
        SkipHeading(ref lines);
        ReadFleet(ref lines, new(tables["vehicles"]));
        SkipColumnNames(ref lines);
        ReadSite(lines, new(tables["depots"]), isDepot: true);
        SiteRows customers = new(tables["customers"]);
        while (lines.MoveNext())
            ReadSite(lines, customers, isDepot: false);
        return tables;
    }

    private static bool SkipHeading(ref TextLines lines)
    {
        for (int i = 0; i < HeadingLines && lines.MoveNext(); i++)
        {
            if (lines.TakeKeyword() == "NUMBER" && lines.TakeKeyword() == "CAPACITY")
                return true;
        }
        return false;
    }

    private static void ReadFleet(ref TextLines lines, SiteRows vehicles)
    {
        if (!lines.MoveNext())
            throw lines.Fatal("the file is cut off: it ends before the number of vehicles");
        int row = vehicles.Add("1", lines.Number);
        vehicles.Set(row, "count", lines.TakeCount("the number of vehicles", int.MaxValue));
        vehicles.Set(row, "capacity", lines.TakeNumber("the capacity"));
        lines.EndLine("the number of vehicles and their capacity");
    }

    private static void SkipColumnNames(ref TextLines lines)
    {
        do
        {
            if (!lines.MoveNext())
                throw lines.Fatal("the file is cut off: it ends before the depot");
        } while (lines.TakeKeyword() is "CUSTOMER" or "CUST");
    }

    private static void ReadSite(TextLines line, SiteRows sites, bool isDepot)
    {
        int number = line.TakeCount("the site's number", int.MaxValue);
        double x = line.TakeNumber("x");
        double y = line.TakeNumber("y");
        int row = sites.Add($"{number}", x, y, line.Number);
        double demand = line.TakeNumber("the demand");
        sites.Set(row, "earliest", line.TakeNumber("the ready time"));
        sites.Set(row, "latest", line.TakeNumber("the due date"));
        double service = line.TakeNumber("the service time");
        line.EndLine("the service time");
        if (!isDepot)
        {
            sites.Set(row, "demand", demand);
            sites.Set(row, "serviceTime", service);
        }
        else if (demand != 0 || service != 0)
        {
            throw line.Fatal("the first site is the depot, and a depot's demand or service time is not modelled");
        }
    }
}
