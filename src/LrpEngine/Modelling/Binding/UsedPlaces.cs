using LrpEngine.Geometry;

namespace LrpEngine.Modelling;

/// <summary>The places of a distance table that have a site which is not excluded, and what it says of them.</summary>
internal sealed class UsedPlaces
{
    private readonly Roads roads;
    private readonly bool[] isUsed;
    private readonly int count;

    public UsedPlaces(DistanceTable table, IEnumerable<SiteRow> sites)
    {
        roads = table.Roads;
        isUsed = new bool[table.Places.Count];
        foreach (var row in sites)
            isUsed[table.Places[row.Site.Place]] |= !row.IsExcluded;
        count = isUsed.Count(used => used);
    }

    /// <summary>Whether the table leaves out the way between this used place and another.</summary>
    public bool LacksPairWith(int place)
    {
        int paired = 0;
        foreach (int end in roads.EndsFrom(place))
            paired += isUsed[end] ? 1 : 0;
        return paired < count - 1;
    }

    public bool LacksAnyPair() => AnyUsed(LacksPairWith);

    public bool HasRoadWithoutDuration() => AnyUsed(HasRoadWithoutDuration);

    private bool HasRoadWithoutDuration(int place)
    {
        var ends = roads.EndsFrom(place);
        var legs = roads.RoadsFrom(place);
        for (int i = 0; i < ends.Length; i++)
        {
            if (isUsed[ends[i]] && double.IsFinite(legs[i].Distance) && double.IsNaN(legs[i].Duration))
                return true;
        }
        return false;
    }

    private bool AnyUsed(Func<int, bool> holds) =>
        Enumerable.Range(0, isUsed.Length).Any(place => isUsed[place] && holds(place));
}
