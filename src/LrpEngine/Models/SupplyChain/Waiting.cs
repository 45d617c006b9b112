using LrpEngine.Modelling;
using LrpEngine.Tables;

namespace LrpEngine.Models.SupplyChain;

/// <summary>
/// Explains a route that is too long only because its vehicle may not set out later, which few users expect.
/// </summary>
internal static class Waiting
{
    public static bool IsToBlame(Truck vehicle, double duration, double waits) =>
        waits > 0 && CheckedLegs.IsWithin(duration - waits, vehicle.MaxDuration);

    /// <summary>
    /// The end of a message about a route's duration; empty if the route is too long without its waits.
    /// </summary>
    public static string Blame(Truck vehicle, SupplyNode home, double duration, double waits)
    {
        if (!IsToBlame(vehicle, duration, waits))
            return "";
        return $", of which it waits {Quote.Number(waits)}: a vehicle starts when its base opens, "
            + $"and {Quote.Text(home.Id)} opens at {Quote.Number(home.Earliest)} (give the base a later earliest)";
    }
}
