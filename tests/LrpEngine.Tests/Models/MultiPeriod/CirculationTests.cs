using LrpEngine.Models.MultiPeriod.Search;
using LrpEngine.Tests.Support;

namespace LrpEngine.Tests.Models.MultiPeriod;

/// <summary>With whole bounds some best flow is whole, so trying all whole flows finds the optimum.</summary>
public sealed class CirculationTests
{
    private const int Nodes = 4;

    [SeededProperty(MaxTest = 400)]
    public void No_flow_with_the_same_balances_is_cheaper(int seed)
    {
        var arcs = Draw(seed, startsInside: true);
        Assert.Equal(LeastCost(arcs), Minimise(arcs).Cost);
    }

    [SeededProperty(MaxTest = 400)]
    public void A_flow_outside_its_bounds_is_brought_inside_just_if_it_can_be(int seed)
    {
        var arcs = Draw(seed, startsInside: false);
        var (cost, excess) = Minimise(arcs);
        Assert.Equal(LeastCost(arcs), excess == 0 ? cost : null);
    }

    /// <summary>Also checks that the flows keep their balances, and agree with the cost and excess.</summary>
    private static Charge Minimise(Arc[] arcs)
    {
        var circulation = new Circulation();
        int[] nodes = [.. Enumerable.Range(0, Nodes).Select(_ => circulation.AddNode())];
        int[] ids = Array.ConvertAll(arcs, arc =>
            circulation.AddArc(nodes[arc.From], nodes[arc.To], (arc.Lower, arc.Upper), arc.Cost, arc.Flow, slack: 0)
        );
        double cost = circulation.Minimise(_ => false);

        Arc[] found = [.. arcs.Zip(ids, (arc, id) => arc with { Flow = circulation.FlowOn(id) })];
        Assert.Equal(Balances(arcs), Balances(found));
        Assert.Equal(CostOf(found), cost);
        Assert.Equal(found.Sum(arc => arc.Outside), circulation.Excess);
        return new(cost, circulation.Excess);
    }

    private static Arc[] Draw(int seed, bool startsInside)
    {
        var random = new Random(seed);
        var arcs = new Arc[random.Next(3, 8)];
        for (int i = 0; i < arcs.Length; i++)
        {
            int from = random.Next(Nodes);
            int to = (from + random.Next(1, Nodes)) % Nodes;
            int lower = random.Next(3);
            int upper = lower + random.Next(3);
            int stray = startsInside ? 0 : random.Next(2);
            arcs[i] = new(
                from,
                to,
                lower,
                upper,
                Cost: random.Next(-5, 6),
                Flow: random.Next(lower - stray, upper + stray + 1)
            );
        }

        return arcs;
    }

    /// <summary>Null if no flow within the bounds has the arcs' balances.</summary>
    private static double? LeastCost(Arc[] arcs)
    {
        double[] balances = Balances(arcs);
        return AllFlows(arcs).Where(flow => Balances(flow).SequenceEqual(balances)).Min(flow => (double?)CostOf(flow));
    }

    private static IEnumerable<Arc[]> AllFlows(Arc[] arcs)
    {
        if (arcs.Length == 0)
        {
            yield return [];
            yield break;
        }

        foreach (var rest in AllFlows(arcs[1..]))
        {
            for (int flow = arcs[0].Lower; flow <= arcs[0].Upper; flow++)
                yield return [arcs[0] with { Flow = flow }, .. rest];
        }
    }

    private static double CostOf(Arc[] arcs) => arcs.Sum(arc => arc.Cost * arc.Flow);

    private static double[] Balances(Arc[] arcs)
    {
        var balances = new double[Nodes];
        foreach (var arc in arcs)
        {
            balances[arc.From] -= arc.Flow;
            balances[arc.To] += arc.Flow;
        }

        return balances;
    }

    private sealed record Arc(int From, int To, int Lower, int Upper, double Cost, double Flow)
    {
        public double Outside => Math.Abs(Flow - Math.Clamp(Flow, Lower, Upper));
    }
}
