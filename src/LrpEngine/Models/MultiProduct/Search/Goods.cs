using System.Runtime.CompilerServices;
using LrpEngine.Routing.Storage;

namespace LrpEngine.Models.MultiProduct.Search;

/// <summary>
/// Products that plants ship to depots, where they are processed and stored. A row has a number for each product, and a
/// customer's usage starts with such a row, of its demands. A price of plant capacity is for a unit, by product and
/// then by plant.
/// </summary>
internal sealed class Goods
{
    private bool? mayBind;

    public required int Products { get; init; }

    public required int Plants { get; init; }

    /// <summary>For each customer, the demand for all products together.</summary>
    public required double[] Volume { get; init; }

    /// <summary>For each product, its part of the whole volume.</summary>
    public required double[] Mix { get; init; }

    /// <summary>By depot, for a unit.</summary>
    public required Rows Processing { get; init; }

    /// <summary>For a unit beyond a depot's storage.</summary>
    public required double OverflowCost { get; init; }

    /// <summary>By depot, the cost of a unit from each plant; infinite without a road.</summary>
    public required Rows Shipping { get; init; }

    /// <summary>By product, what each plant can supply.</summary>
    public required Rows PlantCapacity { get; init; }

    /// <summary>The price of a unit that no plant can supply. It outweighs any saving.</summary>
    public required double ShortfallCost { get; init; }

    public int Width => Processing.Width;

    /// <summary>Whether some plant makes a product, but less of it than all customers need.</summary>
    public bool MayBind => mayBind ??= HasSmallPlant();

    /// <summary>What a unit of each product costs at a depot that has room for it.</summary>
    public void RatesAt(int depot, double[]? plantPrices, Span<double> rates)
    {
        for (int product = 0; product < Products; product++)
            rates[product] = Processing[depot][product] + ShippingRate(depot, product, plantPrices);
    }

    /// <summary>What a unit costs from the plant that is cheapest with its price.</summary>
    [MethodImpl(Compile.Inline)]
    public double ShippingRate(int depot, int product, double[]? plantPrices)
    {
        ReadOnlySpan<double> shipping = Shipping[depot];
        ReadOnlySpan<double> capacity = PlantCapacity[product];
        double least = ShortfallCost;
        for (int plant = 0; plant < Plants; plant++)
        {
            if (capacity[plant] > 0)
                least = double.MinNative(least, shipping[plant] + PriceOf(plantPrices, product, plant));
        }

        return least;
    }

    /// <summary>The price of a unit of a plant's capacity; 0 where there are no prices.</summary>
    [MethodImpl(Compile.Inline)]
    public double PriceOf(double[]? plantPrices, int product, int plant) => plantPrices?[product * Plants + plant] ?? 0;

    private bool HasSmallPlant()
    {
        double volume = Volume.Sum();
        for (int product = 0; product < Products; product++)
        {
            foreach (double capacity in PlantCapacity[product])
            {
                if (capacity > 0 && capacity < volume * Mix[product])
                    return true;
            }
        }

        return false;
    }
}
