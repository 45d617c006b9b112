using LrpEngine.Tables;

namespace LrpEngine.Modelling;

/// <summary>How generators add sites to their tables.</summary>
internal static class GeneratedSites
{
    public static NewRow AddSite(this Table table, string id, (double X, double Y) position) =>
        table.Add().With("id", id).With("x", position.X).With("y", position.Y);

    /// <summary>The numbers of a column, without its empty cells.</summary>
    public static IEnumerable<double> Values(this Table table, string field)
    {
        NumberColumn numbers = table.Numbers(field);
        return Enumerable.Range(0, table.Rows).Select(row => numbers[row]).OfType<double>();
    }

    /// <summary>Adds one anywhere in the square whose coordinates run from low to high.</summary>
    public static NewRow AddRandomSite(this Table table, string id, double low, double high, ref Rng random)
    {
        double x = random.Between(low, high, decimals: 2);
        double y = random.Between(low, high, decimals: 2);
        return table.AddSite(id, (x, y));
    }
}
