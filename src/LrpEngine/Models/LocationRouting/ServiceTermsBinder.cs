using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.LocationRouting;

/// <summary>Reads what the customers ask of a visit.</summary>
/// <param name="kindIds">The rows of <c>vehicles</c>.</param>
internal sealed class ServiceTermsBinder(Table table, Dictionary<string, int> kindIds)
{
    private readonly NumberColumn volume = table.Numbers("volume");
    private readonly NumberColumn pickup = table.Numbers("pickup");
    private readonly NumberColumn pickupVolume = table.Numbers("pickupVolume");
    private readonly NumberColumn earliest = table.Numbers("earliest");
    private readonly NumberColumn latest = table.Numbers("latest");
    private readonly NumberColumn ready = table.Numbers("ready");
    private readonly NumberColumn unloadTime = table.Numbers("unloadTime");
    private readonly NumberColumn skipCost = table.Numbers("skipCost");
    private readonly TextColumn split = table.Texts("split");
    private readonly TextColumn vehicles = table.Texts("vehicles");
    private readonly NumberColumn maxDepotDistance = table.Numbers("maxDepotDistance");
    private readonly NumberColumn maxDepotTime = table.Numbers("maxDepotTime");

    // By their cell's text: many customers share a few lists.
    private readonly Dictionary<string, string[]> lists = [];

    /// <summary>Whether any customer has a value for any of the terms.</summary>
    public bool AreStated =>
        table.Schema.Fields.Index().Any(each => each.Item.Since > FormatVersions.First && table.Uses(each.Index));

    public ServiceTerms Of(int row)
    {
        var terms = new ServiceTerms
        {
            Volume = volume[row] ?? 0,
            Pickup = pickup[row] ?? 0,
            PickupVolume = pickupVolume[row] ?? 0,
            Earliest = earliest[row] ?? 0,
            Latest = latest[row] ?? double.PositiveInfinity,
            Ready = ready[row] ?? 0,
            UnloadTime = unloadTime[row] ?? 0,
            SkipCost = skipCost[row],
            Split = split.Flag(row) ?? false,
            Vehicles = KindsThatMayCall(row) is { Length: > 0 } some ? some : ServiceTerms.Plain.Vehicles,
            MaxDepotDistance = maxDepotDistance[row] ?? double.PositiveInfinity,
            MaxDepotTime = maxDepotTime[row] ?? double.PositiveInfinity,
        };
        return terms == ServiceTerms.Plain ? ServiceTerms.Plain : terms;
    }

    private string[] KindsThatMayCall(int row)
    {
        if (vehicles[row] is not { } text)
            return [];
        if (lists.TryGetValue(text, out string[]? known))
            return known;
        string[] ids = [.. IdList.Split(text).Distinct()];
        if (Array.Find(ids, id => !kindIds.ContainsKey(id)) is { } unknown)
            ReportUnknown(row, unknown);
        else
            lists.Add(text, ids);
        return ids;
    }

    private void ReportUnknown(int row, string id)
    {
        string hint = kindIds.Count > 0 ? Spelling.Hint(id, kindIds.Keys) : "; the problem has no such table of kinds";
        table.Error(row, "vehicles", $"{Quote.Text(id)} is not in vehicles{hint}", DiagnosticCode.UnknownId);
    }
}
