namespace LrpEngine.Search;

/// <summary>Ever better plans. Of many, it keeps the first, the last and evenly some between.</summary>
internal sealed class PlanTrace
{
    public const int MostPoints = 1000;

    private List<ProfilePoint> kept = [];
    private long stride = 1;
    private long count;

    public ProfilePoint? Last { get; private set; }

    public IEnumerable<ProfilePoint> Points => Last is null || Last == kept[^1] ? kept : kept.Append(Last);

    public void Add(ProfilePoint point)
    {
        if (count % stride == 0)
            kept.Add(point);
        count++;
        Last = point;
        if (kept.Count < MostPoints)
            return;
        kept = [.. kept.Where((_, index) => index % 2 == 0)];
        stride *= 2;
    }
}
