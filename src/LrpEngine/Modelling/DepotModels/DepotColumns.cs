using LrpEngine.Tables;

namespace LrpEngine.Modelling.DepotModels;

/// <summary>Reads a depot's terms from a row. What the table has no field for keeps its default.</summary>
/// <param name="group">What the names of a group's settings begin with.</param>
internal sealed class DepotColumns(Table table, string group = "")
{
    private readonly TextColumn ids = table.TextsIfAny(group + "id");
    private readonly TextColumn sites = table.TextsIfAny(group + "site");
    private readonly TextColumn status = table.TextsIfAny(group + "status");
    private readonly NumberColumn opening = table.NumbersIfAny(group + "openingCost");
    private readonly NumberColumn capacity = table.NumbersIfAny(group + "capacity");
    private readonly NumberColumn handling = table.NumbersIfAny(group + "handlingCost");
    private readonly NumberColumn maxRoutes = table.NumbersIfAny(group + "maxRoutes");
    private readonly NumberColumn earliest = table.NumbersIfAny(group + "earliest");
    private readonly NumberColumn latest = table.NumbersIfAny(group + "latest");
    private readonly NumberColumn loadTime = table.NumbersIfAny(group + "loadTime");

    public DepotNode Read(int row, (double X, double Y) position) =>
        new(ids.At(row))
        {
            X = position.X,
            Y = position.Y,
            Site = sites[row],
            OpeningCost = opening[row] ?? 0,
            Capacity = capacity[row] ?? double.PositiveInfinity,
            HandlingCost = handling[row] ?? 0,
            MaxRoutes = (int?)maxRoutes[row],
            Status = SiteBinder.StatusOf(status[row]),
            Earliest = earliest[row] ?? 0,
            Latest = latest[row] ?? double.PositiveInfinity,
            LoadTime = loadTime[row] ?? 0,
        };
}
