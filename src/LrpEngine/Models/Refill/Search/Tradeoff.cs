using CommunityToolkit.HighPerformance;

namespace LrpEngine.Models.Refill.Search;

/// <summary>What a choice of refills adds in cost and time.</summary>
/// <param name="Gap">Where its last refill is. A later one leaves more in the vehicle, and so is better.</param>
internal abstract record Tradeoff(double Cost, double Time, int Gap)
{
    /// <summary>Adds a choice to a Pareto front unless another is as good, and drops those that it dominates.</summary>
    /// <param name="timed">Whether time counts.</param>
    public static bool TryAdd<T>(List<T> front, T choice, bool timed)
        where T : Tradeoff
    {
        foreach (var other in front.AsSpan())
        {
            if (other.Dominates(choice, timed))
                return false;
        }

        for (int i = front.Count - 1; i >= 0; i--)
        {
            if (choice.Dominates(front[i], timed))
                front.RemoveAt(i);
        }

        front.Add(choice);
        return true;
    }

    private bool Dominates(Tradeoff other, bool timed) =>
        Cost <= other.Cost && Gap >= other.Gap && (!timed || Time <= other.Time);
}
