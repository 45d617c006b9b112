using System.Runtime.CompilerServices;
using LrpEngine.Geometry;
using LrpEngine.Operators;

namespace LrpEngine.Routing.Moves;

/// <summary>What an added operator may read of a model's routes.</summary>
internal sealed class ModelView<TRoutes>(TRoutes routes, NeighbourLists neighbours)
    where TRoutes : struct, IModelRoutes
{
    // Not readonly: the compiler would copy a generic struct for every call on it.
    public TRoutes Routes = routes;

    /// <summary>The operator's own numbers.</summary>
    public Rng Random;

    private readonly float[] noBlinks = Blinks.NewEmptyPattern();

    // Says which stop stands for a customer who has several, so that it is the same one throughout a step.
    private ulong stopSeed;

    /// <summary>Begins a step at a customer. False if that has no stop.</summary>
    [MethodImpl(Compile.Inline)]
    public bool TryBegin(int customer, ref Rng random, out Stop stop)
    {
        Random = new(random.NextBits());
        stopSeed = random.NextBits();
        var draw = DrawFor(customer);
        return Routes.TryLocate(customer, ref draw, out stop);
    }

    [MethodImpl(Compile.Inline)]
    public int CustomerAt(Stop stop) => IsCustomer(stop) ? SiteAt(stop) : throw MalformedMoveException.NoCustomer();

    [MethodImpl(Compile.Inline)]
    public double Distance(Stop origin, Stop destination) => Routes.Length(SiteAt(origin), SiteAt(destination));

    [MethodImpl(Compile.Inline)]
    public double Demand(Stop stop) => IsCustomer(stop) ? Routes.Demand(stop) : 0;

    [MethodImpl(Compile.Hot)]
    public bool TryGetNeighbour(Stop customer, int rank, out Stop neighbour)
    {
        neighbour = default;
        var near = neighbours[CustomerAt(customer)];
        if ((uint)rank >= (uint)near.Length)
            return false;
        var draw = DrawFor(near[rank]);
        return Routes.TryLocateNear(customer, near[rank], ref draw, out neighbour);
    }

    [MethodImpl(Compile.Hot)]
    public Stop BestGap(Stop customer, Stop route) =>
        route.At(Routes.CheapestGap(CustomerAt(customer), route.Route, new(noBlinks, 0)));

    public DepotKey NearestDepot(Stop customer) =>
        IsCustomer(customer) ? new(Routes.NearestDepot(customer)) : throw MalformedMoveException.NoCustomer();

    [MethodImpl(Compile.Inline)]
    private bool IsCustomer(Stop stop) => (uint)(stop.Position - 1) < (uint)Routes.ShapeOf(stop.Route).Size;

    [MethodImpl(Compile.Inline)]
    private int SiteAt(Stop stop) => Routes.SiteAt(stop.Route, stop.Position);

    [MethodImpl(Compile.Inline)]
    private Rng DrawFor(int customer) => new(new Rng(stopSeed + (ulong)customer).NextBits());
}
