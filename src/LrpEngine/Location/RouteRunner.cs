using LrpEngine.Routing;
using LrpEngine.Search;

namespace LrpEngine.Location;

internal sealed class RouteRunner(RouteEngine engine, int workers, SearchSettings options) : UnitRunner<WorkUnit, Route[]>(workers)
{
    public RouteEngine Engine => engine;

    protected override Workspace NewWorkspace() => engine.NewWorkspace(options.Profile, options.Operators);
}
