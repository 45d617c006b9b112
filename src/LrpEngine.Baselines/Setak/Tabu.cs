using LrpEngine.Models.Refill.Search;

namespace LrpEngine.Baselines.Setak;

/// <summary>The tabu search of Setak et al.: its section 4.2, with the parameters of its table 5.</summary>
internal sealed class Tabu(OrderRun run)
{
    private const int Iterations = 50;

    public RefillPlan Run()
    {
        int[] order = run.RandomOrder();
        int[] tried = new int[order.Length];
        double best = run.Evaluate(order);
        Queue<Move> forbidden = [];
        for (int iteration = 0; iteration < Iterations && !run.MustStop; iteration++)
        {
            (Move? chosen, double least) = (null, double.PositiveInfinity);
            foreach (var move in Moves(order.Length).TakeWhile(_ => !run.MustStop))
            {
                order.CopyTo(tried, 0);
                move.Apply(tried);
                if (run.Evaluate(tried) is var cost && cost < least && (cost < best || !forbidden.Contains(move)))
                {
                    chosen = move;
                    least = cost;
                }
            }
            if (chosen is not { } made)
                break;
            made.Apply(order);
            best = Math.Min(best, least);
            forbidden.Enqueue(made.Kind == MoveKind.Insertion ? new(made.Kind, made.To, made.From) : made);
            if (forbidden.Count > order.Length)
                forbidden.Dequeue();
        }
        return run.Best;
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
}
