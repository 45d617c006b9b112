using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Formats.Osrm;

/// <summary>
/// The customers that no road joins to a depot both ways, and the other sites that none joins to anything.
/// </summary>
internal sealed class CutOffSites
{
    // So many rows may be added to keep estimates from reaching them.
    private const int MostBarredLegs = 2_000_000;

    private readonly Table legs;
    private readonly RoadSites sites;
    private readonly List<int>[] onward;
    private readonly List<int>[] backward;
    private readonly List<int>[] barred;

    public CutOffSites(Table legs, RoadSites sites)
    {
        this.legs = legs;
        this.sites = sites;
        onward = ListForEachPlace();
        backward = ListForEachPlace();
        barred = ListForEachPlace();
        ReadLegs();
        bool[] isReached = ReachedFromDepots(onward);
        bool[] isLeft = ReachedFromDepots(backward);

        // A site is cut off by the legs that are no road, not by those that the table lacks.
        Places = [.. Enumerable.Range(0, sites.Count).Where(place => barred[place].Count > 0 && IsCutOff(place))];

        bool IsCutOff(int place) =>
            !isReached[place] || !isLeft[place] || onward[place].Count == 0 || backward[place].Count == 0;
    }

    public int[] Places { get; }

    /// <summary>Says "no road" for their missing legs, which would be estimated. False if those are too many.</summary>
    public bool TryBarEstimates()
    {
        if ((long)Places.Length * sites.Count > Math.Min(MostBarredLegs, legs.Schema.MostRows - legs.Rows))
            return false;
        int[] others = [.. Enumerable.Range(0, sites.Count).Except(Places)];
        foreach (int from in Places)
        {
            foreach (int to in others.Except([.. onward[from], .. backward[from], .. barred[from]]))
            {
                legs.Add().With("from", sites.NameOf(from)).With("to", sites.NameOf(to));
                legs.SetInfinite(legs.Rows - 1, legs.Schema.IndexOf("distance"));
            }
        }
        return true;
    }

    private List<int>[] ListForEachPlace() => [.. Enumerable.Range(0, sites.Count).Select(_ => new List<int>())];

    private void ReadLegs()
    {
        TextColumn starts = legs.Texts("from");
        TextColumn ends = legs.Texts("to");
        NumberColumn lengths = legs.Numbers("distance");
        for (int row = 0; row < legs.Rows; row++)
        {
            int from = sites.Find(starts.At(row));
            int to = sites.Find(ends.At(row));
            if (from == to)
                continue;
            if (lengths[row] is double.PositiveInfinity)
            {
                barred[from].Add(to);
                barred[to].Add(from);
                continue;
            }
            Join(from, to);
            if (sites.HasRoad(to, from))
                Join(to, from);
        }
    }

    private void Join(int from, int to)
    {
        onward[from].Add(to);
        backward[to].Add(from);
    }

    private bool[] ReachedFromDepots(List<int>[] ends)
    {
        bool[] isReached = [.. Enumerable.Range(0, sites.Count).Select(IsStart)];
        Stack<int> open = new(Enumerable.Range(0, sites.Count).Where(IsStart));
        while (open.TryPop(out int from))
        {
            foreach (int to in ends[from].Where(to => !isReached[to]))
            {
                isReached[to] = true;
                open.Push(to);
            }
        }
        return isReached;

        // With only new depots, routes may start anywhere.
        bool IsStart(int place) => sites[place].Role != SiteRole.Customer || !sites.HasDepots;
    }
}
