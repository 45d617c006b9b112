using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Osrm;

/// <summary>
/// In a table of distances an id names one place. This renames the depots, facilities and plants that share theirs,
/// wherever the problem names them.
/// </summary>
internal sealed class SharedIds(ProblemTables tables)
{
    // In the order in which they keep their ids.
    private static readonly (string Table, string Noun)[] Kinds =
    [
        ("customers", "customer"),
        ("depots", "depot"),
        ("facilities", "facility"),
        ("plants", "plant"),
    ];

    private readonly HashSet<string> taken = tables.SiteNames();
    private readonly Dictionary<string, (string Noun, (double?, double?) Position)> owners = [];

    public void Separate()
    {
        foreach (var (name, noun) in Kinds)
        {
            if (tables.Find(name) is not { } table)
                continue;
            var renamed = NewNames(table, noun);
            if (renamed.Count > 0)
                Rename(table, noun, renamed);
        }
    }

    private static void RenameIn(Table table, string field, Dictionary<string, string> renamed)
    {
        TextColumn cells = table.TextsIfAny(field);
        for (int row = 0; row < table.Rows; row++)
        {
            if (renamed.TryGetValue(cells.At(row), out string? name))
                table.Set(row, table.Schema.IndexOf(field), name);
        }
    }

    private Dictionary<string, string> NewNames(Table table, string noun)
    {
        Dictionary<string, string> renamed = [];
        for (int row = 0; row < table.Rows; row++)
        {
            string place = table.TextsIfAny("site")[row] ?? table.Texts("id").At(row);
            var position = (table.Numbers("latitude")[row], table.Numbers("longitude")[row]);
            if (owners.TryAdd(place, (noun, position)) || renamed.ContainsKey(place))
                continue;
            var owner = owners[place];

            // The legs that a problem has for one place hold for both its sites.
            bool isOnePlace = owner.Position == position || position.Item1 is null || owner.Position.Item1 is null;
            if (owner.Noun == noun || (isOnePlace && tables.Has("distances")))
                continue;
            renamed[place] = FreeName($"{noun}-{place}");
            tables.Diagnostics.Note(
                table.PlaceOf(row, "id"),
                $"the {noun} {Quote.Text(place)} is renamed {Quote.Text(renamed[place])}, "
                    + $"as a {owner.Noun} has the same id"
            );
        }
        return renamed;
    }

    private string FreeName(string wanted)
    {
        string name = wanted;
        for (int count = 2; !taken.Add(name); count++)
            name = $"{wanted}-{count}";
        return name;
    }

    private void Rename(Table sites, string noun, Dictionary<string, string> renamed)
    {
        RenameIn(sites, "id", renamed);
        RenameIn(sites, "site", renamed);
        RenameIn(tables.Settings, $"vehicle.{noun}", renamed);
        foreach (var table in tables.All)
            RenameIn(table, noun, renamed);
        ScenarioTable.Rewrite(tables, change => Renamed(change, sites, noun, renamed));
    }

    private ScenarioChange Renamed(ScenarioChange change, Table sites, string noun, Dictionary<string, string> renamed)
    {
        if (change.IsOfSites)
        {
            // An id that a plant shares with a depot means the depot.
            bool meansDepot = noun == "plant" && NamedRows.In(tables["depots"], change.Name).Length > 0;
            return meansDepot ? change : new(change.Kind, NewName(change.Name));
        }
        string[] parts = change.Name.Split('.');
        string value = parts[^1] == noun ? NewName(change.Value) : change.Value;
        var table = tables.Find(parts[0]);
        if (parts.Length < 3 || table is null || (table != sites && table.Schema.Keys[0] != noun))
            return change with { Value = value };

        // A row of a table with two keys may go by both.
        string row = string.Join('.', parts[1..^1]);
        bool hasSecondKey = table != sites && parts.Length > 3 && !renamed.ContainsKey(row);
        row = hasSecondKey ? $"{NewName(string.Join('.', parts[1..^2]))}.{parts[^2]}" : NewName(row);
        return new(change.Kind, $"{parts[0]}.{row}.{parts[^1]}", value);

        string NewName(string name) => renamed.GetValueOrDefault(name, name);
    }
}
