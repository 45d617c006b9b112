using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Routing.Chains;

namespace LrpEngine.Models.MultiPeriod.Search;

/// <summary>The best feasible state of one work unit.</summary>
internal sealed class BestTours
{
    private int[] stops = [];
    private double[] quantities = [];
    private (int Depot, int Period, int End)[] tours = [];
    private int count;

    public void Reset(int visits)
    {
        if (stops.Length < visits)
        {
            stops = new int[visits];
            quantities = new double[visits];
            tours = new (int, int, int)[visits];
        }
    }

    [MethodImpl(Compile.Hot)]
    public void Record<TMetric>(WorkingTimetable<TMetric> plan)
        where TMetric : struct, IMetric
    {
        count = 0;
        for (int slot = 0, end = 0; slot < plan.Store.Slots; slot++)
        {
            if (plan.Store.Routes[slot].Count == 0)
                continue;
            int period = plan.PeriodOf[slot];
            foreach (int customer in plan.Store.CustomersOf(slot))
                (stops[end], quantities[end++]) = (customer, plan.QuantitiesOf(customer)[period]);
            tours[count++] = (plan.Store.Routes[slot].Depot, period, end);
        }
    }

    public Tour[] ToTours(RouteEngine engine)
    {
        var result = new Tour[count];
        for (int i = 0; i < count; i++)
        {
            var part = (i == 0 ? 0 : tours[i - 1].End)..tours[i].End;
            result[i] = Tour.Of(engine, tours[i].Depot, tours[i].Period, stops[part], quantities[part]);
        }
        return result;
    }
}
