using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>
/// Reads the ids and positions of a problem's site tables, and checks that they agree with each other.
/// </summary>
internal sealed class SiteBinder(ProblemTables tables)
{
    private const string BothPositions = "has both x and y and latitude and longitude; give one pair";
    private const string NoPosition = "has no position: give x and y, or latitude and longitude, or a distances table";

    private readonly bool hasDistanceTable = tables["distances"].Rows > 0;
    private Coordinates? coordinates;

    public Coordinates Coordinates => coordinates ?? Coordinates.Plane;

    /// <summary>Each id's row.</summary>
    public static Dictionary<string, int> IndexIds(Table table)
    {
        var ids = table.Texts("id");
        var rows = new Dictionary<string, int>(table.Rows);
        for (int row = 0; row < table.Rows; row++)
        {
            string id = ids.At(row);
            if (rows.TryAdd(id, row))
                continue;
            string fault = $"{Quote.Text(id)} is a duplicate: row {table.NumberOf(rows[id])} has the same id";
            table.Error(row, "id", fault, DiagnosticCode.Duplicate);
        }
        return rows;
    }

    /// <summary>Gives a problem what all models have.</summary>
    public TInstance Finish<TInstance>(TInstance instance, Distances distances)
        where TInstance : Instance =>
        instance with
        {
            Name = tables.Text("name"),
            Scenario = tables.Scenario,
            Presentation = Presentation.Of(tables),
            Distances = distances,
            HasClockTimes = tables.HasClockTimes,
            Extras = ExtraTable.Of(tables),
        };

    public static SiteStatus StatusOf(string? status) =>
        status switch
        {
            "required" => SiteStatus.Required,
            "excluded" => SiteStatus.Excluded,
            _ => SiteStatus.Candidate,
        };

    /// <summary>What a model has no field for keeps its default.</summary>
    /// <param name="termsOf">By row, for a model whose customers may ask more than their demand.</param>
    public CustomerNode[] Customers(Table table, Func<int, ServiceTerms>? termsOf = null)
    {
        var positions = Positions(table);
        var customers = new CustomerNode[table.Rows];
        TextColumn ids = table.Texts("id");
        TextColumn depots = table.TextsIfAny("depot");
        NumberColumn demand = table.NumbersIfAny("demand");
        NumberColumn service = table.NumbersIfAny("serviceTime");
        for (int row = 0; row < customers.Length; row++)
        {
            var (x, y) = positions[row];
            customers[row] = new(ids.At(row), demand[row] ?? 0)
            {
                X = x,
                Y = y,
                ServiceTime = service[row] ?? 0,
                Depot = depots[row],
                Terms = termsOf?.Invoke(row) ?? ServiceTerms.Plain,
            };
        }

        return customers;
    }

    /// <summary>NaNs for a site without a position.</summary>
    public (double X, double Y)[] Positions(Table table)
    {
        NumberColumn x = table.Numbers("x");
        NumberColumn y = table.Numbers("y");
        NumberColumn latitude = table.Numbers("latitude");
        NumberColumn longitude = table.Numbers("longitude");
        var positions = new (double, double)[table.Rows];
        for (int row = 0; row < positions.Length; row++)
        {
            bool isFlat = (x[row] ?? y[row]) is not null;
            bool isOnGlobe = (latitude[row] ?? longitude[row]) is not null;
            var (east, north) = isFlat ? (x[row], y[row]) : (longitude[row], latitude[row]);
            positions[row] = (east ?? double.NaN, north ?? double.NaN);
            if (isFlat && isOnGlobe)
                table.Error(row, null, BothPositions, DiagnosticCode.Conflict);
            else if (isFlat || isOnGlobe)
                CheckPosition(table, row, isFlat ? Coordinates.Plane : Coordinates.Sphere, east, north);
            else if (!hasDistanceTable)
                table.Error(row, null, NoPosition, DiagnosticCode.Missing);
        }
        return positions;
    }

    /// <summary>A position needs both its numbers, and the first whole one decides the kind of all.</summary>
    private void CheckPosition(Table table, int row, Coordinates kind, double? east, double? north)
    {
        if (east is null || north is null)
        {
            var (eastField, northField) = kind == Coordinates.Plane ? ("x", "y") : ("longitude", "latitude");
            table.Error(row, east is null ? eastField : northField, "is missing", DiagnosticCode.Missing);
            return;
        }
        coordinates ??= kind;
        if (coordinates != kind)
        {
            string fault = $"has {Describe(kind)}, but the sites before it have {Describe(Coordinates)}";
            table.Error(row, null, fault, DiagnosticCode.Conflict);
        }
    }

    private static string Describe(Coordinates kind) =>
        kind == Coordinates.Plane ? "x and y" : "latitude and longitude";
}
