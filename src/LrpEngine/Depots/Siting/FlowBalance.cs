using System.Runtime.CompilerServices;
using LrpEngine.Search;

namespace LrpEngine.Depots.Siting;

/// <summary>
/// Makes a <see cref="ParcelFlow"/> optimal by successive shortest paths between depots. Each path raises its bound, so
/// a hopeless set of depots is given up early, and a path goes no further than the nearest room.
/// </summary>
internal sealed class FlowBalance(ParcelTable table, ParcelFlow flow)
{
    private const int None = -1;

    // The work of turning to a parcel and to a depot, as so many cells.
    private const int CellsPerParcel = 8;
    private const int CellsPerDepot = 32;

    private readonly double[] distance = [.. flow.Price.Select(_ => double.PositiveInfinity)];

    // By depot, the shift by which the search came to it.
    private readonly (int From, int To)[] cameBy = new (int, int)[flow.Price.Length];

    // The depots that the search has reached. The first of them are settled.
    private readonly int[] reached = new int[flow.Price.Length];
    private int reachedCount;
    private int settled;

    /// <summary>
    /// Balances the depots that the open transaction has touched. False once the bound passes a limit.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public bool Restore(double limit)
    {
        int edits = flow.Shifts.Length;
        for (int i = 0; i < edits; i++)
        {
            if (!Relieve(table.DepotAt[flow.Shifts[i].To], limit))
                return false;
        }

        for (int i = 0; i < edits; i++)
        {
            var (from, to, _) = flow.Shifts[i];
            if (!Fill(table.DepotAt[from], limit) || !Fill(table.DepotAt[to], limit))
                return false;
        }

        return flow.Bound <= limit;
    }

    /// <summary>Balances a new flow, unless the budget ends first, and commits.</summary>
    public void RestoreAll(Budget budget)
    {
        for (int depot = 0; depot < table.Outside && !budget.MustStop(); depot++)
        {
            Relieve(depot, double.PositiveInfinity);
            flow.Commit();
        }

        for (int depot = 0; depot < table.Outside && !budget.MustStop(); depot++)
        {
            Fill(depot, double.PositiveInfinity);
            flow.Commit();
        }
    }

    /// <summary>Hands a depot's overload on to depots with room. False once the bound passes a limit.</summary>
    [MethodImpl(Compile.Hot)]
    private bool Relieve(int depot, double limit)
    {
        while (flow.Surplus[depot] > 0)
        {
            int end = NearestRoom(depot, Radius(depot, limit));
            if (end == None)
                return false;
            for (int i = 0; i < settled; i++)
                flow.Reprice(reached[i], distance[end] - distance[reached[i]]);
            int units = Math.Min(flow.Surplus[depot], -flow.Surplus[end]);
            ShiftAlong(end, depot, units);
        }

        return true;
    }

    /// <summary>
    /// Draws parcels to a depot until it is full or free of charge. False once the bound passes a limit.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private bool Fill(int depot, double limit)
    {
        while (flow.Surplus[depot] < 0 && flow.Price[depot] > 0 && flow.IsOpen(depot))
        {
            int end = FirstToBeFree(depot, Radius(depot, limit));
            if (end == None)
                return false;
            double endPrice = flow.Price[end];
            for (int i = 0; i < settled; i++)
                flow.Reprice(reached[i], distance[reached[i]] - distance[end] - endPrice);
            flow.Reprice(end, -flow.Price[end]);
            if (end != depot)
                ShiftAlong(end, depot, -flow.Surplus[depot]);
        }

        return true;
    }

    /// <summary>A longer path from a depot would raise the bound past a limit.</summary>
    private double Radius(int depot, double limit) =>
        (limit - flow.Bound) * Parcels.Units / Math.Abs(flow.Surplus[depot]);

