using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>
/// Opens and closes sites in a problem's tables before they are bound, and frees what is tied to them. A fault is
/// reported under the name of the change.
/// </summary>
internal sealed class SiteChanges(ProblemTables tables)
{
    // Null in a model with one kind of vehicle. A supply chain's rows are single vehicles.
    private readonly Table? kinds = tables.Find("depots") is null ? null : tables.Find("vehicles");

    // Null in a supply chain.
    private readonly Table? sites = tables.Find("facilities") ?? tables.Find("depots");

    // The rows of those that have been opened here.
    private readonly List<int> opened = [];

    /// <summary>
    /// Makes a depot, a plant or a facility one that is paid for and open. It replaces the other rows of its site.
    /// </summary>
    public void Open(string id)
    {
        string option = $"--open {id}";
        if (sites is null)
            throw new InvalidInputException(
                option,
                "a supply chain has no sites to open; --close takes one's stock and bases away"
            );
        if (TrySetPlant(sites, id, "required"))
            return;
        int[] rows = NamedRows.Require(sites, id, option);
        if (rows is not [int row])
        {
            string sizes = string.Join(", ", rows.Select(sites.Texts("id").At).Select(Quote.Text));
            throw new InvalidInputException(option, $"{Quote.Text(id)} is a site; open one of its rows, {sizes}");
        }
        if (sites.TextsIfAny("site")[row] is { } site)
            ReplaceAlternatives(sites, row, site, option);
        SetStatus(sites, row, "required");
        opened.Add(row);
    }

    /// <summary>
    /// Bars a depot, all rows of a site, a plant or a facility, and frees the customers and vehicles that are tied to
    /// it. In a supply chain, a site loses its stock and bases.
    /// </summary>
    public void Close(string id)
    {
        string option = $"--close {id}";
        if (sites is null)
        {
            RemoveStocksAndBases(id, option);
            return;
        }
        if (TrySetPlant(sites, id, "excluded"))
            return;
        int[] rows = NamedRows.Require(sites, id, option);
        if (rows.Intersect(opened).Any())
            throw new InvalidInputException(option, "has a row that is given to --open");
        foreach (int row in rows)
            SetStatus(sites, row, "excluded");

        // A tie to the site holds while one of its rows may open, even if a closed row has the site's name.
        string? site = sites.TextsIfAny("site")[rows[0]];
        HashSet<string> names = [.. rows.Select(sites.Texts("id").At).Where(name => name != site)];
        if (site is not null && NamedRows.OfSite(sites, site).All(IsExcluded))
            names.Add(site);
        foreach (string name in names)
            FreeVehicles(name);
        int freed = Free(names.Contains);
        if (freed > 0)
        {
            string note =
                $"the {freed:N0} customers who were tied to {Quote.Text(id)} may now be served from any depot";
            tables.Diagnostics.Note(default, note);
        }

        bool IsExcluded(int row) => sites.Texts("status")[row] == "excluded";
    }

    /// <summary>Frees all customers from their depots.</summary>
    public void Unpin()
    {
        if (Free(_ => true) == 0)
            tables.Diagnostics.Note(default, "no customer is tied to a depot, so --unpin changes nothing");
    }

    /// <summary>Frees the customers of some depots, and returns how many they were.</summary>
    public int Free(Func<string, bool> isFreed)
    {
        var customers = tables.Find("customers");
        int field = customers?.Schema.IndexOf("depot") ?? -1;
        if (customers is null || field < 0)
            return 0;
        var depots = customers.Texts("depot");
        int freed = 0;
        for (int row = 0; row < customers.Rows; row++)
        {
            if (depots[row] is not { } depot || !isFreed(depot))
                continue;
            customers.Clear(row, field);
            freed++;
        }
        return freed;
    }

    private static void SetStatus(Table table, int row, string status) =>
        table.Set(row, table.Schema.IndexOf("status"), status);

    /// <summary>False unless the id is a plant's alone, in a model that chooses plants.</summary>
    private bool TrySetPlant(Table depots, string id, string status)
    {
        if (tables.Find("plants") is not { } plants || plants.Schema.IndexOf("status") < 0)
            return false;
        if (NamedRows.In(plants, id) is not [int row] || NamedRows.In(depots, id).Length > 0)
            return false;
        SetStatus(plants, row, status);
        return true;
    }

    /// <summary>The site's other rows are no longer required, and ties to them become ties to the site.</summary>
    private void ReplaceAlternatives(Table depots, int row, string site, string option)
    {
        TextColumn ids = depots.Texts("id");
        int[] others = Array.FindAll(NamedRows.OfSite(depots, site), other => other != row);
        if (others.Intersect(opened).Any())
            throw new InvalidInputException(
                option,
                $"another row of the site {Quote.Text(site)} is given to --open, and only one may open"
            );
        foreach (int other in others.Where(other => depots.Texts("status")[other] == "required"))
        {
            SetStatus(depots, other, "candidate");
            tables.Diagnostics.Note(default, $"{Quote.Text(ids.At(row))} replaces {Quote.Text(ids.At(other))}");
        }
        HashSet<string?> replaced = [.. others.Select(ids.At)];
        Retie(tables["customers"], "depot");
        if (kinds is null)
            return;
        Retie(kinds, "depot");
        Retie(tables.Settings, "vehicle.depot");

        void Retie(Table table, string field)
        {
            TextColumn ties = table.Texts(field);
            foreach (int tied in Enumerable.Range(0, table.Rows).Where(each => replaced.Contains(ties[each])))
                table.Set(tied, table.Schema.IndexOf(field), site);
        }
    }

    private void RemoveStocksAndBases(string id, string option)
    {
        // An unknown id is a fault, though there would be nothing to remove.
        NamedRows.Require(tables["sites"], id, option);
        foreach (var table in (Table[])[tables["stocks"], tables["bases"]])
            table.RemoveRows(row => table.Texts("site")[row] == id);
    }

    /// <summary>A closed depot's vehicles move, as its customers do.</summary>
    private void FreeVehicles(string depot)
    {
        if (kinds is null)
            return;
        var (table, name) = kinds.Rows > 0 ? (kinds, "depot") : (tables.Settings, "vehicle.depot");
        for (int row = 0; row < table.Rows; row++)
        {
            if (table.Texts(name)[row] != depot)
                continue;
            table.Clear(row, table.Schema.IndexOf(name));
            string which = table == kinds ? $" {Quote.Text(kinds.Texts("id").At(row))}" : "";
            tables.Diagnostics.Note(
                default,
                $"the vehicles{which} of {Quote.Text(depot)} may now start from any depot"
            );
        }
    }
}
