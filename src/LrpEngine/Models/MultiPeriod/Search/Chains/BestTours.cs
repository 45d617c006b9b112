using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>The best feasible state of one work unit.</summary>
internal sealed class BestTours
{
    private int[] stops = [];
    private double[] quantities = [];
    private Entry[] tours = [];
    private int count;

    public void Reset(int visits)
    {
        if (stops.Length < visits)
        {
            stops = new int[visits];
            quantities = new double[visits];
            tours = new Entry[visits];
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Record<TMetric>(WorkingTimetable<TMetric> plan)
        where TMetric : struct, IMetric
    {
        count = 0;
        int end = 0;
        for (int slot = 0; slot < plan.Store.Slots; slot++)
        {
            if (plan.Store.Routes[slot].Count == 0)
                continue;
            int period = plan.PeriodOf[slot];
            int start = end;
            foreach (int customer in plan.Store.CustomersOf(slot))
            {
                stops[end] = customer;
                quantities[end] = plan.QuantitiesOf(customer)[period];
                end++;
            }

            tours[count++] = new(plan.Store.Routes[slot].Depot, period, start..end);
        }
    }

    public Tour[] ToTours(RouteEngine engine)
    {
        var result = new Tour[count];
        for (int i = 0; i < count; i++)
        {
            var (depot, period, visits) = tours[i];
            result[i] = Tour.Of(engine, depot, period, stops[visits], quantities[visits]);
        }

        return result;
    }

    /// <param name="Visits">Where the tour's stops and quantities lie.</param>
    private readonly record struct Entry(int Depot, int Period, Range Visits);
}
