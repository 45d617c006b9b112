using LrpEngine.Models.Refill.Search;

namespace LrpEngine.Baselines.Setak;

/// <summary>The tabu search of Setak et al.: its section 4.2, with the parameters of its table 5.</summary>
/// <param name="isPrinted">Whether it moves only to a cheaper order, as line 7 of table 4 says.</param>
internal sealed class Tabu(SetakRun run, bool isPrinted)
{
    private const int Iterations = 50;

    private readonly Queue<Move> tabuList = [];

    public RefillPlan Run()
    {
        int[] order = run.RandomOrder();
        int tenure = order.Length;
        double bestCost = run.Evaluate(order);
        for (int iteration = 0; iteration < Iterations && !run.MustStop; iteration++)
        {
            if (BestNeighbour(order, bestCost) is not { } neighbour)
                break;
            if (!isPrinted || neighbour.Cost < bestCost)
                neighbour.Move.Apply(order);
            bestCost = Math.Min(bestCost, neighbour.Cost);
            tabuList.Enqueue(neighbour.Move.Inverse);
            if (tabuList.Count > tenure)
                tabuList.Dequeue();
        }
        return run.Best;
    }

    /// <summary>A tabu move is allowed only if it leads below <paramref name="aspiration"/>.</summary>
    private Neighbour? BestNeighbour(int[] order, double aspiration)
    {
        Neighbour? best = null;
        int[] trial = new int[order.Length];
        foreach (var move in Moves(order.Length).TakeWhile(_ => !run.MustStop))
        {
            order.CopyTo(trial, 0);
            move.Apply(trial);
            double cost = run.Evaluate(trial);
            bool isCheapest = cost < (best?.Cost ?? double.PositiveInfinity);
            if (isCheapest && (cost < aspiration || !tabuList.Contains(move)))
                best = new(move, cost);
        }
        return best;
    }

    /// <summary>Every different change: between near positions the three kinds coincide.</summary>
    private static IEnumerable<Move> Moves(int customers)
    {
        for (int from = 0; from < customers; from++)
        {
            for (int to = 0; to < customers; to++)
            {
                if (to > from)
                    yield return new(MoveKind.Swap, from, to);
                if (to > from + 2)
                    yield return new(MoveKind.Inversion, from, to);
                if (Math.Abs(to - from) > 1)
                    yield return new(MoveKind.Insertion, from, to);
            }
        }
    }

    private readonly record struct Neighbour(Move Move, double Cost);
}
