using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// What each depot of a chain ships in each period, and what that costs, beside a copy as of the last commit.
/// </summary>
internal sealed class DepotLedger(Horizon horizon)
{
    private readonly int periods = horizon.Periods;
    private readonly LotSizing lots = new(horizon.Periods);
    private readonly Account[] accounts = new Account[horizon.Depots.Length];
    private readonly Account[] committed = new Account[horizon.Depots.Length];
    private readonly Rows shipped = ByPeriod(horizon);
    private readonly Rows committedShipped = ByPeriod(horizon);
    private readonly Rows margins = ByPeriod(horizon);
    private readonly int[] routes = new int[horizon.Depots.Length * horizon.Periods];
    private readonly int[] committedRoutes = new int[horizon.Depots.Length * horizon.Periods];
    private readonly int[] touched = new int[horizon.Depots.Length];
    private int[] cheapestIdleFirst = [];
    private int touchedCount;
    private int fewest;
    private int most;
    private int open;
    private int committedOpen;
    private int troubled;
    private (double Cost, double Excess) topUp;
    private (double Cost, double Excess) committedTopUp;

    /// <summary>Whether the committed depots keep their limits.</summary>
    public bool IsFeasible => troubled == 0 && committedTopUp.Excess == 0;

    /// <summary>How many more depots may open.</summary>
    public int Openings => most - open;

    /// <summary>Empties some depots, and returns what they then cost.</summary>
    /// <param name="staysOpen">
    /// Whether all of them are open, used or not. Otherwise the problem's limits on their number hold.
    /// </param>
    public double Reset(int[] depots, bool staysOpen)
    {
        touchedCount = 0;
        open = 0;
        troubled = 0;
        (fewest, most) = staysOpen ? (0, depots.Length) : (horizon.Network.FewestOpen, horizon.Network.MostOpen);
        double cost = 0;
        foreach (int depot in depots)
        {
            shipped[depot].Clear();
            RoutesOf(depot).Clear();
            var terms = horizon.Depots[depot];
            var idle = lots.Price(terms, shipped[depot]);
            bool isHeld = staysOpen || terms.IsRequired;
            accounts[depot] = new()
            {
                IsHeld = isHeld,
                IdleCost = terms.OpeningCost + idle.Cost,
                IdleExcess = idle.Excess,
            };
            Price(depot);
            Keep(depot);
            cost = cost + accounts[depot].Cost;
            open = open + (isHeld ? 1 : 0);
            troubled = troubled + (accounts[depot].Excess > 0 ? 1 : 0);
        }
        cheapestIdleFirst =
            fewest == 0 ? [] : [.. depots.OrderBy(depot => (accounts[depot].IdleExcess, accounts[depot].IdleCost))];
        (committedOpen, committedTopUp) = (open, topUp = TopUp());
        return cost + topUp.Cost;
    }

    public ReadOnlySpan<double> ShippedBy(int depot) => shipped[depot];

    /// <summary>
    /// What a further unit in each period would add to the depot's stock cost, as of the last commit.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<double> MarginsOf(int depot) => margins[depot];

    [MethodImpl(Compile.Inline)]
    public Span<int> RoutesOf(int depot) => new Span2D<int>(routes, accounts.Length, periods).GetRowSpan(depot);

    [MethodImpl(Compile.Inline)]
    public int FleetOf(int depot)
    {
        int fleet = 0;
        foreach (int count in RoutesOf(depot))
            fleet = Math.Max(fleet, count);
        return fleet;
    }

    public bool IsOpen(int depot) => accounts[depot].IsOpen;

    /// <summary>What the depot costs if it is open and ships nothing.</summary>
    public double IdleCost(int depot) => accounts[depot].IdleCost;

