namespace LrpEngine.Modelling.DepotModels;

/// <summary>
/// The least that any visit to a customer asks of a route. Whatever keeps a vehicle from this visit keeps it from all.
/// </summary>
internal readonly struct LoneVisit(CustomerNode customer, VehicleTerms kind)
{
    // A start may be early by its tolerance, a later time late by its own, and sums in another order differ a little.
    private const double Tolerances = 3;

    private ServiceTerms Terms => customer.Terms;

    private double Share => Terms.Split ? ServiceTerms.LeastShare : 1;

    /// <summary>What no depot can change; null if there is nothing.</summary>
    public Miss? OfLoad() =>
        Over(Obstacle.Demand, Share * customer.Demand, kind.Capacity)
        ?? Over(Obstacle.Pickup, Share * Terms.Pickup, kind.Capacity)
        ?? Over(Obstacle.Volume, Share * Terms.Volume, kind.VolumeCapacity)
        ?? Over(Obstacle.PickupVolume, Share * Terms.PickupVolume, kind.VolumeCapacity);

    public Miss? OfDepot(DepotNode depot, Drive direct) =>
        Over(Obstacle.DepotCapacity, Share * customer.Demand, depot.Capacity)
        ?? Over(Obstacle.DepotDistance, direct.Length, Terms.MaxDepotDistance)
        ?? Over(Obstacle.DepotTime, direct.Time, Terms.MaxDepotTime);

    /// <param name="back">Nothing, for a vehicle that does not return.</param>
    public Miss? OfRoute(DepotNode depot, Drive there, Drive back)
    {
        if (!double.IsFinite(there.Time + back.Time))
            return new(Obstacle.Roads, kind);
        double work = customer.ServiceTime + Terms.UnloadTime * Share * customer.Demand;
        double loading = Math.Max(Terms.Ready, Math.Max(depot.Earliest, kind.Earliest));
        double arrival = loading + depot.LoadTime + there.Time;
        double end = Math.Max(arrival, Terms.Earliest) + work + back.Time;

        // A route starts by the time its depot closes, even if it must then wait.
        double duration = Math.Max(depot.LoadTime + there.Time + work + back.Time, Earlier(end) - depot.Latest);
        return Over(Obstacle.Length, there.Length + back.Length, kind.MaxDistance)
            ?? Late(Obstacle.Loading, loading, depot.Latest)
            ?? Late(Obstacle.Window, arrival, Terms.Latest)
            ?? (kind.Returns ? Late(Obstacle.Return, end, depot.Latest) : null)
            ?? Late(Obstacle.Shift, end, kind.Latest)
            ?? Over(Obstacle.Duration, duration, kind.MaxDuration);
    }

    private static double Earlier(double time) => time - Tolerances * PointInTime.Slack(time);

    private Miss? Late(Obstacle obstacle, double time, double latest) =>
        Earlier(time) > latest ? new(obstacle, kind, time, latest) : null;

    private Miss? Over(Obstacle obstacle, double value, double limit)
    {
        bool isOver = value > limit && (double.IsInfinity(value) || !CheckedLegs.IsWithin(value, limit));
        return isOver ? new(obstacle, kind, value, limit) : null;
    }
}
