using LrpEngine.Models.Refill.Search;

namespace LrpEngine.Baselines.Setak;

/// <summary>The genetic algorithm of Setak et al.: its section 4.1, with the parameters of its table 5.</summary>
internal sealed class Genetic(SetakRun run)
{
    private const int Generations = 300;
    private const int PopulationSize = 50;
    private const double CrossoverRate = 0.7;
    private const double MutationRate = 0.2;
    private const double EliteRate = 0.1;

    // Ours: the worst member keeps a sliver of the roulette wheel, so that it turns when all costs are equal, or 0.
    private const double RelativeSliver = 1e-9;
    private const double AbsoluteSliver = 1e-300;

    public RefillPlan Run()
    {
        List<Member> population = [];
        while (population.Count < PopulationSize)
            population.Add(Evaluate(run.RandomOrder()));
        for (int generation = 0; generation < Generations && run.Customers > 1 && !run.MustStop; generation++)
            population = Survivors([.. population, .. Offspring(population)]);
        return run.Best;
    }

    private List<Member> Offspring(List<Member> population)
    {
        List<Member> children = [];
        while (children.Count < CrossoverRate * PopulationSize)
        {
            var mother = population[SpinRoulette(population)].Order;
            var father = population[SpinRoulette(population)].Order;
            int cut = 1 + run.Random.Below(run.Customers - 1);
            children.Add(Child(mother, father, cut));
            children.Add(Child(father, mother, cut));
        }
        return children;
    }

    /// <summary>The elite, and then members drawn from the rest.</summary>
    private List<Member> Survivors(List<Member> members)
    {
        List<Member> cheapestFirst = [.. members.OrderBy(member => member.Cost)];
        int elite = (int)(EliteRate * PopulationSize);
        var survivors = cheapestFirst[..elite];
        var rest = cheapestFirst[elite..];
        while (survivors.Count < PopulationSize)
        {
            int drawn = SpinRoulette(rest);
            survivors.Add(rest[drawn]);
            rest.RemoveAt(drawn);
        }
        return survivors;
    }

    /// <summary>One parent up to the cut, and then the other customers in the other parent's order.</summary>
    private Member Child(int[] first, int[] second, int cut)
    {
        int[] head = first[..cut];
        int[] order = [.. head, .. second.Except(head)];
        if (run.Random.Chance(MutationRate))
            Mutate(order);
        return Evaluate(order);
    }

    private void Mutate(int[] order)
    {
        int from = run.Random.Below(order.Length);
        var kind = (MoveKind)run.Random.Below(Move.Kinds);
        int offset = 1 + run.Random.Below(order.Length - 1);
        new Move(kind, from, (from + offset) % order.Length).Apply(order);
    }

    private Member Evaluate(int[] order) => new(order, run.Evaluate(order));

    /// <summary>Draws a position. A member's fitness is how much cheaper it is than the worst.</summary>
    private int SpinRoulette(List<Member> members)
    {
        double ceiling = members.Max(member => member.Cost) * (1 + RelativeSliver) + AbsoluteSliver;
        double Fitness(Member member) => ceiling - member.Cost;
        double left = run.Random.NextDouble() * members.Sum(Fitness);
        for (int i = 0; i < members.Count - 1; i++)
        {
            left -= Fitness(members[i]);
            if (left <= 0)
                return i;
        }
        return members.Count - 1;
    }

    private sealed record Member(int[] Order, double Cost);
}
