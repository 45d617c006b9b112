using LrpEngine.Modelling;
using LrpEngine.Modelling.DepotModels;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting;

/// <summary>
/// Reads the kinds of vehicle: the rows of <c>vehicles</c>, or else the settings of the one <c>vehicle</c>.
/// </summary>
internal sealed class FleetBinder
{
    private const string OneVehicle = "vehicle.";

    private readonly ProblemTables tables;

    // A row for each kind, and what the names of its fields begin with.
    private readonly Table rows;
    private readonly string group;

    public FleetBinder(ProblemTables tables)
    {
        this.tables = tables;
        var kindRows = tables["vehicles"];
        bool hasKinds = kindRows.Rows > 0;
        rows = hasKinds ? kindRows : tables.Settings;
        group = hasKinds ? "" : OneVehicle;
        KindIds = SiteBinder.IndexIds(kindRows);
        if (hasKinds)
            RefuseOneVehicle();
        else
            RequireOneVehicle();
        OpeningHours.Check(rows, group);
        Kinds = [.. Enumerable.Range(0, rows.Rows).Select(ReadKind)];
    }

    /// <summary>At least one.</summary>
    public VehicleTerms[] Kinds { get; }

    /// <summary>Each id's row. Empty for the one vehicle.</summary>
    public Dictionary<string, int> KindIds { get; }

    public void CheckBases(DepotTables depots)
    {
        foreach (var (row, kind) in Kinds.Index())
        {
            if (kind.Depot is not { } id)
                continue;
            string field = group + "depot";
            if (!depots.DepotNames.Require(rows, row, field, id))
                continue;
            if (depots.DepotNames.Named(id).All(depot => depot.Status == SiteStatus.Excluded))
                tables.Diagnostics.Note(
                    rows.PlaceOf(row, field),
                    $"{Quote.Text(id)} is excluded, so these vehicles are not used"
                );
        }
    }

    /// <summary>
    /// Refuses a limit or a price on time that would rest on the default speed, where distances are in km.
    /// </summary>
    public void RequireSpeeds(LocationRoutingInstance instance, IEnumerable<SiteRow> sites)
    {
        if (instance.Distances.Coordinates != Coordinates.Sphere || DistanceBinder.UsualSpeed(tables) is not null)
            return;
        string? sitesRule = FirstInUse("customers", "latest", "maxDepotTime") ?? FirstInUse("depots", "latest");
        if (instance.NewDepots?.Terms.Latest < double.PositiveInfinity)
            sitesRule ??= "newDepots.latest";
        for (int row = 0; row < Kinds.Length; row++)
        {
            if (Number(row, "speed") is not null || (OwnRuleOnTime(Kinds[row]) ?? sitesRule) is not { } rule)
                continue;
            if (instance.NewDepots is null && !DistanceBinder.NeedsSpeed(instance.Distances, sites))
                return;
            rows.Error(row, group + "speed", DistanceBinder.MissingSpeed(rule), DiagnosticCode.Missing);
        }
    }

    private string? OwnRuleOnTime(VehicleTerms kind)
    {
        if (double.IsFinite(kind.MaxDuration))
            return group + "maxDuration";
        if (double.IsFinite(kind.Latest))
            return group + "latest";
        return kind.CostPerTime > 0 ? group + "costPerTime" : null;
    }

    /// <summary>The full name of the first of some fields that a row has; null if none has any.</summary>
    private string? FirstInUse(string name, params string[] fields)
    {
        var table = tables[name];
        return Array.Find(fields, field => table.Uses(table.Schema.IndexOf(field))) is { } used
            ? $"{name}.{used}"
            : null;
    }

    private void RefuseOneVehicle()
    {
        foreach (string setting in tables.SettingsOf("vehicle"))
        {
            string fault = "cannot stand beside the table vehicles, which takes the place of vehicle; give it there";
            tables.Settings.Error(0, setting, fault, DiagnosticCode.Conflict);
        }
    }

    /// <summary>
    /// Where nothing shows that the problem is of version 2, a capacity that is left out was forgotten.
    /// </summary>
    private void RequireOneVehicle()
    {
        if (Number(0, "capacity") is not null)
            return;
        bool isNewer = tables.Number("formatVersion") >= FormatVersions.Fleet || tables.LaterParts().Any();
        if (isNewer && tables.SettingsOf("vehicle").Any())
            return;
        string fault = isNewer
            ? "is missing; describe the one vehicle, or the kinds in a table vehicles"
            : "is missing";
        rows.Error(0, "vehicle.capacity", fault, DiagnosticCode.Missing);
    }

    private VehicleTerms ReadKind(int row) =>
        new(Number(row, "capacity") ?? double.PositiveInfinity)
        {
            Id = rows.TextsIfAny(group + "id")[row],
            FixedCost = Number(row, "fixedCost") ?? 0,
            CostPerDistance = Number(row, "costPerDistance") ?? 1,
            CostPerTime = Number(row, "costPerTime") ?? 0,
            OwnershipCost = Number(row, "ownershipCost") ?? 0,
            VolumeCapacity = Number(row, "volumeCapacity") ?? double.PositiveInfinity,
            MaxDistance = Number(row, "maxDistance") ?? double.PositiveInfinity,
            MaxDuration = Number(row, "maxDuration") ?? double.PositiveInfinity,
            Count = (int?)Number(row, "count"),
            Earliest = Number(row, "earliest") ?? 0,
            Latest = Number(row, "latest") ?? double.PositiveInfinity,
            Depot = rows.Texts(group + "depot")[row],
            MaxTrips = (int)(Number(row, "maxTrips") ?? 1),
            Returns = rows.Texts(group + "returns").Flag(row) ?? true,
            Speed = Number(row, "speed") ?? DistanceBinder.UsualSpeed(tables) ?? 1,
            TimeFactor = Number(row, "timeFactor") ?? 1,
        };

    private double? Number(int row, string field) => rows.Numbers(group + field)[row];
}
