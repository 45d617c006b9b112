namespace LrpEngine.Formats.Sheets;

/// <summary>A sheet's rows, of which the first are held, so that a header can be looked for among them.</summary>
internal sealed class BufferedRows : IDisposable
{
    private readonly IEnumerator<SheetRow> rest;

    public BufferedRows(IEnumerable<SheetRow> rows)
    {
        rest = rows.GetEnumerator();
        while (Head.Count < Sheet.HeadRows && rest.MoveNext())
            Head.Add(rest.Current.Copy());
    }

    public List<SheetRow> Head { get; } = [];

    /// <summary>All rows after one of the head. They can be gone through only once.</summary>
    public IEnumerable<SheetRow> After(int index)
    {
        foreach (var row in Head.Skip(index + 1))
            yield return row;
        while (rest.MoveNext())
            yield return rest.Current;
    }

    public void Dispose() => rest.Dispose();
}
