namespace LrpEngine.Modelling;

/// <summary>Finds a table's duplicates, by keeping the first row for each of some numbered keys.</summary>
internal readonly struct FirstRows(int keys)
{
    // One more than the row, so that a new array means "no row yet".
    private readonly int[] rowAfter = new int[keys];

    /// <summary>False if an <paramref name="earlier"/> row has the key.</summary>
    public bool TryAdd(int key, int row, out int earlier)
    {
        earlier = rowAfter[key] - 1;
        if (earlier >= 0)
            return false;
        rowAfter[key] = row + 1;
        return true;
    }
}
