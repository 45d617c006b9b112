using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Rules;
using LrpEngine.Routing.Rules.Days;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

/// <summary>
/// Ranks each customer's neighbours by their hours too, since two who cannot follow each other seldom trade places
/// (Vidal, Crainic, Gendreau and Prins 2013).
/// </summary>
internal sealed class TimedNeighbours
{
    // What a unit of waiting and of lateness between two customers count, in units of driving.
    private const float WaitWeight = 0.05f;
    private const float WarpWeight = 0.2f;

    // Two who admit no kind of vehicle in common count as so many times as far apart.
    private const float NoCommonKind = 3;

    // The candidates are so many times as many as a list holds.
    private const int Widening = 3;
    private const int Sample = 200;
    private const int CustomersPerTask = 256;

    private readonly RouteEngine engine;
    private readonly Network network;
    private readonly SiteTerms[] sites;
    private readonly Halt[] hours;
    private readonly KdTree tree;
    private readonly float speed;

    private TimedNeighbours(RouteEngine engine, DayTerms terms)
    {
        this.engine = engine;
        network = engine.Network;
        sites = terms.Sites;
        hours = terms.Halts;
        tree = new(network.Points, [.. Enumerable.Range(0, network.Customers)]);
        speed = UsualSpeed();
    }

    /// <summary>Changes the network's lists, before any chain reads them.</summary>
    public static void Rank(RouteEngine engine, WorkerPool workers)
    {
        if (
            engine.Network
            is not { Days: ({ HasDeadlines: true } or { HasAccessLimits: true }) and var terms, Customers: > 1 } network
        )
            return;
        var ranking = new TimedNeighbours(engine, terms);
        int tasks = (network.Customers + CustomersPerTask - 1) / CustomersPerTask;
        workers.ForEach(tasks, (_, task) => ranking.RankFrom(task * CustomersPerTask));
    }

    [MethodImpl(Compile.Hot)]
    private void RankFrom(int first)
    {
        var lists = network.Neighbours;
        Span<int> around = stackalloc int[Widening * lists.Count];
        Span<int> nearest = stackalloc int[lists.Count];
        Span<float> distances = stackalloc float[lists.Count];
        for (int customer = first; customer < Math.Min(network.Customers, first + CustomersPerTask); customer++)
        {
            // A table's lists know roads that the map does not, and those of a crowd at one point link all of it.
            var listed = lists[customer];
            bool keepsCandidates = engine.IsDirected || network.Points[listed[^1]] == network.Points[customer];
            var candidates = keepsCandidates ? listed : around[..tree.Nearest(network.Points[customer], around)];
            distances.Fill(float.PositiveInfinity);
            foreach (int other in candidates)
            {
                if (other != customer)
                    NeighbourLists.Offer(other, Remoteness(customer, other), nearest, distances);
            }

            lists.Set(customer, nearest);
        }
    }

    [MethodImpl(Compile.Inline)]
    private float Remoteness(int one, int other)
    {
        float length = engine.IsDirected
            ? (float)Math.Min(engine.Length(one, other), engine.Length(other, one))
            : network.Points[one].DistanceTo(network.Points[other]);
        float time = length / speed;
        if ((sites[one].Kinds & sites[other].Kinds) == 0)
            length *= NoCommonKind;
        return length
            + speed
                * float.MinNative(Mismatch(hours[one], time, hours[other]), Mismatch(hours[other], time, hours[one]));
    }

    /// <summary>The waiting and the lateness that one stop after another cannot avoid.</summary>
    [MethodImpl(Compile.Inline)]
    private static float Mismatch(Halt first, float travel, Halt second) =>
        WaitWeight * float.MaxNative(second.Earliest - (first.Latest + first.Stay + travel), 0)
        + WarpWeight * float.MaxNative(first.Earliest + first.Stay + travel - second.Latest, 0);

    private float UsualSpeed()
    {
        double length = 0;
        double time = 0;
        for (int customer = 0; customer < network.Customers; customer += 1 + network.Customers / Sample)
        {
            int other = network.Neighbours[customer][^1];
            if (engine.Length(customer, other) >= engine.NoRoad)
                continue;
            length += engine.Length(customer, other);
            time += engine.Time(customer, other);
        }

        return length > 0 && time > 0 ? (float)(length / time) : 1;
    }
}
