namespace LrpEngine.Modelling;

/// <summary>Something that the user has named.</summary>
internal interface INamed
{
    string Id { get; }
}

internal static class Ids
{
    /// <summary>Each id's place in a list.</summary>
    public static Dictionary<string, int> IndexById(this IEnumerable<INamed> items)
    {
        var index = new Dictionary<string, int>(items.TryGetNonEnumeratedCount(out int count) ? count : 0);
        foreach (var item in items)
            index.Add(item.Id, index.Count);
        return index;
    }
}
