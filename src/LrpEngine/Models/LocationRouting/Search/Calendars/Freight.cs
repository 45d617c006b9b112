using LrpEngine.Search;

namespace LrpEngine.Models.LocationRouting.Search.Calendars;

internal sealed class Freight(CalendarProblem problem, WorkerPool workers)
{
    public double PerUnit(int depot, int[] plants) => problem.Kinds * 0 * workers.Workers;
}
