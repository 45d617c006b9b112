using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace LrpEngine.Depots.Siting;

/// <summary>
/// Which depots are open, a price for the room of each, and the parcels' flows. A parcel always goes where its cost and
/// the price are least, whether there is room or not, so <see cref="Bound"/> is a Lagrangian bound. A
/// <see cref="FlowBalance"/> makes it exact. Edits form a transaction.
/// </summary>
internal sealed class ParcelFlow
{
    // Sorting or moving a parcel takes as long as reading so many cells.
    private const int CellsPerEdit = 16;

    /// <summary>By depot, for a parcel. Infinite where it is closed.</summary>
    public readonly double[] Price;

    /// <summary>By depot, the units beyond its capacity; negative where there is room.</summary>
    public readonly int[] Surplus;

    /// <summary>By cell, in units.</summary>
    public readonly int[] Flow;

    /// <summary>By parcel, one of its cells that has flow.</summary>
    public readonly int[] UsedCell;

    private readonly ParcelTable table;
    private readonly List<int>[] served;
    private readonly List<(int From, int To, int Units)> shifts = [];
    private readonly List<(int Depot, double Before)> priceChanges = [];
    private readonly List<long> takers = [];
    private double committedBound;

    /// <param name="prices">For each depot, in money for a unit of load; infinite where it is closed.</param>
    public ParcelFlow(ParcelTable table, double[] prices)
    {
        this.table = table;
        Price = [.. prices.Select(price => price / table.PriceUnit), 0];
        Surplus = Array.ConvertAll(table.Capacity, capacity => -capacity);
        Flow = new int[table.DepotAt.Length];
        UsedCell = new int[table.Weights.Length];
        served = Array.ConvertAll(Price, _ => new List<int>());
        for (int depot = 0; depot < prices.Length; depot++)
            Bound += IsOpen(depot) ? Rent(depot) : 0;
        for (int parcel = 0; parcel < table.Weights.Length; parcel++)
        {
            int cell = CheapestCell(parcel);
            Add(cell, table.Weights[parcel]);
            Bound += PricedCost(cell) * Flow[cell] / Parcels.Units;
        }

        committedBound = Bound;
    }

    /// <summary>No assignment to the open depots that keeps their capacities costs less, with their opening.</summary>
    public double Bound { get; private set; }

    /// <summary>The cells read so far: a measure of effort that does not depend on the clock.</summary>
    public long Work { get; set; }

    /// <summary>The flows that the open transaction has moved, in order.</summary>
    public ReadOnlySpan<(int From, int To, int Units)> Shifts => CollectionsMarshal.AsSpan(shifts);

    public bool IsOpen(int depot) => Price[depot] < double.PositiveInfinity;

    /// <summary>As the constructor takes them.</summary>
    public double[] PricesInMoney() => Array.ConvertAll(Price[..^1], price => price * table.PriceUnit);

    /// <summary>A depot's cells that have flow.</summary>
    [MethodImpl(Compile.Inline)]
    public ReadOnlySpan<int> Served(int depot) => CollectionsMarshal.AsSpan(served[depot]);

    [MethodImpl(Compile.Inline)]
    public double PricedCost(int cell) => table.CostAt[cell] + Price[table.DepotAt[cell]];

    /// <summary>Its parcels go to their next cheapest depots.</summary>
    [MethodImpl(Compile.Hot)]
    public void Close(int depot)
    {
        double price = Price[depot];
        Bound -= Rent(depot);
        SetPrice(depot, double.PositiveInfinity);
        while (served[depot].Count > 0)
        {
            int cell = served[depot][^1];
            int next = CheapestCell(cell / table.Width);
            Bound += (PricedCost(next) - table.CostAt[cell] - price) * Flow[cell] / Parcels.Units;
            Shift(cell, next, Flow[cell]);
        }
    }

