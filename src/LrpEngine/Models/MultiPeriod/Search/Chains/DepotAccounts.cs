using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// What each depot of a chain ships in each period, and what that costs. Bookings form a transaction that is settled,
/// and then committed or undone.
/// </summary>
internal sealed class DepotAccounts(Horizon horizon)
{
    private readonly LotSizing lots = new(horizon.Periods);
    private readonly Journal<Account> accounts = new(horizon.Depots.Length);

    // By depot and period.
    private readonly JournalledRows<double> shipped = ByPeriod<double>(horizon);
    private readonly JournalledRows<int> routes = ByPeriod<int>(horizon);
    private readonly Rows margins = new(horizon.Depots.Length, horizon.Periods);

    private int[] cheapestIdleFirst = [];
    private int fewestOpen;
    private int mostOpen;
    private int depotsOverLimit;
    private int open;
    private int committedOpen;

    // For too few or too many open depots.
    private Charge countCharge;
    private Charge committedCountCharge;

    /// <summary>Whether the committed depots keep their limits.</summary>
    public bool IsFeasible => depotsOverLimit == 0 && committedCountCharge.Excess == 0;

    /// <summary>How many more depots may open.</summary>
    public int Openings => mostOpen - open;

    /// <summary>
    /// Empties a unit's depots, and returns what they then cost. Unless they stay open, used or not, the problem's
    /// limits on their number hold.
    /// </summary>
    public double Reset(PeriodUnit unit)
    {
        int[] depots = unit.Depots;
        bool staysOpen = unit.DepotsStayOpen;
        Undo();
        open = 0;
        depotsOverLimit = 0;
        fewestOpen = staysOpen ? 0 : horizon.Network.FewestOpen;
        mostOpen = staysOpen ? depots.Length : horizon.Network.MostOpen;
        double cost = 0;
        foreach (int depot in depots)
        {
            Empty(depot, staysOpen, unit.Part?.Depot == depot ? unit.Part : null);
            cost += accounts[depot].Charge.Cost;
            open += accounts[depot].IsOpen ? 1 : 0;
            depotsOverLimit += accounts[depot].IsOverLimit ? 1 : 0;
        }

        cheapestIdleFirst = fewestOpen == 0 ? [] : [.. depots.OrderBy(IdleRank)];
        countCharge = PriceCount();
        Commit();
        return cost + countCharge.Cost;

        (double, double) IdleRank(int depot) => (accounts[depot].Idle.Excess, accounts[depot].Idle.Cost);
    }

    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<double> ShippedBy(int depot) => shipped[depot];

    /// <summary>The depot's initial stock and production, less all that it ships. Negative if it needs more.</summary>
    [MethodImpl(Compile.Inline)]
    public double OwnGoodsLeft(int depot)
    {
        var terms = horizon.Depots[depot];
        double left = terms.InitialStock + horizon.Periods * (terms.Production ?? 0);
        foreach (double load in shipped[depot])
            left -= load;
        return left;
    }

    /// <summary>
    /// What a further unit in each period would add to the depot's stock cost, as of the last commit.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<double> MarginsOf(int depot) => margins[depot];

    /// <summary>The depot's number of routes in each period.</summary>
    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<int> RoutesOf(int depot) => routes[depot];

    /// <summary>The vehicles that the depot's busiest period needs.</summary>
    [MethodImpl(Compile.Inline)]
    public int FleetOf(int depot)
    {
        int fleet = 0;
        foreach (int count in RoutesOf(depot))
            fleet = Math.Max(fleet, count);
        return fleet;
    }

    /// <summary>The most routes that a period may have.</summary>
    [MethodImpl(Compile.Inline)]
    public int MaxRoutesOf(int depot) => accounts[depot].MaxRoutes;

    public bool IsOpen(int depot) => accounts[depot].IsOpen;

    /// <summary>What the depot costs if it is open and ships nothing.</summary>
    public double IdleCost(int depot) => accounts[depot].Idle.Cost;

