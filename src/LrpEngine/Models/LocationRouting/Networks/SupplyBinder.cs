using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting.Networks;

/// <summary>Reads the plants, and the terms of the trunk routes from them.</summary>
internal sealed class SupplyBinder
{
    // A plan lists every truck of every day.
    private const int MostTrucks = 1_000_000;

    private readonly ProblemTables tables;
    private readonly Table rows;

    public SupplyBinder(ProblemTables tables, SiteBinder sites)
    {
        this.tables = tables;
        rows = tables["plants"];
        SiteBinder.IndexIds(rows);
        Plants = ReadPlants(sites);
        Trunk = ReadTrunk();
        NoteWhatChangesNothing();
    }

    public PlantNode[] Plants { get; }

    public TrunkTerms Trunk { get; }

    public IEnumerable<SiteRow> SiteRows() =>
        Plants.Select((plant, row) => new SiteRow(plant, rows, row, plant.Status == SiteStatus.Excluded));

    /// <summary>Refuses a scale that makes a trunk leg too long for the search.</summary>
    public void CheckLegs(Distances distances, IEnumerable<SiteRow> sites)
    {
        if (Plants.Length == 0 || Trunk.DistanceScale <= 1)
            return;
        if (DistanceBinder.LongestEstimate(distances, sites) * Trunk.DistanceScale <= DistanceBinder.LongestLeg)
            return;
        string fault = $"makes legs {DistanceBinder.OverLongestLeg}";
        tables.Settings.Error(0, "trunk.distanceScale", fault, DiagnosticCode.TooLarge);
    }

    /// <summary>Refuses trucks so small that no plan could list them all.</summary>
    public void CheckTrucks(LocationRoutingInstance instance)
    {
        if (Plants.Length == 0 || !Trunk.Splits)
            return;
        double demand = instance.Calendar?.Days.Sum(day => day.Orders.Sum(order => order.Demand))
            ?? instance.Customers.Sum(customer => customer.Demand);
        if (!(demand > MostTrucks * Trunk.Capacity))
            return;
        string fault =
            $"is so small that the demand of {Quote.Number(demand)} needs over {Quote.Number(MostTrucks)} "
            + "trunk routes; is it in the unit of the demands?";
        tables.Settings.Error(0, "trunk.capacity", fault, DiagnosticCode.TooLarge);
    }

    private PlantNode[] ReadPlants(SiteBinder sites)
    {
        var positions = sites.Positions(rows);
        var plants = new PlantNode[rows.Rows];
        for (int row = 0; row < plants.Length; row++)
        {
            plants[row] = new(rows.Texts("id").At(row))
            {
                X = positions[row].X,
                Y = positions[row].Y,
                OpeningCost = rows.Numbers("openingCost")[row] ?? 0,
                Capacity = rows.Numbers("capacity")[row] ?? double.PositiveInfinity,
                HandlingCost = rows.Numbers("handlingCost")[row] ?? 0,
                Status = SiteBinder.StatusOf(rows.Texts("status")[row]),
            };
        }
        return plants;
    }

    private TrunkTerms ReadTrunk() =>
        new()
        {
            Capacity = tables.Number("trunk.capacity") ?? double.PositiveInfinity,
            MaxStops = (int)(tables.Number("trunk.maxStops") ?? int.MaxValue),
            Splits = tables.Settings.Texts("trunk.split").Flag(0) ?? true,
            FixedCost = tables.Number("trunk.fixedCost") ?? 0,
            CostPerDistance = tables.Number("trunk.costPerDistance") ?? 0,
            CostPerUnitDistance = tables.Number("trunk.costPerUnitDistance") ?? 0,
            DistanceScale = tables.Number("trunk.distanceScale") ?? 1,
        };

    private void NoteWhatChangesNothing()
    {
        if (Plants.Length == 0 && tables.SettingsOf("trunk").FirstOrDefault() is { } setting)
            tables.Diagnostics.Note(tables.Settings.PlaceOf(0, setting), "is not used, since there are no plants");
        if (Plants.Length > 0 && Trunk is { FixedCost: 0, CostPerDistance: 0, CostPerUnitDistance: 0 })
        {
            string advice = "set trunk.costPerUnitDistance for a freight rate, or trunk.costPerDistance for trucks";
            tables.Diagnostics.Note(new("plants"), $"the trunk routes from the plants cost nothing; {advice}");
        }
    }
}
