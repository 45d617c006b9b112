using System.Text;
using LrpEngine.Formats.Reports;
using LrpEngine.Modelling;
using LrpEngine.Models.LocationRouting;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Benchmarks;

/// <summary>The numbers of a route, or of the routes' depots.</summary>
/// <param name="Label">The number after a route's #, or 0.</param>
internal sealed record SolLine(int[] Numbers, int Line, int Label = 0);

/// <summary>Reads VRPLIB's solution format, as <see cref="SolWriter"/> and other solvers write it.</summary>
internal sealed class SolReader(Instance instance, Diagnostics diagnostics)
{
    // The published costs of mixed fleets are a hundredth of what their files' costs give.
    private const double MixedFleetScale = 0.01;

    private readonly LocationRoutingInstance? fleet = VrplibNumbering.WithFleet(instance);
    private readonly List<SolLine> routes = [];
    private SolLine? depots;
    private WrittenCost? cost;

    public static bool Recognises(ReadOnlySpan<byte> utf8)
    {
        var lines = new TextLines(utf8, new(""));
        if (!lines.MoveNext() || lines.Line[0] is (byte)'{' or (byte)'[')
            return false;
        do
        {
            if (lines.TakeKeyword() is "ROUTE" or "COST")
                return true;
        } while (lines.MoveNext());
        return false;
    }

    /// <exception cref="InvalidInputException">It is not a plan of this problem.</exception>
    public static StatedPlan Parse(ReadOnlySpan<byte> utf8, string name, Instance instance)
    {
        var diagnostics = new Diagnostics(name);
        if (instance.Definition.PlansNeedQuantities)
        {
            throw diagnostics.Fatal(
                default,
                $"a .sol file has no quantities, which a {instance.Model} plan needs; "
                    + "give the plan as JSON, a workbook or CSV files"
            );
        }
        if (SolLimits.Objection(instance) is { } objection)
            throw diagnostics.Fatal(default, objection);
        var reader = new SolReader(instance, diagnostics);
        var lines = new TextLines(utf8, diagnostics);
        while (lines.MoveNext())
            reader.ReadLine(lines);
        return reader.WithCost(reader.ToPlan());
    }

    /// <summary>Solvers add lines of their own, such as their time, which no rule reads.</summary>
    private void ReadLine(TextLines line)
    {
        if (line.StartsWithNumber)
            throw line.Fatal("these numbers belong to no route; a route is one line");
        switch (line.TakeKeyword())
        {
            case "ROUTE":
                int label = LabelOf(line.Line);
                if (!line.SkipPast((byte)':'))
                    throw line.Fatal("a route needs a colon, as in \"Route #1: 4 2 3\"");
                routes.Add(new(line.TakeCounts("a stop"), line.Number, label));
                break;
            case "DEPOTS":
                if (depots is not null)
                    throw line.Fatal("the depots are given twice");
                line.SkipPast((byte)':');
                depots = new(line.TakeCounts("a depot"), line.Number);
                break;
            case "COST":
                if (cost is not null)
                    throw line.Fatal("the cost is given twice");
                line.SkipPast((byte)':');
                cost = new(line.Parse(line.Line, "the cost"), DecimalsOf(Encoding.UTF8.GetString(line.Line)));
                break;
        }
    }

    private static int LabelOf(ReadOnlySpan<byte> line) =>
        int.TryParse(line[..Math.Max(0, line.IndexOf((byte)':'))].TrimStart((byte)'#'), out int label) ? label : 0;

    /// <summary>0 for a number with an exponent.</summary>
    private static int DecimalsOf(string number) =>
        number.Split('.') is [_, var fraction] && fraction.All(char.IsAsciiDigit) ? fraction.Length : 0;

    private StatedPlan ToPlan()
    {
        if (fleet is null)
            return new(NameRoutes());
        bool hasDepots = depots is not null || FleetSolRoutes.NeedsDepots(fleet);
        string[]? starts = hasDepots ? NameDepots([.. fleet.Depots.Select(depot => depot.Id)]) : null;
        return new FleetSolRoutes(fleet, diagnostics).ToPlan(routes, starts);
    }

    private List<StatedRoute> NameRoutes()
    {
        var sites = instance.MapSites().ToLookup(SolWriter.IsDepot, each => each.Site.Id);
        string[] stops = [.. sites[false]];
        string[] starts = NameDepots([.. sites[true]]);

        // A single 0 is a customer: the file counts nodes from 0, and the depot is not the first of them.
        int zeros = routes.Sum(route => route.Numbers.Count(stop => stop == 0));
        bool countsNodes = zeros == 1 && stops.Contains("1");
        List<StatedRoute> named = [];
        foreach (var (i, (numbers, line, _)) in routes.Index())
        {
            // Some solvers write the depot, as 0, at both ends.
            int[] visits = numbers is [0, .. var between, 0] ? between : numbers;
            var ids = visits.Select(stop => countsNodes ? $"{stop + 1}" : IdOf(stop, stops, "stop", line));
            if (visits.Length > 0)
                named.Add(new(starts[i], [.. ids]));
        }
        return named;
    }

    /// <summary>The depot of each route.</summary>
    private string[] NameDepots(string[] ids)
    {
        if (depots is not var (numbers, line, _))
        {
            if (ids.Length == 1 || routes.Count == 0)
                return [.. routes.Select(_ => ids[0])];
            throw diagnostics.Fatal(
                default,
                $"the problem has {ids.Length:N0} depots, so a line such as "
                    + "\"Depots 2 1 1\" must give each route's",
                DiagnosticCode.Missing
            );
        }
        if (numbers.Length != routes.Count)
            throw diagnostics.Fatal(new(Line: line), $"names {numbers.Length:N0} depots for {routes.Count:N0} routes");
        return Array.ConvertAll(numbers, number => IdOf(number, ids, "depot", line));
    }

    private string IdOf(int number, string[] ids, string kind, int line)
    {
        if (number >= 1 && number <= ids.Length)
            return ids[number - 1];
        throw diagnostics.Fatal(
            new(Line: line),
            $"there is no {kind} {number}: they count from 1 to {ids.Length}, in the order of the problem's rows",
            DiagnosticCode.UnknownId
        );
    }

    /// <summary>Published costs are rounded to a few decimals, and are right if they are right to those.</summary>
    private StatedPlan WithCost(StatedPlan plan)
    {
        if (cost is null)
            return plan;
        if (cost.Decimals == 0 && fleet is null)
            return plan with { Cost = cost.Value };
        double exact = instance.Check(plan).Cost.Total;
        return plan with { Cost = Scales().Any(scale => cost.Shows(exact, scale)) ? exact : cost.Value };
    }

    /// <summary>Solvers that work in whole numbers state a fleet's cost in the unit that legs are rounded to.</summary>
    private double[] Scales() =>
        fleet?.Distances switch
        {
            null => [1],
            { Rounding: Rounding.None } => [1, MixedFleetScale],
            var distances => [1, Math.Pow(10, distances.Decimals)],
        };

    private sealed record WrittenCost(double Value, int Decimals)
    {
        /// <summary>A whole number that is not scaled claims to be exact, which the checker tests.</summary>
        public bool Shows(double exact, double scale) =>
            (Decimals > 0 || scale != 1) && Math.Abs(exact * scale - Value) <= 0.5 * Math.Pow(10, -Decimals);
    }
}