    /// <summary>Books a change in one period's load and number of routes.</summary>
    [MethodImpl(Compile.Inline)]
    public void Book(int depot, int period, double load, int routeCount)
    {
        ref var account = ref accounts[depot];
        if (!account.IsTouched)
            (account.IsTouched, touched[touchedCount++]) = (true, depot);
        int cell = depot * periods + period;
        if (routeCount != 0)
        {
            open -= account.IsOpen ? 1 : 0;
            account.Routes += routeCount;
            routes[cell] += routeCount;
            open += account.IsOpen ? 1 : 0;
        }

        // Rounding would leave a trace of the load, and an order for it.
        ref double total = ref shipped[depot][period];
        total = routes[cell] == 0 ? 0 : total + load;
    }

    /// <summary>
    /// Prices the depots that were booked on. Returns the rise in cost and in units over a limit since the last call or
    /// commit.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public (double Cost, double Excess) Settle()
    {
        double cost = -topUp.Cost;
        double excess = -topUp.Excess;
        foreach (int depot in touched.AsSpan(0, touchedCount))
        {
            ref var account = ref accounts[depot];
            cost = cost - account.Cost;
            excess = excess - account.Excess;
            Price(depot);
            cost = cost + account.Cost;
            excess = excess + account.Excess;
        }
        topUp = TopUp();
        return (cost + topUp.Cost, excess + topUp.Excess);
    }

    [MethodImpl(Compile.Hot)]
    public void Commit()
    {
        foreach (int depot in touched.AsSpan(0, touchedCount))
        {
            troubled += (accounts[depot].Excess > 0 ? 1 : 0) - (committed[depot].Excess > 0 ? 1 : 0);
            accounts[depot].IsTouched = false;
            Keep(depot);
        }
        touchedCount = 0;
        committedOpen = open;
        committedTopUp = topUp;
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        foreach (int depot in touched.AsSpan(0, touchedCount))
        {
            accounts[depot] = committed[depot];
            committedShipped[depot].CopyTo(shipped[depot]);
            committedRoutes.AsSpan(depot * periods, periods).CopyTo(RoutesOf(depot));
        }
        touchedCount = 0;
        open = committedOpen;
        topUp = committedTopUp;
    }

    private static Rows ByPeriod(Horizon horizon) => new(horizon.Depots.Length, horizon.Periods);

    [MethodImpl(Compile.Inline)]
    private void Price(int depot)
    {
        var terms = horizon.Depots[depot];
        var stock = lots.Price(horizon.Depots[depot], shipped[depot]);
        ref var account = ref accounts[depot];
        (account.Cost, account.Excess) = account.IsOpen
            ? (terms.OpeningCost + horizon.FleetCost * FleetOf(depot) + stock.Cost, stock.Excess)
            : (0, 0);
    }

    [MethodImpl(Compile.Hot)]
    private void Keep(int depot)
    {
        committed[depot] = accounts[depot];
        shipped[depot].CopyTo(committedShipped[depot]);
        RoutesOf(depot).CopyTo(committedRoutes.AsSpan(depot * periods));
        lots.Price(horizon.Depots[depot], shipped[depot]);
        lots.Margins(horizon.Depots[depot], margins[depot]);
    }

    /// <summary>The cheapest closed depots, where too few are open; and an excess, where too many are.</summary>
    [MethodImpl(Compile.Inline)]
    private (double Cost, double Excess) TopUp()
    {
        double cost = 0;
        double excess = Math.Max(0, open - most) * horizon.Scales.PerBlockedLeg / horizon.Scales.PerLoad;
        for (int i = 0, missing = fewest - open; missing > 0 && i < cheapestIdleFirst.Length; i++)
        {
            ref readonly var account = ref accounts[cheapestIdleFirst[i]];
            if (!account.IsOpen)
            {
                cost = cost + account.IdleCost;
                excess = excess + account.IdleExcess;
                missing = missing - 1;
            }
        }
        return (cost, excess);
    }

    private struct Account
    {
        public double Cost;
        public double Excess;
        public double IdleCost;
        public double IdleExcess;
        public int Routes;
        public bool IsHeld;
        public bool IsTouched;

        public readonly bool IsOpen => IsHeld || Routes > 0;
    }
}
