using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Depots.FirstPlans;

/// <summary>
/// Routes one depot's customers by joining the ends that save most (Clarke and Wright 1964), among near neighbours
/// only.
/// </summary>
internal sealed class Savings
{
    private const int None = -1;

    // Neighbour lists stay inside a village, so the routes' ends then look for each other, up to so often.
    private const int EndPasses = 4;

    // How many of its nearest a customer or an end may be joined to.
    private const int Reach = 16;

    private readonly RouteEngine engine;
    private readonly Network network;
    private readonly int depot;
    private readonly int[] customers;
    private readonly Member[] members;
    private readonly List<long> order = [];
    private readonly List<long> pairs = [];

    // Null in a problem without a route rule.
    private readonly GrowingPaths? paths;
    private int routeCount;

    private Savings(RouteEngine engine, int depot, int[] customers)
    {
        this.engine = engine;
        network = engine.Network;
        this.depot = depot;
        this.customers = customers;
        routeCount = customers.Length;
        members = new Member[customers.Length];
        paths = engine.NewPaths(depot, customers);
        int home = network.SiteOf(depot);
        for (int i = 0; i < members.Length; i++)
        {
            members[i] = new()
            {
                Left = None,
                Right = None,
                OtherEnd = i,
                Load = network.Demand[customers[i]],

                Radius = MeanLength(home, customers[i]),
            };
            members[i].Length = 2 * members[i].Radius;
        }
    }

    /// <summary>At most <paramref name="maxRoutes"/> routes: if more are needed, some are overloaded or late.</summary>
    /// <param name="memberOf">Scratch space with an entry for every customer of the network.</param>
    [MethodImpl(Compile.Hot)]
    public static List<Route> Build(RouteEngine engine, int depot, int[] customers, int maxRoutes, int[] memberOf)
    {
        var savings = new Savings(engine, depot, customers);
        for (int i = 0; i < customers.Length; i++)
            memberOf[customers[i]] = i;
        for (int i = 0; i < customers.Length; i++)
        {
            var near = engine.Network.Neighbours[customers[i]];
            foreach (int neighbour in near[..Math.Min(near.Length, Reach)])
            {
                int other = memberOf[neighbour];
                if (other < i && customers[other] == neighbour)
                    savings.List(i, other);
            }
        }
        savings.JoinListed(int.MinValue, withinLimits: true);

        for (int pass = 0; pass < EndPasses; pass++)
        {
            if (!savings.JoinEnds(int.MinValue, withinLimits: true))
                break;
        }

        while (savings.routeCount > maxRoutes)
        {
            if (!savings.JoinEnds(maxRoutes, withinLimits: false))
                break;
        }

        return savings.Routes();
    }

    [MethodImpl(Compile.Hot)]
    private bool JoinEnds(int downTo, bool withinLimits)
    {
        List<int> ends = [];
        var points = new Point[members.Length];
        double lightest = double.PositiveInfinity;
        for (int i = 0; i < members.Length; i++)
        {
            if (members[i].Right == None)
                lightest = Math.Min(lightest, members[i].Load);
        }
        for (int i = 0; i < members.Length; i++)
        {
            points[i] = network.Points[customers[i]];
            if (members[i].Right == None && (!withinLimits || members[i].Load + lightest <= network.VehicleCapacity))
                ends.Add(i);
        }
        var tree = new KdTree(points, [.. ends]);
        Span<int> near = stackalloc int[Reach];
        for (int i = 0; i < ends.Count; i++)
        {
            int found = tree.Nearest(points[ends[i]], near);

            // A crowd of ends at one point would all find the same few, so each takes those that follow it instead.
            if (found == Reach && points[near[^1]] == points[ends[i]])
                for (int next = 0; next < Reach; next++)
                    near[next] = ends[(i + 1 + next) % ends.Count];
            foreach (int other in near[..found])
            {
                if (CanJoin(ends[i], other, withinLimits))
                    List(ends[i], other);
            }
        }
        return JoinListed(downTo, withinLimits);
    }

