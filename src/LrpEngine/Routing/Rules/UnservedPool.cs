using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>The customers of a chain who are on no route, each at its price, in transactions.</summary>
/// <param name="prices">By customer. It is infinite for one who must be served.</param>
internal sealed class UnservedPool(double[] prices)
{
    private readonly Journal<bool> isUnserved = new(prices.Length);

    /// <summary>
    /// The customers who have entered or left in this transaction, and whether each was in before it.
    /// </summary>
    public ReadOnlySpan<(int Index, bool Before)> Changes => isUnserved.Changes;

    /// <summary>How many are in it as of the last commit.</summary>
    public int Count { get; private set; }

    /// <summary>A penalty on top of each price, which is no part of the cost.</summary>
    public double Surcharge { get; set; }

    public double PriceOf(int customer) => prices[customer] + Surcharge;

    public bool Contains(int customer) => isUnserved[customer];

    public void Clear()
    {
        isUnserved.Commit();
        isUnserved.Values.Clear();
        Count = 0;
        Surcharge = 0;
    }

    /// <summary>Returns what that adds.</summary>
    public double Add(int customer)
    {
        isUnserved.Change(customer) = true;
        return PriceOf(customer);
    }

    /// <summary>Returns what that adds, which is negative.</summary>
    public double Remove(int customer)
    {
        isUnserved.Change(customer) = false;
        return -PriceOf(customer);
    }

    /// <summary>Returns what the transaction adds to the cost.</summary>
    public double Commit()
    {
        double cost = 0;
        foreach (var (customer, wasIn) in Changes)
        {
            if (Contains(customer) == wasIn)
                continue;
            cost += wasIn ? -prices[customer] : prices[customer];
            Count += wasIn ? -1 : 1;
        }

        isUnserved.Commit();
        return cost;
    }

    public void Undo() => isUnserved.Undo();
}