    /// <summary>Books a change in one period's load and number of routes.</summary>
    [MethodImpl(Compile.Inline)]
    public void Book(int depot, int period, double load, int routeCount)
    {
        ref var account = ref accounts.Change(depot);
        if (routeCount != 0)
        {
            open -= account.IsOpen ? 1 : 0;
            account.Routes += routeCount;
            routes.Change(depot)[period] += routeCount;
            open += account.IsOpen ? 1 : 0;
        }

        // Without a route, rounding would leave a trace of the load, and an order for it.
        ref double total = ref shipped.Change(depot)[period];
        total = routes[depot][period] == 0 ? 0 : total + load;
    }

    /// <summary>Prices the depots that were booked on, and returns the rise since the last call or commit.</summary>
    [MethodImpl(Compile.Hot)]
    public Charge Settle()
    {
        var rise = default(Charge) - countCharge;
        foreach (ref readonly var change in accounts.Changes)
        {
            ref var account = ref accounts.Change(change.Index);
            rise -= account.Charge;
            account.Charge = Price(change.Index);
            rise += account.Charge;
        }

        countCharge = PriceCount();
        return rise + countCharge;
    }

    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        foreach (ref readonly var change in accounts.Changes)
        {
            depotsOverLimit -= change.Before.IsOverLimit ? 1 : 0;
            depotsOverLimit += accounts[change.Index].IsOverLimit ? 1 : 0;
            RefreshMargins(change.Index);
        }

        accounts.Commit();
        shipped.Commit();
        routes.Commit();
        committedOpen = open;
        committedCountCharge = countCharge;
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        accounts.Undo();
        shipped.Undo();
        routes.Undo();
        open = committedOpen;
        countCharge = committedCountCharge;
    }

    private static JournalledRows<T> ByPeriod<T>(Horizon horizon)
        where T : struct => new(horizon.Depots.Length, horizon.Periods, mostChanges: horizon.Depots.Length);

    private void Empty(int depot, bool staysOpen, DepotPart? part)
    {
        shipped.Writable(depot).Clear();
        routes.Writable(depot).Clear();
        var terms = horizon.Depots[depot];
        var idleStock = lots.Price(terms, shipped[depot]);
        ref var account = ref accounts.Values[depot];
        account = new()
        {
            MaxRoutes = part?.MaxRoutes ?? terms.MaxRoutes,
            StaysOpen = staysOpen || part is not null || horizon.Network.NeedsSiteOf(depot),
            Idle = new(terms.OpeningCost + idleStock.Cost, idleStock.Excess),
        };
        part?.Shipped.CopyTo(shipped.Writable(depot));
        part?.Routes.CopyTo(routes.Writable(depot));
        account.Charge = Price(depot);
        RefreshMargins(depot);
    }

    [MethodImpl(Compile.Inline)]
    private Charge Price(int depot)
    {
        if (!IsOpen(depot))
            return default;
        var terms = horizon.Depots[depot];
        var stock = lots.Price(terms, shipped[depot]);
        return new(terms.OpeningCost + horizon.FleetCost * FleetOf(depot) + stock.Cost, stock.Excess);
    }

    [MethodImpl(Compile.Hot)]
    private void RefreshMargins(int depot)
    {
        lots.Price(horizon.Depots[depot], shipped[depot]);
        lots.Margins(horizon.Depots[depot], margins[depot]);
    }

    /// <summary>The cheapest closed depots, where too few are open; and an excess, where too many are.</summary>
    [MethodImpl(Compile.Inline)]
    private Charge PriceCount()
    {
        int surplus = Math.Max(0, open - mostOpen);
        var charge = new Charge(0, surplus * horizon.Scales.PerBlockedLeg / horizon.Scales.PerLoad);
        int missing = fewestOpen - open;
        for (int i = 0; i < cheapestIdleFirst.Length && missing > 0; i++)
        {
            ref readonly var account = ref accounts[cheapestIdleFirst[i]];
            if (account.IsOpen)
                continue;
            charge += account.Idle;
            missing--;
        }

        return charge;
    }

    private struct Account
    {
        /// <summary>As it was last settled.</summary>
        public Charge Charge;

        /// <summary>If it were open and shipped nothing.</summary>
        public Charge Idle;

        public int MaxRoutes;
        public int Routes;
        public bool StaysOpen;

        public readonly bool IsOpen => StaysOpen || Routes > 0;

        public readonly bool IsOverLimit => Charge.Excess > 0;
    }
}