    [MethodImpl(Compile.Inline)]
    private void List(int a, int b)
    {
        order.Add(
            SortKey.Descending(
                (float)(members[a].Radius + members[b].Radius - MeanLength(customers[a], customers[b])),
                pairs.Count
            )
        );
        pairs.Add((long)a << 32 | (uint)b);
    }

    [MethodImpl(Compile.Hot)]
    private bool JoinListed(int downTo, bool withinLimits)
    {
        int before = routeCount;
        order.Sort();
        foreach (long key in order)
        {
            long pair = pairs[SortKey.IndexOf(key)];
            int a = (int)(pair >> 32);
            int b = (int)pair;
            if (routeCount > downTo && CanJoin(a, b, withinLimits))
                Join(a, b);
        }
        order.Clear();
        pairs.Clear();
        return routeCount < before;
    }

    [MethodImpl(Compile.Inline)]
    private bool CanJoin(int a, int b, bool withinLimits)
    {
        if (a == b || members[a].Right != None || members[b].Right != None || members[a].OtherEnd == b)
            return false;
        if (!withinLimits)
            return true;
        if (members[a].Load + members[b].Load > network.VehicleCapacity)
            return false;
        if (paths is not null && !paths.MayJoin(members[a].OtherEnd, a, b, members[b].OtherEnd))
            return false;

        // A mean of two directions is half as long as the one that is missing.
        if (network.HasGaps && MeanLength(customers[a], customers[b]) >= engine.NoRoad / 2)
            return false;
        return !network.HoldsStock || Pays(a, b);
    }

    /// <summary>
    /// A longer route makes every order of its stock dearer, so a shorter way in all may still cost more.
    /// </summary>
    private bool Pays(int a, int b) =>
        engine.Price(depot, JoinedLength(a, b), members[a].Load + members[b].Load)
        <= engine.Price(depot, members[a].Length, members[a].Load)
            + engine.Price(depot, members[b].Length, members[b].Load);

    private double JoinedLength(int a, int b) =>
        members[a].Length
        + members[b].Length
        - members[a].Radius
        - members[b].Radius
        + MeanLength(customers[a], customers[b]);

    private void Join(int a, int b)
    {
        int first = members[a].OtherEnd;
        int last = members[b].OtherEnd;
        double load = members[a].Load + members[b].Load;
        paths?.Join(first, a, b, last);
        if (network.HoldsStock)
        {
            members[first].Length = JoinedLength(a, b);
            members[last].Length = members[first].Length;
        }

        members[a].Link(b);
        members[b].Link(a);
        members[first].OtherEnd = last;
        members[first].Load = load;

        members[last].OtherEnd = first;
        members[last].Load = load;

        routeCount--;
    }

    private List<Route> Routes()
    {
        List<Route> routes = [];
        List<int> stops = [];
        for (int start = 0; start < members.Length; start++)
        {
            if (members[start].Right != None || members[start].OtherEnd < start)
                continue;
            stops.Clear();
            int last = None;
            int at = start;
            while (at != None)
            {
                stops.Add(customers[at]);
                int next = members[at].Left == last ? members[at].Right : members[at].Left;
                last = at;
                at = next;
            }

            var route = engine.Evaluate(depot, [.. stops]);
            if (engine.IsDirected)
            {
                stops.Reverse();
                var reversed = engine.Evaluate(depot, [.. stops]);
                if ((reversed.Excess, reversed.Cost).CompareTo((route.Excess, route.Cost)) < 0)
                    route = reversed;
            }
            routes.Add(route);
        }
        return routes;
    }

    private double MeanLength(int a, int b) =>
        engine.IsDirected ? (engine.Length(a, b) + engine.Length(b, a)) / 2 : engine.Length(a, b);

    /// <summary>
    /// A customer on an undirected path. It is an end while it has no right link, and only an end knows its route's
    /// totals.
    /// </summary>
    private struct Member
    {
        public int Left;
        public int Right;
        public int OtherEnd;
        public double Load;
        public double Length;

        /// <summary>The way from the depot.</summary>
        public double Radius;

        public void Link(int other)
        {
            if (Left == None)
                Left = other;
            else
                Right = other;
        }
    }
}
