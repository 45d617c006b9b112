using LrpEngine.Routing.Rules;
using LrpEngine.Search;

namespace LrpEngine.Depots.Ranking;

/// <summary>
/// An <see cref="IDepotCost"/> under which a depot's capacity is soft, and which can dwarf the routes. The best depots
/// may then be the cheapest on the whole map, and it says which they are.
/// </summary>
internal interface IPooledCapacity : IDepotCost
{
    /// <summary>These depots, with the price of a unit of each one's room.</summary>
    DepotSet Priced(int[] depots);

    /// <summary>The best depots if the customers' positions did not matter.</summary>
    /// <exception cref="SearchStoppedException">The budget ended first.</exception>
    DepotSet Cheapest(DepotChoice choice, double[]? shadowPrices, Budget budget);

    /// <summary>For a <see cref="DepotEstimate"/> of some candidates that share a volume.</summary>
    /// <param name="isWhole">Whether that is the volume of all customers.</param>
    ISoftCapacities CapacitiesOf(int[] candidates, double volume, double[]? shadowPrices, bool isWhole);
}

/// <summary>
/// What some candidates take at a price for each unit. A candidate is named by its place. A set has a bit for each
/// site, and <c>rows</c> says which candidate each site has.
/// </summary>
internal interface ISoftCapacities
{
    /// <summary>The work of <see cref="Surcharge"/>, in cells of the estimate's table.</summary>
    int SurchargeWork { get; }

    /// <summary>The price at which a candidate takes any volume.</summary>
    double HighestPrice(int candidate);

    /// <summary>The volume that pays at a price, and what it earns.</summary>
    (double Volume, double Profit) At(int candidate, double price);

    /// <summary>Each site's price if a set shared the volume as if the map did not matter.</summary>
    void PooledPrices(ulong set, ReadOnlySpan<int> rows, Span<double> prices);

    /// <summary>
    /// What a set costs beyond its fixed shadow prices, since all its depots lean on the same limits.
    /// </summary>
    double Surcharge(ulong set, ReadOnlySpan<int> rows);
}
