using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;
using LrpEngine.Routing.Rules;

namespace LrpEngine.Depots.FirstPlans;

/// <summary>
/// Hands overloads on from depot to neighbouring depot until they reach spare room, by moving and swapping customers.
/// Where depots must be almost exactly full, the room is too far from the overloads for a chain to find.
/// </summary>
/// <param name="served">Each depot's customers.</param>
/// <param name="room">What each depot has left; negative where it is overloaded.</param>
/// <param name="cost">What a customer costs at a depot.</param>
internal sealed class OverloadRelay(
    RouteEngine engine,
    Point[] depots,
    List<int>[] served,
    double[] room,
    Func<int, int, double> cost
)
{
    private const int Neighbours = 8;

    // It gives up after so many passes, or after so many in a row without a new least overload.
    private const int MostPasses = 400;
    private const int IdlePasses = 30;

    // An exchange looks at so many of each depot's customers: those that cost least to move.
    private const int Shortlist = 32;

    // Giving away more than the overload leaves a gap that is hard to fill, so it counts for more than giving too
    // little.
    private const double Overshoot = 4;

    private readonly Network network = engine.Network;

    /// <summary>Whether every overload found room.</summary>
    public bool Run()
    {
        int[] usable = [.. Enumerable.Range(0, room.Length).Where(depot => room[depot] > double.NegativeInfinity)];
        double spare = usable.Sum(depot => room[depot]);
        double least = double.PositiveInfinity;
        if (!(spare >= 0 && double.IsFinite(spare)))
            return false;
        var links = Links(usable);
        int idle = 0;
        for (int pass = 0; pass < MostPasses && idle < IdlePasses; pass++)
        {
            double overload = usable.Sum(depot => Math.Max(0, -room[depot]));
            if (overload == 0)
                return true;
            idle = overload < least ? 0 : idle + 1;
            least = Math.Min(least, overload);

            // Farthest first, so that one pass carries an overload the whole way.
            double sliver = spare / usable.Length / 2;
            foreach (var (depot, next) in PathsToRoom(usable, links, sliver))
                HandOn(depot, next);
        }
        return false;
    }

    private void HandOn(int depot, int next)
    {
        while (room[depot] < 0)
        {
            if (!TryExchange(depot, next))
                return;
        }
    }

    /// <summary>Each depot's nearest, and those to which it is among the nearest.</summary>
    private List<int>[] Links(int[] usable)
    {
        var tree = new KdTree(depots, [.. usable]);
        var near = new int[Math.Min(Neighbours + 1, usable.Length)];
        List<int>[] links = Array.ConvertAll(room, _ => new List<int>());
        foreach (int depot in usable)
        {
            tree.Nearest(depots[depot], near);
            links[depot].AddRange(near);
            foreach (int other in near)
                links[other].Add(depot);
        }
        return links;
    }

    /// <summary>
    /// Each depot's next one on the shortest way to a depot with more than a sliver of room. Squares favour short hops.
    /// </summary>
    private Stack<(int Depot, int Next)> PathsToRoom(int[] usable, List<int>[] links, double sliver)
    {
        var open = new PriorityQueue<(int Depot, int Next), double>();
        var isReached = new bool[room.Length];
        var paths = new Stack<(int, int)>();
        foreach (int depot in usable.Where(depot => room[depot] > sliver))
            open.Enqueue((depot, depot), 0);
        while (open.TryDequeue(out var hop, out double distance))
        {
            if (isReached[hop.Depot])
                continue;
            isReached[hop.Depot] = true;
            if (hop.Depot != hop.Next)
                paths.Push(hop);
            foreach (int other in links[hop.Depot])
            {
                if (!isReached[other] && room[other] <= sliver)
                    open.Enqueue((other, hop.Depot), distance + depots[other].SquaredDistanceTo(depots[hop.Depot]));
            }
        }
        return paths;
    }

    [MethodImpl(Compile.Hot)]
    private bool TryExchange(int from, int to)
    {
        const int Nobody = -1;
        double overload = -room[from];
        double price = engine.Scales.PerLoad;
        double least = double.PositiveInfinity;
        int given = Nobody;
        int taken = Nobody;
        (int Customer, double Rise)[] returning = [(Nobody, 0), .. Movable(to, from)];
        foreach (var (customer, rise) in Movable(from, to))
        {
            foreach (var (other, otherRise) in returning)
            {
                double shifted = network.Demand[customer] - (other == Nobody ? 0 : network.Demand[other]);
                double missed = Math.Max(overload - shifted, Overshoot * (shifted - overload));
                double score = rise + otherRise + price * missed;
                if (shifted > 0 && score < least)
                {
                    least = score;
                    given = customer;
                    taken = other;
                }
            }
        }
        if (given == Nobody)
            return false;
        Move(given, from, to);
        if (taken != Nobody)
            Move(taken, to, from);
        return true;
    }

    private IEnumerable<(int Customer, double Rise)> Movable(int from, int to) =>
        served[from]
            .Where(customer => network.PinnedDepot[customer] == Network.NotPinned)
            .Select(customer => (customer, Rise: cost(customer, to) - cost(customer, from)))
            .OrderBy(each => each.Rise)
            .Take(Shortlist);

    private void Move(int customer, int from, int to)
    {
        served[from].Remove(customer);
        served[to].Add(customer);
        (room[from], room[to]) = (room[from] + network.Demand[customer], room[to] - network.Demand[customer]);
    }
}
