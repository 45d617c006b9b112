using LrpEngine.Models.Refill.Search;

namespace LrpEngine.Baselines.Setak;

/// <summary>The genetic algorithm of Setak et al.: its section 4.1, with the parameters of its table 5.</summary>
internal sealed class Genetic(OrderRun run)
{
    private const int Generations = 300;
    private const int Size = 50;
    private const double CrossoverRate = 0.7;
    private const double MutationRate = 0.2;
    private const double EliteRate = 0.1;

    public RefillPlan Run()
    {
        List<Member> population = [.. Enumerable.Range(0, Size).Select(_ => Born(run.RandomOrder()))];
        for (int generation = 0; generation < Generations && run.Customers > 1 && !run.MustStop; generation++)
        {
            List<Member> pool = [.. population];
            while (pool.Count < Size + CrossoverRate * Size)
            {
                var mother = population[Spin(population)].Order;
                var father = population[Spin(population)].Order;
                int cut = 1 + run.Random.Below(run.Customers - 1);
                pool.Add(Born(Mutated(Cross(mother, father, cut))));
                pool.Add(Born(Mutated(Cross(father, mother, cut))));
            }
            pool = [.. pool.OrderBy(member => member.Cost)];
            population = pool[..(int)(EliteRate * Size)];
            pool.RemoveRange(0, population.Count);
            while (population.Count < Size)
            {
                int drawn = Spin(pool);
                population.Add(pool[drawn]);
                pool.RemoveAt(drawn);
            }
        }
        return run.Best;
    }

    /// <summary>One parent up to the cut, and then the other customers in the other parent's order.</summary>
    private static int[] Cross(int[] first, int[] second, int cut) => [.. first[..cut], .. second.Except(first[..cut])];

    private Member Born(int[] order) => new(order, run.Evaluate(order));

    private int[] Mutated(int[] order)
    {
        if (!run.Random.Chance(MutationRate))
            return order;
        int from = run.Random.Below(order.Length);
        new Move(
            (MoveKind)run.Random.Below(3),
            from,
            (from + 1 + run.Random.Below(order.Length - 1)) % order.Length
        ).Apply(order);
        return order;
    }

    /// <summary>The roulette wheel. A member's fitness is how much cheaper it is than the worst.</summary>
    private int Spin(List<Member> members)
    {
        double worst = members.Max(member => member.Cost) * (1 + 1e-9) + 1e-300;
        double left = run.Random.NextDouble() * members.Sum(member => worst - member.Cost);
        int index = 0;
        while (index < members.Count - 1 && (left -= worst - members[index].Cost) > 0)
            index++;
        return index;
    }

    private sealed record Member(int[] Order, double Cost);
}
