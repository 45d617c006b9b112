namespace LrpEngine.Modelling.Bounds;

/// <summary>What a customer pays at a depot, and the relaxed route that sets it.</summary>
/// <param name="Stops">They may repeat.</param>
/// <param name="Part">The customer's part of that route.</param>
internal readonly record struct Share(double Cost, int[] Stops, double Part)
{
    public static readonly Share Unreachable = new(double.PositiveInfinity, [], 0);
}

/// <summary>
/// Splits the cost of routes among customers, so that no route costs less than its customers' shares. Given any prices,
/// a customer's share is its price, plus its part of the least excess over prices of any route through it
/// (Christofides, Mingozzi and Toth 1981).
/// </summary>
internal interface IRouteShares
{
    /// <param name="routePrice">Taken off the cost of every route.</param>
    Share[] At(int depot, double[] prices, double routePrice);
}
