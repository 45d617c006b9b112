using System.Runtime.CompilerServices;
using LrpEngine.Geometry;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>
/// Shifts quantities between a customer's consecutive visits: off the routes that a step has overloaded, and onto full
/// ones where it has made room. Without it, stock that is there only because it is a little cheaper would bar every
/// other change.
/// </summary>
internal sealed class Levelling<TMetric>(WorkingTimetable<TMetric> plan)
    where TMetric : struct, IMetric
{
    // Stands for the other visit where a last delivery simply changes.
    private const int Beyond = -1;

    private const int Nowhere = -1;

    // The directions of a shift: the route that is levelled brings more, or less.
    private const int More = 1;
    private const int Less = -1;

    // A smaller part of a vehicle's capacity, or of the usual holding cost, is rounding.
    private const double Rounding = 1e-9;

    // How often an overload is handed on. The best plans are so tight that room is seldom one shift away.
    private const int MostHops = 3;

    private readonly Horizon horizon = plan.Horizon;
    private readonly double sliver = Rounding * plan.Horizon.Rule.Most;
    private Shift[] shifts = [];
    private int shiftsLeft;

    public void Reset()
    {
        if (shifts.Length < 2 * plan.Members.Length)
            shifts = new Shift[2 * plan.Members.Length];
    }

    /// <summary>The room that the open transaction has made on full routes.</summary>
    [MethodImpl(Compile.Inline)]
    public double FreedRoom()
    {
        double room = 0;
        foreach (ref readonly var entry in plan.Store.Changes)
        {
            if (IsFull(entry.Before.Load) && plan.Store.Routes[entry.Index].Count > 0)
                room += Math.Max(0, plan.RoomOn(entry.Index));
        }

        return room;
    }

    /// <summary>Whether it changed anything.</summary>
    [MethodImpl(Compile.Hot)]
    public bool Run(ref Rng random)
    {
        if (horizon.Rule.FillsUp)
            return false;
        shiftsLeft = WorkingTimetable<TMetric>.MostShifts;
        foreach (ref readonly var entry in plan.Store.Changes)
            Unload(entry.Index, ref random);
        foreach (ref readonly var entry in plan.Store.Changes)
        {
            if (IsFull(entry.Before.Load) && plan.RoomOn(entry.Index) > sliver)
                Level(entry.Index, More);
        }

        return shiftsLeft < WorkingTimetable<TMetric>.MostShifts;
    }

    [MethodImpl(Compile.Inline)]
    private bool IsFull(double load) => load >= horizon.Rule.Most - sliver;

    /// <summary>Shifts an overload to routes with room, and hands on what finds none.</summary>
    [MethodImpl(Compile.Inline)]
    private void Unload(int slot, ref Rng random)
    {
        for (int hops = 0; slot != Nowhere && plan.IsOverloaded(slot); hops++)
        {
            Level(slot, Less);
            if (hops == MostHops || !plan.IsOverloaded(slot))
                return;
            slot = PassOn(slot, ref random);
        }
    }

    /// <summary>Makes the cheapest shifts that need no more room than there is.</summary>
    [MethodImpl(Compile.Hot)]
    private void Level(int slot, int direction)
    {
        int period = plan.PeriodOf[slot];
        int count = KeepUsefulShifts(slot, direction);
        double leastWanted = direction == More ? sliver : 0;
        while (count > 0 && shiftsLeft > 0)
        {
            double wanted = direction * plan.RoomOn(slot);
            if (wanted <= leastWanted)
                return;
            var shift = TakeCheapest(shifts.AsSpan(0, count));
            count--;
            double amount = Math.Min(Math.Min(wanted, RoomFor(shift, direction)), Most(shift, period, direction));
            if (amount > 0)
                Make(shift, period, direction * amount);
        }
    }

    /// <summary>Puts a route's shifts that pay and can be made at the front of the list, and counts them.</summary>
    [MethodImpl(Compile.Inline)]
    private int KeepUsefulShifts(int slot, int direction)
    {
        // Unloading pays if it is cheaper than the penalty, and filling only if it saves something.
        double dearest = direction == Less ? plan.Overload.Weight : -Rounding * horizon.UsualHolding;
        int period = plan.PeriodOf[slot];
        int count = 0;
        foreach (var shift in ShiftsOf(slot, direction))
        {
            bool pays = shift.PerUnit < dearest;
            if (pays && RoomFor(shift, direction) > sliver && Most(shift, period, direction) > sliver)
                shifts[count++] = shift;
        }

        return count;
    }

    /// <summary>The last shift fills its place.</summary>
    [MethodImpl(Compile.Inline)]
    private static Shift TakeCheapest(Span<Shift> list)
    {
        int cheapest = 0;
        for (int i = 1; i < list.Length; i++)
            cheapest = list[i].PerUnit < list[cheapest].PerUnit ? i : cheapest;
        var shift = list[cheapest];
        list[cheapest] = list[^1];
        return shift;
    }

    /// <summary>
    /// Hands an overload to a full route of another period, which may have a way to room. Returns that route.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private int PassOn(int slot, ref Rng random)
    {
        int period = plan.PeriodOf[slot];
        double overload = -plan.RoomOn(slot);
        var chosen = default(Shift);
        double best = 0.0;
        double amount = 0.0;
        foreach (var shift in ShiftsOf(slot, Less))
        {
            double most = shift.Other == Beyond ? 0 : Math.Min(overload, Most(shift, period, Less));

            // Noise keeps an overload from going back and forth between the same two routes.
            double merit = most * (1 + random.NextDouble());
            if (most > sliver && merit > best)
            {
                chosen = shift;
                best = merit;
                amount = most;
            }
        }

        if (best == 0 || shiftsLeft == 0)
            return Nowhere;
        Make(chosen, period, -amount);
        return plan.SlotsOf(chosen.Customer)[chosen.Other];
    }

    /// <summary>For each customer of a route, the shifts against its visits before and after.</summary>
    [MethodImpl(Compile.Hot)]
    private ReadOnlySpan<Shift> ShiftsOf(int slot, int direction)
    {
        int period = plan.PeriodOf[slot];
        int count = 0;
        var margins = plan.Depots.MarginsOf(plan.Store.Routes[slot].Depot);
        foreach (int customer in plan.Store.CustomersOf(slot))
        {
            if (!plan.IsFree(customer))
                continue;
            var rates = horizon.Rates[customer];
            var visits = plan.VisitsOf(customer);
            int earlier = visits.Before(period);
            int later = visits.From(period + 1);
            double own = rates[period] + margins[period];
            if (earlier != VisitPeriods.None)
                shifts[count++] = new(customer, earlier, direction * (own - rates[earlier] - margins[earlier]));
            shifts[count++] =
                later != VisitPeriods.None
                    ? new(customer, later, direction * (own - rates[later] - margins[later]))
                    : new(customer, Beyond, direction * own);
        }

        return shifts.AsSpan(0, count);
    }

    [MethodImpl(Compile.Inline)]
    private void Make(in Shift shift, int period, double more)
    {
        shiftsLeft--;
        plan.Resize(shift.Customer, period, more);
        if (shift.Other != Beyond)
            plan.Resize(shift.Customer, shift.Other, -more);
    }

    /// <summary>What the other visit's route can take.</summary>
    [MethodImpl(Compile.Inline)]
    private double RoomFor(in Shift shift, int direction) =>
        direction == Less && shift.Other != Beyond
            ? plan.RoomOn(plan.SlotsOf(shift.Customer)[shift.Other])
            : double.PositiveInfinity;

    /// <summary>What the customer's own rules allow.</summary>
    [MethodImpl(Compile.Inline)]
    private double Most(in Shift shift, int period, int direction)
    {
        var quantities = plan.QuantitiesOf(shift.Customer);
        int giver = direction == Less ? period : shift.Other;
        int taker = direction == Less ? shift.Other : period;
        double most = giver == Beyond ? double.PositiveInfinity : quantities[giver] - horizon.Rule.Least;
        if (taker != Beyond)
            most = double.MinNative(most, horizon.Rule.Most - quantities[taker]);
        if (most <= 0)
            return 0;

        // The level between the two visits rises if the first of them brings more.
        int from = shift.Other == Beyond ? period : Math.Min(period, shift.Other);
        int to = shift.Other == Beyond ? plan.Periods : Math.Max(period, shift.Other);
        double level = plan.LevelOf(shift.Customer, from);
        bool rises = taker == from;
        double leeway = rises
            ? horizon.Bounds.Full[shift.Customer][from] - level
            : level - horizon.Bounds.Needed[shift.Customer][to - 1];
        return double.MinNative(most, leeway);
    }

    /// <param name="Other">The period of the visit that makes up for the change.</param>
    private readonly record struct Shift(int Customer, int Other, double PerUnit);
}
