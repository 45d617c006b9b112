namespace LrpEngine.Exact.Formulations.Days;

/// <summary>Keeps each item that no other with the same key dominates. Of equals, the first stays.</summary>
internal sealed class ParetoFronts<TKey, TItem>(Func<TItem, TKey> keyOf, Func<TItem, TItem, bool> dominates)
    where TKey : notnull
{
    private readonly Dictionary<TKey, List<TItem>> fronts = [];

    public IEnumerable<TItem> Items => fronts.Values.SelectMany(front => front);

    public int Keys => fronts.Count;

    public void Offer(TItem item)
    {
        var key = keyOf(item);
        if (!fronts.TryGetValue(key, out var front))
        {
            fronts[key] = [item];
            return;
        }
        if (front.Exists(kept => dominates(kept, item)))
            return;
        front.RemoveAll(kept => dominates(item, kept));
        front.Add(item);
    }
}
