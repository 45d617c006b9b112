using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Routing.Rules;

/// <summary>How many routes each home has in a chain's plan, and what they pay for that, in transactions.</summary>
internal sealed class OwnershipLedger(OwnershipPrices prices)
{
    private readonly Journal<int> routes = new(prices.Homes);

    /// <inheritdoc cref="OwnershipPrices.Of" path="/param"/>
    public void Reset(int[]? otherRoutes)
    {
        routes.Commit();
        routes.Values.Clear();
        otherRoutes.AsSpan().CopyTo(routes.Values);
    }

    /// <summary>What so many more routes at a home add.</summary>
    [MethodImpl(Compile.Inline)]
    public double Increase(Home home, int more)
    {
        int number = prices.NumberOf(home);
        return prices.Between(number, routes[number], routes[number] + more);
    }

    /// <summary>What it adds to give a route another home.</summary>
    public double Shift(Home from, Home to) => Increase(from, -1) + Increase(to, 1);

    /// <summary>Books so many more routes at a home, and returns what that adds.</summary>
    public double Book(Home home, int more)
    {
        double increase = Increase(home, more);
        routes.Change(prices.NumberOf(home)) += more;
        return increase;
    }

    /// <summary>Returns what the transaction has added.</summary>
    public double Commit()
    {
        double added = 0;
        foreach (var (home, before) in routes.Changes)
            added += prices.Between(home, before, routes[home]);
        routes.Commit();
        return added;
    }

    public void Undo() => routes.Undo();
}
