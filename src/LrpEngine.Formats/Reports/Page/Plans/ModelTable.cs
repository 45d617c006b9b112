using LrpEngine.Modelling;
using LrpEngine.Models.MultiPeriod;
using LrpEngine.Models.MultiProduct;
using LrpEngine.Models.Refill;
using LrpEngine.Models.SupplyChain;
using LrpEngine.Tables;
using static LrpEngine.Formats.Reports.Page.Wording;

namespace LrpEngine.Formats.Reports.Page;

/// <summary>Shows a table that only some models have, by the names of its fields.</summary>
internal sealed class ModelTable(MappedPlan plan, Measures measures)
{
    /// <summary>Null for one that has a section of its own.</summary>
    public Section? Of(PlanTable table)
    {
        if (table.Rows is [] or [TrunkRow or CustomerStock or CheckedReceipt, ..])
            return null;
        var first = table.Rows[0];
        var (title, noun) = first switch
        {
            DepotDayRow => ("Depots by day", "row"),
            FleetRow or SkippedRow => (Title(table.Name), "row"),
            _ => (Title(table.Name), Title(Spelling.Singular(table.Name)).ToLowerInvariant()),
        };
        (IPlanRow Row, Cells Cells)[] rows = [.. table.Rows.Select(row => (row, Cells.Of(row)))];
        var section = new TableSection<(IPlanRow Row, Cells Cells)>(title, noun, rows)
        {
            Id = Title(table.Name).ToLowerInvariant().Replace(' ', '-'),
            Subject = first is NewDepotRow or PlantRow or FacilityUse ? Subject.Site : Subject.None,
            Narrowing = first switch
            {
                DepotDayRow or FleetRow or CheckedShipment => Narrowing.Depot,
                SkippedRow => Narrowing.Day,
                _ => Narrowing.None,
            },
            LinksOf = row => LinksOf(row.Row),
        };
        foreach (string field in FieldsOf(rows.Select(row => row.Cells)))
        {
            string name = field switch
            {
                "id" => Title(Spelling.Singular(table.Name)),
                "length" => "Distance",
                _ => Title(field),
            };
            section.Text(name, row => row.Cells.GetValueOrDefault(field) as string, LinkOf(field, first));
            AddNumbers(section, name, field, first);
        }
        return section;
    }

    /// <summary>A row may lack a field, so the fullest gives their order.</summary>
    private static IEnumerable<string> FieldsOf(IEnumerable<Cells> rows) =>
        rows.OrderByDescending(cells => cells.Count).SelectMany(cells => cells.Keys).Distinct();

    private static Link LinkOf(string field, IPlanRow first) =>
        field switch
        {
            "id" or "depot" or "customer" or "site" => Link.Site,
            "day" when first is DayRow => Link.Day,
            _ => Link.None,
        };

    private void AddNumbers(
        TableSection<(IPlanRow Row, Cells Cells)> section,
        string name,
        string field,
        IPlanRow first
    )
    {
        bool isOverDays = first is PlantRow && plan.Timeline.Names.Length > 0;
        if (field.EndsWith("cost", StringComparison.OrdinalIgnoreCase))
            section.Money(name, measures.Cost, Value);
        else if (field is "length" or "distance")
            section.Rounded(name, Phrase(measures.Distance, field == "length" ? measures.Run : ""), Value);
        else
            section.Exact(name, UnitOf(field, isOverDays), Value);

        double? Value((IPlanRow Row, Cells Cells) row) => row.Cells.GetValueOrDefault(field) as double?;
    }

    private string UnitOf(string field, bool isOverDays) =>
        field switch
        {
            "load" when isOverDays => Phrase(measures.Quantity, "on the mean day"),
            "load" or "peakLoad" or "capacity" or "demand" => Phrase(measures.Quantity, measures.Run),
            "quantity" => Phrase(measures.Quantity, measures.Whole),
            "routes" when isOverDays => "on all days",
            "routes" or "orders" or "refills" => measures.Run,
            "repeats" => measures.Whole,
            _ => "",
        };

    private Links LinksOf(IPlanRow row) =>
        row switch
        {
            DayRow day => new(Day: plan.Timeline.IndexOf(day.Id)),
            DepotDayRow day => new(plan.Sites.Depot(day.Depot), Day: plan.Timeline.IndexOf(day.Day)),
            SkippedRow skip => new(plan.Sites.Stop(skip.Customer.Id), Day: plan.Timeline.IndexOf(skip.Day)),
            FleetRow fleet => new(plan.Sites.Depot(fleet.Depot)),
            NewDepotRow added => new(plan.Sites.Depot(added.Depot.Id)),
            PlantRow plant => new(plan.Sites.Plant(plant.Id)),
            FacilityUse use => new(plan.Sites.Stop(use.Facility.Id)),
            CheckedShipment sent => new(plan.Sites.Depot(sent.Shipment.Depot)),
            ShortageRow shortage => new(plan.Sites.Stop(shortage.Site)),
            _ => default,
        };
}
