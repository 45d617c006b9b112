namespace LrpEngine.Routing.Storage;

/// <summary>A trunk route: from a plant to some depots and back. It is never changed, so plans can share it.</summary>
/// <param name="Quantities">What one truck leaves at each depot.</param>
/// <param name="Trucks">How many trucks drive it alike.</param>
internal sealed record SupplyRoute(int Plant, int[] Depots, double[] Quantities, int Trucks = 1)
{
    /// <summary>That of one truck.</summary>
    public double Load
    {
        get
        {
            double load = 0;
            foreach (double quantity in Quantities)
                load += quantity;
            return load;
        }
    }

    /// <summary>With a further stop, or with more for a depot that it has already.</summary>
    public SupplyRoute With(int stop, int depot, double quantity)
    {
        if (stop == Depots.Length || Depots[stop] != depot)
            return new(
                Plant,
                [.. Depots.AsSpan(0, stop), depot, .. Depots.AsSpan(stop)],
                [.. Quantities.AsSpan(0, stop), quantity, .. Quantities.AsSpan(stop)]
            );
        double[] more = [.. Quantities];
        more[stop] += quantity;
        return this with { Quantities = more };
    }

    /// <summary>Null if that was its only stop.</summary>
    public SupplyRoute? Without(int stop) =>
        Depots.Length == 1
            ? null
            : new(
                Plant,
                [.. Depots.AsSpan(0, stop), .. Depots.AsSpan(stop + 1)],
                [.. Quantities.AsSpan(0, stop), .. Quantities.AsSpan(stop + 1)]
            );

    /// <summary>The same ring of depots, entered from a plant at a stop.</summary>
    public SupplyRoute From(int plant, int first) =>
        new(
            plant,
            [.. Depots.AsSpan(first), .. Depots.AsSpan(0, first)],
            [.. Quantities.AsSpan(first), .. Quantities.AsSpan(0, first)],
            Trucks
        );

    /// <summary>With other depots in the place of some.</summary>
    public SupplyRoute Renamed(Dictionary<int, int> others) =>
        this with
        {
            Depots = Array.ConvertAll(Depots, depot => others.GetValueOrDefault(depot, depot)),
        };

    public SupplyRoute Reversed(int first, int count)
    {
        var reversed = new SupplyRoute(Plant, [.. Depots], [.. Quantities], Trucks);
        Array.Reverse(reversed.Depots, first, count);
        Array.Reverse(reversed.Quantities, first, count);
        return reversed;
    }
}