    /// <summary>The depot with room that an overload reaches most cheaply, if one is within a radius.</summary>
    [MethodImpl(Compile.Hot)]
    private int NearestRoom(int source, double radius)
    {
        Start(source);
        int end = None;
        double[] prices = flow.Price;
        while (SettleNext(radius) is var depot and not None)
        {
            foreach (int cell in flow.Served(depot))
            {
                int first = cell / table.Width * table.Width;
                var costs = table.CostAt.AsSpan(first, table.Width);
                var depots = table.DepotAt.AsSpan(first, table.Width);
                double without = distance[depot] - flow.PricedCost(cell);
                int choice = 0;
                for (; choice < costs.Length && without + costs[choice] < radius; choice++)
                {
                    int other = depots[choice];
                    double further = without + costs[choice] + prices[other];
                    if (!(further < double.MinNative(distance[other], radius)))
                        continue;

                    // Rounding must not make a path shorter than its start.
                    bool isShorter = Reach(other, Math.Max(further, distance[depot]), cell, first + choice);
                    if (!isShorter || flow.Surplus[other] >= 0)
                        continue;
                    end = other;
                    radius = distance[other];
                }

                flow.Work += choice + CellsPerParcel;
            }
        }

        return end;
    }

    /// <summary>As the prices around a depot with room fall, the first to reach nothing can give up a parcel.</summary>
    [MethodImpl(Compile.Hot)]
    private int FirstToBeFree(int source, double radius)
    {
        Start(source);
        int end = None;
        while (SettleNext(radius) is var depot and not None)
        {
            if (distance[depot] + flow.Price[depot] <= radius)
            {
                end = depot;
                radius = distance[depot] + flow.Price[depot];
            }

            if (flow.Price[depot] == 0)
                break;
            flow.Work += 2 * table.CellsOf(depot).Length;
            foreach (var (cell, parcel) in table.CellsOf(depot))
            {
                int used = flow.UsedCell[parcel];
                double further = distance[depot] + Math.Max(0, flow.PricedCost(cell) - flow.PricedCost(used));
                if (further >= radius)
                    continue;
                if (flow.Flow[used] == table.Weights[parcel])
                    Reach(table.DepotAt[used], further, used, cell);
                else
                    ReachAllOf(parcel, further, cell);
            }
        }

        return end;
    }

    private void ReachAllOf(int parcel, double further, int to)
    {
        flow.Work += table.Width;
        for (int cell = parcel * table.Width; cell < (parcel + 1) * table.Width; cell++)
        {
            if (flow.Flow[cell] > 0)
                Reach(table.DepotAt[cell], further, cell, to);
        }
    }

    private void Start(int source)
    {
        foreach (int depot in reached.AsSpan(0, reachedCount))
            distance[depot] = double.PositiveInfinity;
        reachedCount = 0;
        settled = 0;
        Reach(source, 0, None, None);
    }

    /// <summary>Whether this is the shortest way to a depot so far.</summary>
    [MethodImpl(Compile.Inline)]
    private bool Reach(int depot, double length, int from, int to)
    {
        if (length >= distance[depot])
            return false;
        if (distance[depot] == double.PositiveInfinity)
        {
            reached[reachedCount] = depot;
            reachedCount++;
        }

        distance[depot] = length;
        cameBy[depot] = (from, to);
        return true;
    }

    /// <summary>
    /// The nearest depot that is not settled, if it is within a radius. So few wait that a heap would not pay.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    private int SettleNext(double radius)
    {
        int nearest = None;
        for (int i = settled; i < reachedCount; i++)
        {
            if (distance[reached[i]] >= radius)
                continue;
            radius = distance[reached[i]];
            nearest = i;
        }

        flow.Work += reachedCount - settled + CellsPerDepot;
        if (nearest == None)
            return None;
        (reached[settled], reached[nearest]) = (reached[nearest], reached[settled]);
        settled++;
        return reached[settled - 1];
    }

    /// <summary>Moves as many of some units as the path between two depots can carry.</summary>
    private void ShiftAlong(int end, int source, int units)
    {
        for (int depot = end; depot != source; depot = Before(depot))
            units = Math.Min(units, flow.Flow[cameBy[depot].From]);
        for (int depot = end; depot != source; depot = Before(depot))
            flow.Shift(cameBy[depot].From, cameBy[depot].To, units);
    }

    /// <summary>The depot from which the search came to another: the other end of its shift.</summary>
    private int Before(int depot) =>
        table.DepotAt[cameBy[depot].From] == depot
            ? table.DepotAt[cameBy[depot].To]
            : table.DepotAt[cameBy[depot].From];
}
