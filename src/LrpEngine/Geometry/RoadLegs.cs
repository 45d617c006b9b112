using System.Runtime.CompilerServices;

namespace LrpEngine.Geometry;

/// <summary>The legs between sites under a distance table, looked up row by row.</summary>
internal sealed class RoadLegs
{
    private readonly Roads roads;
    private readonly int[] placeOf;
    private readonly Func<int, int, double>? estimate;
    private readonly LegRule rule;
    private readonly LegRounder rounder;

    /// <param name="estimate">Prices the pairs that the table leaves out; without it they cannot be driven.</param>
    /// <param name="longestEstimate">A bound on the legs of <paramref name="estimate"/>.</param>
    [MethodImpl(Compile.Hot)]
    public RoadLegs(Roads roads, int[] placeOf, LegRule rule, Func<int, int, double>? estimate, double longestEstimate)
    {
        this.roads = roads;
        this.placeOf = placeOf;
        this.rule = rule;
        this.estimate = estimate;
        rounder = new(rule.Rounding, rule.Decimals);
        double longest = longestEstimate;
        for (int place = 0; place < roads.Places; place++)
        {
            MayBlock |= estimate is null && roads.EndsFrom(place).Length < roads.Places - 1;
            foreach (var road in roads.RoadsFrom(place))
            {
                if (double.IsFinite(road.Distance))
                    longest = Math.Max(longest, rounder.Exact(rule.Scale * road.Distance));
                else
                    MayBlock = true;
            }
        }

        // No route has more legs than there are sites.
        Blocked = longest > 0 ? 2 * longest * (placeOf.Length + 1) : 1;
        Prohibitive = rule.Scale * ProhibitiveRoads.Threshold(roads) / 2;
    }

    public int Sites => placeOf.Length;

    /// <inheritdoc cref="IMetric.Blocked"/>
    public double Blocked { get; }

    public bool MayBlock { get; }

    /// <summary>Whether a pair that the table leaves out can be driven.</summary>
    public bool Estimates => estimate is not null;

    /// <summary>
    /// A length between the real legs and those that stand for "no road"; infinite if there are none.
    /// </summary>
    public double Prohibitive { get; }

    [MethodImpl(Compile.Hot)]
    public double Length(int from, int to)
    {
        if (!roads.TryFind(placeOf[from], placeOf[to], out var road))
            return Unlisted(from, to);
        return double.IsFinite(road.Distance) ? rounder.Exact(rule.Scale * road.Distance) : Blocked;
    }

    /// <summary>A blocked leg takes no time, so that it is one violation and not two.</summary>
    [MethodImpl(Compile.Hot)]
    public double Time(int from, int to)
    {
        double length = Length(from, to);
        if (length >= Blocked)
            return 0;
        bool isGiven = roads.TryFind(placeOf[from], placeOf[to], out var road) && !double.IsNaN(road.Duration);
        return isGiven ? road.Duration : TimeBySpeed(length);
    }

    /// <summary>The length of a leg that the table leaves out.</summary>
    [MethodImpl(Compile.Inline)]
    public double Unlisted(int from, int to) => estimate?.Invoke(from, to) ?? Blocked;

    [MethodImpl(Compile.Inline)]
    public double TimeBySpeed(double length) => length >= Blocked ? 0 : length / rule.Speed;

    /// <summary>For the table's places. A new depot is at none of them.</summary>
    public int[][] SitesAtEachPlace()
    {
        var sites = Enumerable.Range(0, Sites).ToLookup(site => placeOf[site]);
        return [.. Enumerable.Range(0, roads.Places).Select(place => sites[place].ToArray())];
    }

    /// <summary>Adds the sites that the table pairs with one, and those at its own place.</summary>
    [MethodImpl(Compile.Hot)]
    public void AddListedEnds(int site, int[][] sitesAt, List<int> ends)
    {
        int place = placeOf[site];
        if (place >= roads.Places)
        {
            ends.Add(site);
            return;
        }
        ends.AddRange(sitesAt[place]);
        foreach (int other in roads.EndsFrom(place))
            ends.AddRange(sitesAt[other]);
    }
}
