using LrpEngine.Routing.Storage;
using LrpEngine.Search;

namespace LrpEngine.Routing.Chains;

internal sealed class RouteRunner(RouteEngine engine, int workers, SearchSettings options)
    : UnitRunner<RouteUnit, Route[]>(workers)
{
    public RouteEngine Engine => engine;

    protected override Workspace NewWorkspace() => engine.NewWorkspace(options.Profile, options.Operators);
}