    /// <summary>It takes the parcels that gain most, at the price that leaves the others where they are.</summary>
    [MethodImpl(Compile.Hot)]
    public void Open(int depot)
    {
        takers.Clear();
        foreach (var (cell, parcel) in table.CellsOf(depot))
        {
            double gain = PricedCost(UsedCell[parcel]) - table.CostAt[cell];
            if (gain > 0)
                takers.Add(SortKey.Descending((float)gain, cell));
        }

        Work += 2 * table.CellsOf(depot).Length + CellsPerEdit * takers.Count;
        takers.Sort();
        int taken = Math.Min(takers.Count, table.Capacity[depot] / Parcels.Units);
        SetPrice(depot, taken < takers.Count ? GainAt(SortKey.IndexOf(takers[taken])) : 0);
        Bound += Rent(depot);
        for (int i = 0; i < taken; i++)
            Take(SortKey.IndexOf(takers[i]));
    }

    /// <summary>Changes a price by so little that all its depot's parcels stay at their cheapest.</summary>
    [MethodImpl(Compile.Inline)]
    public void Reprice(int depot, double rise)
    {
        Bound += rise * Surplus[depot] / Parcels.Units;
        SetPrice(depot, Math.Max(0, Price[depot] + rise));
    }

    /// <summary>Moves some of a parcel from one of its cells to another.</summary>
    [MethodImpl(Compile.Inline)]
    public void Shift(int from, int to, int units)
    {
        shifts.Add((from, to, units));
        Remove(from, units);
        Add(to, units);
    }

    public void Commit()
    {
        shifts.Clear();
        priceChanges.Clear();
        committedBound = Bound;
    }

    [MethodImpl(Compile.Hot)]
    public void Undo()
    {
        for (int i = shifts.Count - 1; i >= 0; i--)
        {
            Remove(shifts[i].To, shifts[i].Units);
            Add(shifts[i].From, shifts[i].Units);
        }

        for (int i = priceChanges.Count - 1; i >= 0; i--)
            Price[priceChanges[i].Depot] = priceChanges[i].Before;
        Work += 2 * CellsPerEdit * shifts.Count;
        Bound = committedBound;
        Commit();
    }

    /// <summary>An open depot's own part of the bound: its opening cost, less what its room is worth.</summary>
    private double Rent(int depot) => table.Opening[depot] - Price[depot] * table.Capacity[depot] / Parcels.Units;

    private double GainAt(int cell) => PricedCost(UsedCell[cell / table.Width]) - table.CostAt[cell];

    /// <summary>Moves a whole parcel to one of its cells.</summary>
    private void Take(int cell)
    {
        int parcel = cell / table.Width;
        int weight = table.Weights[parcel];
        Bound += (PricedCost(cell) - PricedCost(UsedCell[parcel])) * weight / Parcels.Units;
        Shift(UsedCell[parcel], cell, Flow[UsedCell[parcel]]);
        for (int other = parcel * table.Width; Flow[cell] < weight; other++)
        {
            if (other != cell && Flow[other] > 0)
                Shift(other, cell, Flow[other]);
        }
    }

    [MethodImpl(Compile.Hot)]
    private int CheapestCell(int parcel)
    {
        int first = parcel * table.Width;
        int cheapest = first + table.Width - 1;
        double least = table.CostAt[cheapest];
        for (int cell = first; table.CostAt[cell] < least; cell++)
        {
            Work++;
            if (PricedCost(cell) >= least)
                continue;
            least = PricedCost(cell);
            cheapest = cell;
        }

        return cheapest;
    }

    [MethodImpl(Compile.Inline)]
    private void SetPrice(int depot, double price)
    {
        priceChanges.Add((depot, Price[depot]));
        Price[depot] = price;
    }

    [MethodImpl(Compile.Inline)]
    private void Add(int cell, int units)
    {
        int depot = table.DepotAt[cell];
        if (Flow[cell] == 0)
            served[depot].Add(cell);
        Flow[cell] += units;
        Surplus[depot] += units;
        UsedCell[cell / table.Width] = cell;
    }

    [MethodImpl(Compile.Inline)]
    private void Remove(int cell, int units)
    {
        int depot = table.DepotAt[cell];
        Flow[cell] -= units;
        Surplus[depot] -= units;
        if (Flow[cell] > 0)
            return;
        var cells = served[depot];
        cells[Served(depot).LastIndexOf(cell)] = cells[^1];
        cells.RemoveAt(cells.Count - 1);
    }
}
