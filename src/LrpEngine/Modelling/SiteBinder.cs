using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>
/// Reads the ids and positions of a problem's site tables, and checks that they agree with each other.
/// </summary>
internal sealed class SiteBinder(ProblemTables tables)
{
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
            if (!rows.TryAdd(ids.At(row), row))
                table.Error(
                    row,
                    "id",
                    $"{Quote.Text(ids.At(row))} is a duplicate: row {table.NumberOf(rows[ids.At(row)])} has the same id",
                    DiagnosticCode.Duplicate
                );
        }
        return rows;
    }

    /// <summary>Gives a problem what all models have.</summary>
    public TProblem Finish<TProblem>(TProblem problem, Distances distances)
        where TProblem : Instance =>
        problem with
        {
            Name = tables.Text("name"),
            Distances = distances,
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
    public CustomerNode[] Customers(Table table)
    {
        var positions = Positions(table);
        var customers = new CustomerNode[table.Rows];
        TextColumn ids = table.Texts("id");
        TextColumn pins = table.TextsIfAny("depot");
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
                Depot = pins[row],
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
            bool flat = (x[row] ?? y[row]) is not null;
            bool round = (latitude[row] ?? longitude[row]) is not null;
            var (first, second) = flat ? (x[row], y[row]) : (longitude[row], latitude[row]);
            positions[row] = (first ?? double.NaN, second ?? double.NaN);
            var kind = flat ? Coordinates.Plane : Coordinates.Sphere;
            if (flat && round)
                table.Error(
                    row,
                    null,
                    "has both x and y and latitude and longitude; give one pair",
                    DiagnosticCode.Conflict
                );
            else if (!flat && !round)
            {
                if (!hasDistanceTable)
                    table.Error(
                        row,
                        null,
                        "has no position: give x and y, or latitude and longitude, or a distances table",
                        DiagnosticCode.Missing
                    );
            }
            else if (first is null)
                table.Error(row, flat ? "x" : "longitude", "is missing", DiagnosticCode.Missing);
            else if (second is null)
                table.Error(row, flat ? "y" : "latitude", "is missing", DiagnosticCode.Missing);
            else if ((coordinates ??= kind) != kind)
                table.Error(
                    row,
                    null,
                    $"has {Describe(kind)}, but the sites before it have {Describe(Coordinates)}",
                    DiagnosticCode.Conflict
                );
        }
        return positions;
    }

    private static string Describe(Coordinates kind) =>
        kind == Coordinates.Plane ? "x and y" : "latitude and longitude";
}
