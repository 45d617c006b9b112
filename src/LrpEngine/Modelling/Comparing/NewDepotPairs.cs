namespace LrpEngine.Modelling;

/// <summary>Tells which new depots of two plans are the same one, perhaps in another place. Ids do not say.</summary>
internal static class NewDepotPairs
{
    /// <summary>
    /// Two are a pair if they stand at one point; or else if they have most of their customers in common; or else if
    /// the same customer is nearest to both.
    /// </summary>
    /// <returns>For an id of the second plan, that of the first.</returns>
    public static Dictionary<string, string> Of(ServedNetwork before, ServedNetwork after)
    {
        Dictionary<string, string> pairs = [];
        if (before.NewDepots.Count == 0 || after.NewDepots.Count == 0)
            return pairs;
        HashSet<string> taken = [];
        var atOnePoint = Alike(row => (row.Depot.X, row.Depot.Y));
        var nearOneCustomer = Alike(row => row.Nearest.Value?.Customer ?? "");
        foreach (var (was, now) in atOnePoint.Concat(SharingMost(before, after)).Concat(nearOneCustomer))
        {
            if (!pairs.ContainsKey(now) && taken.Add(was))
                pairs.Add(now, was);
        }
        return pairs;

        IEnumerable<(string, string)> Alike<TKey>(Func<NewDepotRow, TKey> key) =>
            before.NewDepots.Values.Join(after.NewDepots.Values, key, key, (was, now) => (was.Depot.Id, now.Depot.Id));
    }

    private static IEnumerable<(string Was, string Now)> SharingMost(ServedNetwork before, ServedNetwork after)
    {
        var countsBefore = CustomerCounts(before);
        var countsAfter = CustomerCounts(after);
        var shared =
            from customer in after.DepotsByCustomer
            from now in customer.Value.Where(after.NewDepots.ContainsKey)
            from was in before.DepotsByCustomer.GetValueOrDefault(customer.Key, []).Where(before.NewDepots.ContainsKey)
            select (Was: was, Now: now);
        return shared
            .CountBy(pair => pair)
            .Where(pair => 2 * pair.Value > Math.Max(countsBefore[pair.Key.Was], countsAfter[pair.Key.Now]))
            .OrderByDescending(pair => pair.Value)
            .Select(pair => pair.Key);
    }

    private static Dictionary<string, int> CustomerCounts(ServedNetwork network) =>
        network.DepotsByCustomer.Values.SelectMany(depots => depots).CountBy(depot => depot).ToDictionary();
}
