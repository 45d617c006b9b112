using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.Refill;

/// <summary>The model's tables, and the problem that they mean.</summary>
internal static class RefillTables
{
    public const int MostCustomers = 200_000;
    public const int MostFacilities = 20_000;

    public static readonly ModelSchema Schema = new(
        RefillInstance.ModelName,
        new(
            "",
            [
                .. SharedSchema.Settings,
                SharedSchema.UsualSpeed,
                .. SharedSchema.Vehicle,
                Field.Whole("vehicle.count"),
                Field.Number("vehicle.maxDuration"),
                Field.Positive("vehicle.speed"),
            ]
        ),
        [
            new("depots", [.. SharedSchema.Site, Field.Number("serviceTime")]),
            new(
                "facilities",
                [
                    .. SharedSchema.Site,
                    Field.Number("useCost"),
                    Field.Number("openingCost"),
                    Field.Number("capacity"),
                    Field.Number("serviceTime"),
                    SharedSchema.Status,
                ]
            )
            {
                MostRows = MostFacilities,
            },
            new("customers", [.. SharedSchema.Site, Field.Number("demand").Required(), Field.Number("serviceTime")])
            {
                MostRows = MostCustomers,
            },
            SharedSchema.Distances,
            ScenarioTable.Schema,
        ]
    );

    public static RefillInstance Bind(ProblemTables tables)
    {
        tables.Diagnostics.ThrowIfUnreadable();
        var binder = new SiteBinder(tables);
        var depotRows = tables["depots"];
        var facilityRows = tables["facilities"];
        var customerRows = tables["customers"];
        if (depotRows.Rows != 1)
        {
            string fault =
                $"has {depotRows.Rows} rows, but a refill problem has one depot; "
                + "other places to load go in facilities";
            throw tables.Diagnostics.Fatal(new("depots"), fault, DiagnosticCode.BadValue);
        }
        var depot = BindFacilities(depotRows, binder)[0];
        var facilities = BindFacilities(facilityRows, binder);
        var customers = binder.Customers(customerRows);
        RequireDistinctIds(customerRows, facilityRows);
        tables.Diagnostics.ThrowIfAny();

        SiteRow[] sites =
        [
            .. customers.Select((customer, row) => new SiteRow(customer, customerRows, row, IsExcluded: false)),
            new(depot, depotRows, 0, IsExcluded: false),
            .. facilities.Select(
                (facility, row) => new SiteRow(facility, facilityRows, row, facility.Status == SiteStatus.Excluded)
            ),
        ];
        var distances = DistanceBinder.Bind(tables, binder.Coordinates, sites);
        DistanceBinder.RequireSpeed(tables, distances, sites);
        tables.Diagnostics.ThrowIfAny();
        int vehicles = (int)(tables.Number("vehicle.count") ?? 1);
        var instance = new RefillInstance(depot, facilities, customers, VehicleTerms.Of(tables), vehicles);
        return binder.Finish(instance, distances);
    }

    private static void RequireDistinctIds(Table customerRows, Table facilityRows)
    {
        var customerIds = SiteBinder.IndexIds(customerRows);
        foreach (var (id, row) in SiteBinder.IndexIds(facilityRows))
        {
            if (!customerIds.ContainsKey(id))
                continue;
            string fault = "is also a customer's id, and a route's stops could not tell the two apart";
            facilityRows.Error(row, "id", $"{Quote.Text(id)} {fault}", DiagnosticCode.Conflict);
        }
    }

    /// <summary>It also reads the depot, whose table has fewer fields.</summary>
    private static FacilityNode[] BindFacilities(Table table, SiteBinder binder)
    {
        var positions = binder.Positions(table);
        var facilities = new FacilityNode[table.Rows];
        for (int row = 0; row < facilities.Length; row++)
        {
            facilities[row] = new(table.Texts("id").At(row))
            {
                X = positions[row].X,
                Y = positions[row].Y,
                UseCost = table.NumbersIfAny("useCost")[row] ?? 0,
                OpeningCost = table.NumbersIfAny("openingCost")[row] ?? 0,
                Capacity = table.NumbersIfAny("capacity")[row] ?? double.PositiveInfinity,
                ServiceTime = table.Numbers("serviceTime")[row] ?? 0,
                Status = SiteBinder.StatusOf(table.TextsIfAny("status")[row]),
            };
        }
        return facilities;
    }
}
